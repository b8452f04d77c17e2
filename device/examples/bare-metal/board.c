#include "board.h"

#include <stdlib.h>

/* SysTick counts down through 24 bits. It runs freely, with no interrupt. */
#define SYSTICK_CONTROL (*(volatile uint32_t *)0xe000e010U)
#define SYSTICK_RELOAD (*(volatile uint32_t *)0xe000e014U)
#define SYSTICK_VALUE (*(volatile uint32_t *)0xe000e018U)
#define SYSTICK_MASK 0xffffffU
#define SYSTICK_ON_CPU_CLOCK 5U

#define CALIBRATION_ROUNDS 4096U

int main(void);

static uint64_t cycles_so_far;
static uint32_t last_value;

/* The rounds of spin() in 2^16 cycles. */
static uint32_t spin_rate;

uint64_t board_cycles(void) {
  const uint32_t value = SYSTICK_VALUE;
  cycles_so_far += (last_value - value) & SYSTICK_MASK;
  last_value = value;
  return cycles_so_far;
}

static void spin(uint32_t rounds) {
  for (uint32_t left = rounds; left > 0U; left--) {
    __asm__ volatile(".rept 30\n nop\n .endr");
  }
}

/* It counts instructions and seldom reads the timer, which QEMU is slow to emulate. */
void board_burn_until(uint64_t cycles) {
  for (uint64_t now = board_cycles(); now < cycles; now = board_cycles()) {
    const uint64_t piece = cycles - now < SYSTICK_MASK / 2U ? cycles - now : SYSTICK_MASK / 2U;
    spin((uint32_t)((piece * spin_rate) >> 16));
  }
}

void board_start(void) {
  SYSTICK_RELOAD = SYSTICK_MASK;
  SYSTICK_VALUE = 0;
  SYSTICK_CONTROL = SYSTICK_ON_CPU_CLOCK;
  const uint64_t before = board_cycles();
  spin(CALIBRATION_ROUNDS);
  spin_rate = (uint32_t)(((uint64_t)CALIBRATION_ROUNDS << 16) / (board_cycles() - before));
  exit(main());
}
