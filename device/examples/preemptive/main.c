/*
 * The system's jobs under the dispatcher, on an ARM MPS2 board with a Cortex-M3 (AN385).
 *
 * A timer raises the system's interrupts at their worst, and jobs mask it in their sections. A job
 * counts instructions, so it needs the same CPU time however it is interrupted. Every dispatch is
 * timed, and the run ends with the values to declare.
 */
#include <stdio.h>
#include <stdlib.h>

#include "../bare-metal/board.h"
#include "jobs.h"
#include "safesched_cortex_m3.h"

typedef struct {
  volatile uint32_t control;
  volatile uint32_t value; /* counts down */
  volatile uint32_t reload;
  volatile uint32_t clear;
} board_timer;

static board_timer *const clock_timer = (board_timer *)0x40000000U;
static board_timer *const alarm_timer = (board_timer *)0x40001000U;

#define ALARM_NUMBER 9
#define ENABLE_INTERRUPTS (*(volatile uint32_t *)0xe000e100U)
#define TIMER_ON 1U
#define TIMER_ON_WITH_INTERRUPT 9U

#define TICK SAFESCHED_TICK_CYCLES
#define MICROSECONDS_PER_CYCLE (1e6 / SAFESCHED_CPU_HERTZ)
#define MOST_INTERRUPTS 256

/* Instructions that no clock reading brackets, with a few to spare: entering and leaving a handler,
 * a dispatch or a section, and what a job does besides burning. */
#define AROUND_A_HANDLER 36U
#define AROUND_A_DISPATCH 70U
#define AROUND_A_SECTION 60U
#define AROUND_A_JOB 360U

/* Spelt out, so that the compiler knows how far its branches must reach. */
#define NOPS_10 "nop\n nop\n nop\n nop\n nop\n nop\n nop\n nop\n nop\n nop\n"
#define NOPS_60 NOPS_10 NOPS_10 NOPS_10 NOPS_10 NOPS_10 NOPS_10

/* spin() counts in steps of two instructions, and takes most of them in long rounds, which QEMU
 * runs faster. */
#define STEP 2U
#define STEPS_PER_ROUND 32U
#define CALIBRATION_ROUNDS 4096U

/* The steps and the pieces of a job in a cycle, and the cycles of each, in units of 2^-20. */
static uint32_t step_rate;
static uint32_t piece_rate;
static uint32_t step_cycles;
static uint32_t piece_cycles;

/* Times are in cycles. */
static struct {
  uint32_t burst;
  uint32_t gap;
  uint32_t next;
} interrupts[MOST_INTERRUPTS];

static uint32_t origin;
static uint32_t next_request;
static volatile uint32_t in_handlers;
static volatile uint32_t requesting;

static uint32_t began;
static uint32_t dispatches;
static uint32_t longest_dispatch;
static uint64_t dispatching;

uint32_t safesched_cycles(void) {
  return ~clock_timer->value;
}

static uint32_t scaled(uint32_t count, uint32_t factor) {
  return (uint32_t)(((uint64_t)count * factor) >> 20);
}

static uint32_t cycles_of(uint32_t instructions) {
  return scaled(instructions / STEP, step_cycles);
}

static uint32_t less(uint32_t cycles, uint32_t by) {
  return cycles > by ? cycles - by : 0U;
}

__attribute__((noinline)) static void spin(uint32_t steps) {
  uint32_t rest = steps % STEPS_PER_ROUND;
  __asm__ volatile("1: subs %0, #1\n bcs 1b" : "+l"(rest) : : "cc");
  for (uint32_t left = steps / STEPS_PER_ROUND; left > 0U; left--) {
    __asm__ volatile(NOPS_60 "nop\n nop");
  }
}

__attribute__((noinline)) static bool burn_pieces(int task, uint32_t pieces) {
  for (uint32_t left = pieces; left > 0U; left--) {
    __asm__ volatile(NOPS_60 NOPS_60);
    if (safesched_stopping(task)) {
      return false;
    }
  }
  return true;
}

/* A task with a section spends half of its time in sections of the longest length. */
bool jobs_burn(int task, uint32_t ticks) {
  const uint32_t masked = less(workload_tasks[task].section * TICK, cycles_of(AROUND_A_SECTION));
  const uint32_t section = scaled(masked, piece_rate);
  const uint32_t cycles = less(ticks * TICK, cycles_of(AROUND_A_JOB));
  uint32_t left = scaled(cycles, piece_rate);
  spin(scaled(less(cycles, scaled(left, piece_cycles)), step_rate));
  bool going = true;
  /* Entering and leaving takes less than half a piece, so one is left out every other time. */
  for (uint32_t spared = 1; going && section > 0U && left > 2U * section; spared ^= 1U) {
    left -= 2U * section;
    safesched_enter_section();
    (void)burn_pieces(task, section);
    safesched_leave_section();
    going = burn_pieces(task, section - spared);
  }
  return going && burn_pieces(task, left);
}

static bool reached(uint32_t now, uint32_t time) {
  return now - time < UINT32_C(0x80000000);
}

/* Stands for all of the system's handlers, and for those that request jobs. */
static void on_alarm(void) {
  const uint32_t start = safesched_cycles();
  uint32_t busy = 0;
  alarm_timer->clear = 1;
  if (reached(start, next_request)) {
    const safesched_time now = safesched_port_now();
    const uint32_t wait = jobs_request(now) - now;
    next_request = origin + (now + (wait < 0x40000000U / TICK ? wait : 0x40000000U / TICK)) * TICK;
    requesting += safesched_cycles() - start + cycles_of(AROUND_A_HANDLER);
  }
  uint32_t next = next_request;
  for (int k = 0; interrupts[k].gap > 0U; k++) {
    if (reached(start, interrupts[k].next)) {
      busy += interrupts[k].burst;
      interrupts[k].next += interrupts[k].gap;
    }
    next = reached(next, interrupts[k].next) ? interrupts[k].next : next;
  }
  /* Firmware requests jobs from its handlers, so a request's time comes out of theirs. */
  const uint32_t repaid = busy < requesting ? busy : requesting;
  busy -= repaid;
  requesting -= repaid;
  const uint32_t now = safesched_cycles();
  const uint32_t used = now - start + cycles_of(AROUND_A_HANDLER);
  const uint32_t rest = less(busy, used);
  alarm_timer->value = reached(now, next) ? 1U : next - now;
  in_handlers += used + rest;
  spin(scaled(rest, step_rate));
}

/* Returns a clock that stands still in handlers. */
static uint32_t own_cycles(void) {
  uint32_t stolen = 0;
  uint32_t cycles = 0;
  do {
    stolen = in_handlers;
    cycles = safesched_cycles();
  } while (stolen != in_handlers);
  return cycles - stolen;
}

/* In a system with no interrupts, a request's time counts towards the dispatch that it causes. */
void safesched_dispatch_begins(void) {
  began = own_cycles();
  if (interrupts[0].gap == 0U) {
    safesched_enter_section();
    began -= requesting;
    requesting = 0;
    safesched_leave_section();
  }
}

static void report(void);

void safesched_dispatch_ends(void) {
  const uint32_t took = own_cycles() - began + cycles_of(AROUND_A_DISPATCH);
  dispatches++;
  dispatching += took;
  longest_dispatch = took > longest_dispatch ? took : longest_dispatch;
  if (dispatches % 64U == 0U && jobs_scored() >= JOBS) {
    report();
  }
  if (PAD) {
    spin(scaled(less(SAFESCHED_DECISION_TIME * TICK, took), step_rate));
  }
}

static void report(void) {
  const unsigned long needed = (longest_dispatch - 1U) / TICK + 1U;
  safesched_enter_section();
  const uint32_t hard_misses = jobs_print(safesched_port_now());
  printf("%lu dispatches took %.1f us on average and %.1f us at most, with a tick of %g us.\n",
         (unsigned long)dispatches, (double)dispatching / dispatches * MICROSECONDS_PER_CYCLE,
         longest_dispatch * MICROSECONDS_PER_CYCLE, TICK * MICROSECONDS_PER_CYCLE);
  if (needed > SAFESCHED_DECISION_TIME) {
    printf("That is more than the system declares. Set \"decision_time: %lu\" and export again.\n",
           needed);
  } else if (hard_misses > 0U) {
    puts("Hard jobs missed, so something takes more time than the system declares.");
  } else {
    printf("\"decision_time: %lu\" covers that, with the switch. The least that would is %lu.\n",
           (unsigned long)SAFESCHED_DECISION_TIME, needed);
  }
  exit(hard_misses == 0U ? EXIT_SUCCESS : EXIT_FAILURE);
}

static uint32_t ratio(uint32_t of, uint32_t to) {
  return (uint32_t)(((uint64_t)of << 20) / to);
}

static void calibrate(void) {
  const uint32_t steps = CALIBRATION_ROUNDS * STEPS_PER_ROUND;
  const uint32_t start = safesched_cycles();
  spin(steps);
  const uint32_t between = safesched_cycles();
  (void)burn_pieces(0, CALIBRATION_ROUNDS);
  const uint32_t end = safesched_cycles();
  step_rate = ratio(steps, between - start);
  step_cycles = ratio(between - start, steps);
  piece_rate = ratio(CALIBRATION_ROUNDS, end - between);
  piece_cycles = ratio(end - between, CALIBRATION_ROUNDS);
}

void board_start(void) {
  uint32_t random = SEED;
  printf("A tick lasts %g us.\n\n", TICK * MICROSECONDS_PER_CYCLE);
  clock_timer->reload = UINT32_MAX;
  clock_timer->value = UINT32_MAX;
  clock_timer->control = TIMER_ON;
  calibrate();
  jobs_init(SEED, WORST);
  safesched_enter_section();
  safesched_start(NULL, NULL);
  origin = safesched_cycles();
  next_request = origin;
  for (int k = 0; workload_interrupts[k].burst > 0U; k++) {
    const workload_interrupt *declared = &workload_interrupts[k];
    interrupts[k].burst = (uint32_t)(declared->burst * declared->computation * TICK / 1000000U);
    /* One cycle more than the shortest gap lets the phase drift through every value. */
    interrupts[k].gap = (uint32_t)(declared->gap * TICK / 1000000U) + 1U;
    interrupts[k].next = origin + workload_random(&random) % interrupts[k].gap;
  }
  /* This function never returns, so the compiler must be told that those values will be read. */
  __asm__ volatile("" : : : "memory");
  alarm_timer->reload = UINT32_MAX;
  alarm_timer->value = 1;
  alarm_timer->control = TIMER_ON_WITH_INTERRUPT;
  ENABLE_INTERRUPTS = UINT32_C(1) << ALARM_NUMBER;
  safesched_leave_section();
  for (;;) {
    spin(CALIBRATION_ROUNDS * STEPS_PER_ROUND);
  }
}

__attribute__((section(".handlers"), used)) static const uintptr_t handlers[] = {
    [14 - BOARD_FIRST_HANDLER] = (uintptr_t)safesched_switch_handler,
    [15 - BOARD_FIRST_HANDLER] = (uintptr_t)safesched_switch_handler,
    [16 + ALARM_NUMBER - BOARD_FIRST_HANDLER] = (uintptr_t)on_alarm};
