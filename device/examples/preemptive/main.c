/*
 * The system's jobs under the dispatcher, on an ARM MPS2 board with a Cortex-M3 (AN385).
 *
 * A timer raises the system's interrupts at their worst, and jobs mask it in their sections. A job
 * counts instructions, so it needs the same CPU time however it is interrupted. Every dispatch is
 * timed, and the run ends with the values to declare.
 */
#include <stddef.h>
#include <stdio.h>
#include <stdlib.h>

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

/* Instructions that no clock reading brackets, with some to spare: entering and leaving a handler,
 * and what a job does besides burning. */
#define AROUND_A_HANDLER 60U
#define AROUND_A_JOB 300U

/* Spelt out, so that the compiler knows how far its branches must reach. */
#define NOPS_10 "nop\n nop\n nop\n nop\n nop\n nop\n nop\n nop\n nop\n nop\n"
#define NOPS_60 NOPS_10 NOPS_10 NOPS_10 NOPS_10 NOPS_10 NOPS_10

/* The instructions of a round of spin(). */
#define ROUND 64U
#define CALIBRATION_ROUNDS 4096U

extern uint32_t board_bss[];
extern uint32_t board_bss_end[];
extern uint32_t board_stack_top[];

void board_reset(void);
void initialise_monitor_handles(void);
void *_sbrk(ptrdiff_t more);

/* The cycles of a round of spin() and of a piece of a job, in units of 2^-16. */
static uint32_t round_cycles;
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

static uint32_t cycles_of(uint32_t instructions) {
  return (uint32_t)(((uint64_t)instructions * round_cycles / ROUND) >> 16) + 1U;
}

__attribute__((noinline)) static void spin(uint32_t rounds) {
  for (uint32_t left = rounds; left > 0U; left--) {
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

static uint32_t pieces_in(uint32_t cycles, uint32_t less) {
  return cycles > less ? (uint32_t)(((uint64_t)(cycles - less) << 16) / piece_cycles) : 0U;
}

/* A task with a section spends half of its time in sections of the longest length. */
bool jobs_burn(int task, uint32_t ticks) {
  const uint32_t section = pieces_in(workload_tasks[task].section * TICK, cycles_of(ROUND));
  uint32_t left = pieces_in(ticks * TICK, cycles_of(AROUND_A_JOB));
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
  const uint32_t rounds =
      busy > used ? (uint32_t)(((uint64_t)(busy - used) << 16) / round_cycles) : 0U;
  alarm_timer->value = reached(now, next) ? 1U : next - now;
  in_handlers += used + (uint32_t)(((uint64_t)rounds * round_cycles) >> 16);
  spin(rounds);
}

/* Returns a clock that stands still in handlers. */
static uint32_t own_cycles(void) {
  safesched_enter_section();
  const uint32_t cycles = safesched_cycles() - in_handlers;
  safesched_leave_section();
  return cycles;
}

/* In a system with no interrupts, a request's time counts towards the dispatch that it causes. */
void safesched_dispatch_begins(void) {
  safesched_enter_section();
  began = safesched_cycles() - in_handlers;
  if (interrupts[0].gap == 0U) {
    began -= requesting;
    requesting = 0;
  }
  safesched_leave_section();
}

static void report(void);

void safesched_dispatch_ends(void) {
  const uint32_t took = own_cycles() - began + cycles_of(2U * AROUND_A_HANDLER);
  dispatches++;
  dispatching += took;
  longest_dispatch = took > longest_dispatch ? took : longest_dispatch;
  if (dispatches % 64U == 0U && jobs_scored() >= JOBS) {
    report();
  }
  const uint32_t declared = SAFESCHED_DECISION_TIME * TICK;
  if (PAD && took < declared) {
    spin((uint32_t)(((uint64_t)(declared - took) << 16) / round_cycles));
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

static void calibrate(void) {
  uint32_t before = safesched_cycles();
  spin(CALIBRATION_ROUNDS);
  round_cycles = (safesched_cycles() - before) * (0x10000U / CALIBRATION_ROUNDS);
  before = safesched_cycles();
  (void)burn_pieces(0, CALIBRATION_ROUNDS);
  piece_cycles = (safesched_cycles() - before) * (0x10000U / CALIBRATION_ROUNDS);
}

static void run(void) {
  uint32_t random = SEED;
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
    spin(CALIBRATION_ROUNDS);
  }
}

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
  printf("A tick lasts %g us.\n\n", TICK * MICROSECONDS_PER_CYCLE);
  run();
}

__attribute__((section(".vectors"), used)) static const uintptr_t vectors[] = {
    (uintptr_t)board_stack_top,
    (uintptr_t)board_reset,
    (uintptr_t)fault,
    (uintptr_t)fault,
    [14] = (uintptr_t)safesched_switch_handler,
    [15] = (uintptr_t)safesched_switch_handler,
    [16 + ALARM_NUMBER] = (uintptr_t)on_alarm};
