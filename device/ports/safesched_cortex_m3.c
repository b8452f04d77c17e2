#include "safesched_cortex_m3.h"

#include <stddef.h>

#ifndef SAFESCHED_TICK_CYCLES
#if SAFESCHED_TICK_NANOSECONDS == 0 || \
    SAFESCHED_TICK_NANOSECONDS * SAFESCHED_CPU_HERTZ % 1000000000 != 0
#error "Give the system a tick that is a whole number of the cycles of SAFESCHED_CPU_HERTZ."
#endif
#define SAFESCHED_TICK_CYCLES \
  ((uint32_t)(SAFESCHED_TICK_NANOSECONDS * SAFESCHED_CPU_HERTZ / 1000000000U))
#endif

#define SYSTICK_CONTROL (*(volatile uint32_t *)0xe000e010U)
#define SYSTICK_RELOAD (*(volatile uint32_t *)0xe000e014U)
#define SYSTICK_VALUE (*(volatile uint32_t *)0xe000e018U)
#define INTERRUPT_CONTROL (*(volatile uint32_t *)0xe000ed04U)
#define CONFIGURATION (*(volatile uint32_t *)0xe000ed14U)
#define SYSTEM_PRIORITIES (*(volatile uint32_t *)0xe000ed20U)

#define SYSTICK_ON_WITH_INTERRUPT 7U
#define PEND_PENDSV (UINT32_C(1) << 28)
#define CLEAR_SYSTICK (UINT32_C(1) << 25)
#define ALIGN_STACKS (UINT32_C(1) << 9)
#define PENDSV_AND_SYSTICK_LOWEST UINT32_C(0xffff0000)
#define THUMB_STATE (UINT32_C(1) << 24)

/* SysTick has 24 bits. After a longer wait it wakes the dispatcher early, which makes no pick. */
#define LONGEST_WAIT UINT32_C(0xffffff)
#define SHORTEST_WAIT UINT32_C(16)

/* A parked worker's stack ends with r4 to r11, and then what the CPU saved: r0 to r3, r12, lr, pc
 * and the status. */
enum { SAVED_R0 = 8, SAVED_PC = 14, SAVED_STATUS = 15, SAVED_WORDS = 16 };

static uint32_t stacks[SAFESCHED_TASKS][SAFESCHED_STACK_BYTES / 8U * 2U]
    __attribute__((aligned(8)));
static uint32_t handler_stack[SAFESCHED_HANDLER_STACK_BYTES / 8U * 2U] __attribute__((aligned(8)));

/* The stack pointer of whoever is parked. The caller of safesched_start is first. */
static uint32_t *parked[SAFESCHED_TASKS + 1];
static int current = SAFESCHED_IDLE;

/* The latest tick that was read, and the cycle at which it began. */
static safesched_time tick;
static uint32_t tick_began;

static uint32_t depth;
static uint32_t outer_mask;

uint32_t *safesched_switch(uint32_t *stack);

/* Masks all interrupts, and returns the mask as it was. */
static inline uint32_t mask_all(void) {
  uint32_t mask = 0;
  __asm__ volatile("mrs %0, primask\n cpsid i" : "=r"(mask) : : "memory");
  return mask;
}

static inline void restore(uint32_t mask) {
  __asm__ volatile("msr primask, %0\n isb" : : "r"(mask) : "memory");
}

void safesched_enter_section(void) {
  const uint32_t mask = mask_all();
  outer_mask = depth == 0U ? mask : outer_mask;
  depth++;
}

void safesched_leave_section(void) {
  depth--;
  if (depth == 0U) {
    restore(outer_mask);
  }
}

/* Brings the tick up to date with interrupts masked, and returns the cycles since it began. */
static uint32_t advance(void) {
  const uint32_t passed = safesched_cycles() - tick_began;
  const uint32_t ticks = passed / SAFESCHED_TICK_CYCLES;
  tick += ticks;
  tick_began += ticks * SAFESCHED_TICK_CYCLES;
  return passed - ticks * SAFESCHED_TICK_CYCLES;
}

safesched_time safesched_port_now(void) {
  const uint32_t mask = mask_all();
  (void)advance();
  const safesched_time now = tick;
  restore(mask);
  return now;
}

void safesched_port_wake(void) {
  INTERRUPT_CONTROL = PEND_PENDSV;
  __asm__ volatile("dsb\n isb" : : : "memory");
}

void safesched_port_wake_at(safesched_time time) {
  const uint32_t mask = mask_all();
  const uint32_t into_tick = advance();
  const uint32_t ticks = time - tick;
  uint32_t wait = LONGEST_WAIT;
  if (ticks == 0U || ticks >= UINT32_C(0x80000000)) {
    INTERRUPT_CONTROL = PEND_PENDSV;
  } else if (ticks - 1U <= LONGEST_WAIT / SAFESCHED_TICK_CYCLES) {
    wait = ticks * SAFESCHED_TICK_CYCLES - into_tick;
    wait = wait < SHORTEST_WAIT ? SHORTEST_WAIT : wait;
  }
  SYSTICK_RELOAD = wait < LONGEST_WAIT ? wait : LONGEST_WAIT;
  SYSTICK_VALUE = 0;
  INTERRUPT_CONTROL = CLEAR_SYSTICK;
  restore(mask);
}

void safesched_port_run(int task) {
  current = task;
}

/* Takes the stack of whoever was interrupted, and returns that of whoever goes on. */
__attribute__((used)) uint32_t *safesched_switch(uint32_t *stack) {
#ifdef SAFESCHED_MEASURED
  safesched_dispatch_begins();
#endif
  parked[current + 1] = stack;
  safesched_dispatch();
#ifdef SAFESCHED_MEASURED
  safesched_dispatch_ends();
#endif
  return parked[current + 1];
}

__attribute__((naked)) void safesched_switch_handler(void) {
  __asm__ volatile(
      "mrs r0, psp\n"
      "stmdb r0!, {r4-r11}\n"
      "mov r4, lr\n"
      "bl safesched_switch\n"
      "mov lr, r4\n"
      "ldmia r0!, {r4-r11}\n"
      "msr psp, r0\n"
      "bx lr");
}

void safesched_start(safesched_hook hook, void *context) {
  safesched_enter_section();
  for (int task = 0; task < SAFESCHED_TASKS; task++) {
    uint32_t *saved = &stacks[task][sizeof stacks[task] / sizeof(uint32_t) - SAVED_WORDS];
    saved[SAVED_R0] = (uint32_t)task;
    saved[SAVED_PC] = (uint32_t)(uintptr_t)safesched_worker & ~UINT32_C(1);
    saved[SAVED_STATUS] = THUMB_STATE;
    parked[task + 1] = saved;
  }
  /* The caller keeps its stack, as the process stack, and handlers move to one of their own. */
  __asm__ volatile("mrs r0, msp\n msr psp, r0\n movs r0, #2\n msr control, r0\n isb\n msr msp, %0"
                   :
                   : "r"(&handler_stack[sizeof handler_stack / sizeof(uint32_t)])
                   : "r0", "cc", "memory");
  CONFIGURATION |= ALIGN_STACKS;
  SYSTEM_PRIORITIES |= PENDSV_AND_SYSTICK_LOWEST;
  SYSTICK_RELOAD = LONGEST_WAIT;
  SYSTICK_VALUE = 0;
  SYSTICK_CONTROL = SYSTICK_ON_WITH_INTERRUPT;
  tick_began = safesched_cycles();
  safesched_dispatcher_init(hook, context);
  safesched_port_wake();
  safesched_leave_section();
}
