/*
 * Counts the library's instructions and stack on the emulated board, and prints them as JSON. It is
 * built by the bare-metal example's Makefile, with SHIFT=6, and makes JOBS decisions.
 *
 * `policy` is the part of a pick that follows the shield.
 * `pick` is that one call. `decision` adds the finish and the releases since the last pick.
 */
#include <stdio.h>

#include "board.h"
#include "player.h"
#include "safesched_internal.h"

#define INSTRUCTION_NANOSECONDS 64U
#define MOST_INSTRUCTIONS 200000U
#define STACK_WORDS 8192U
#define PAINT 0xa5a5a5a5U

typedef struct {
  uint32_t counts[MOST_INSTRUCTIONS + 1U];
  uint64_t sum;
  uint32_t worst;
} tally;

static safesched_t scheduler;
static tally policies;
static tally picks;
static tally decisions;
static uint32_t reporting;
static uint32_t reading_the_clock;

static uint32_t instructions_since(uint64_t start) {
  const uint32_t cycles = (uint32_t)(board_cycles() - start);
  return (cycles * BOARD_CYCLE_NANOSECONDS + INSTRUCTION_NANOSECONDS / 2U) /
             INSTRUCTION_NANOSECONDS -
         reading_the_clock;
}

static void on_release(int task, safesched_time time, bool released) {
  needs[task] = world.streams[task].job.computation;
  if (released) {
    const uint64_t start = board_cycles();
    safesched_release(&scheduler, task, time);
    reporting += instructions_since(start);
  }
}

static void on_finish(safesched_time now) {
  const uint64_t start = board_cycles();
  safesched_finish(&scheduler, now);
  reporting += instructions_since(start);
}

static void add(tally *seen, uint32_t instructions) {
  seen->counts[instructions < MOST_INSTRUCTIONS ? instructions : MOST_INSTRUCTIONS]++;
  seen->sum += instructions;
  seen->worst = instructions > seen->worst ? instructions : seen->worst;
}

static void print(const char *name, const tally *seen) {
  uint32_t percentile = 0;
  for (uint32_t above = JOBS - seen->counts[0]; above > JOBS / 100U;) {
    above -= seen->counts[++percentile];
  }
  printf("\"%s\": {\"mean\": %lu, \"p99\": %lu, \"worst\": %lu}, ", name,
         (unsigned long)(seen->sum / JOBS), (unsigned long)percentile, (unsigned long)seen->worst);
}

static safesched_choice decide(safesched_time now) {
#if SAFESCHED_HAS_POLICY
  static safesched_t reviewed;
  reviewed = scheduler;
  (void)safesched_allows(&reviewed, SAFESCHED_IDLE, now);
  const uint64_t before = board_cycles();
  (void)safesched_policy(&reviewed);
  add(&policies, instructions_since(before));
  const uint64_t start = board_cycles();
  const safesched_choice choice = safesched_pick(&scheduler, now);
#else
  /* The shield alone guards fixed priorities, which know nothing of it. */
  int wish = SAFESCHED_IDLE;
  for (int rank = SAFESCHED_TASKS - 1; rank >= 0; rank--) {
    const int task = workload_by_priority[rank];
    const workload_stream *stream = &world.streams[task];
    const bool live = stream->started && !workload_reached(now, workload_due(&world, task));
    wish = live && !stream->job.met ? task : wish;
  }
  const uint64_t start = board_cycles();
  const safesched_choice choice = safesched_guard(&scheduler, wish, now);
#endif
  const uint32_t picking = instructions_since(start);
  add(&picks, picking);
  add(&decisions, picking + reporting);
  reporting = 0;
  return choice;
}

int main(void) {
  uintptr_t top = 0;
  __asm__ volatile("mov %0, sp" : "=r"(top));
  volatile uint32_t *const bottom = (volatile uint32_t *)top - STACK_WORDS;
  for (uint32_t word = 0; word < STACK_WORDS; word++) {
    bottom[word] = PAINT;
  }
  safesched_time now = 0;
  reading_the_clock = instructions_since(board_cycles());
  workload_init(&world, SEED, now);
  safesched_init(&scheduler, now);
  for (uint32_t left = JOBS; left > 0U; left--) {
    workload_advance(&world, now, on_release);
    now = play(decide(now), now, true);
  }
  uint32_t untouched = 0;
  while (bottom[untouched] == PAINT) {
    untouched++;
  }
  printf("{");
  if (SAFESCHED_HAS_POLICY) {
    print("policy", &policies);
  }
  print("pick", &picks);
  print("decision", &decisions);
  printf("\"state\": %lu, \"stack\": %lu}\n", (unsigned long)sizeof scheduler,
         (unsigned long)(4U * (STACK_WORDS - untouched)));
  return 0;
}
