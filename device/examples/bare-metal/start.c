/* What both examples for the MPS2 board need before they can run: a reset, and a heap. */
#include <stddef.h>
#include <stdio.h>
#include <stdlib.h>

#include "board.h"

extern uint32_t board_bss[];
extern uint32_t board_bss_end[];
extern uint32_t board_stack_top[];

void board_reset(void);
void initialise_monitor_handles(void);
void *_sbrk(ptrdiff_t more);

/* The C library's own version takes the stack pointer for the end of the heap, and the dispatcher's
 * stacks lie below the heap. */
__attribute__((used)) void *_sbrk(ptrdiff_t more) {
  static char *top = (char *)board_bss_end;
  top += more;
  return top - more;
}

static void fault(void) {
  puts("The CPU took a fault.");
  exit(EXIT_FAILURE);
}

/* QEMU loads the initialised data in place, so there is none to copy. */
void board_reset(void) {
  const uintptr_t words = ((uintptr_t)board_bss_end - (uintptr_t)board_bss) / sizeof(uint32_t);
  for (uintptr_t word = 0; word < words; word++) {
    board_bss[word] = 0;
  }
  initialise_monitor_handles();
  board_start();
}

__attribute__((section(".vectors"), used)) static const uintptr_t vectors[BOARD_FIRST_HANDLER] = {
    (uintptr_t)board_stack_top, (uintptr_t)board_reset, (uintptr_t)fault, (uintptr_t)fault};
