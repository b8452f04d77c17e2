/*
 * A cooperative main loop under the exported scheduler, and then under the controller's own rule.
 *
 * Each decision begins with a tick. The shield reserves the whole switch time for it, but a
 * non-preemptive job begins as soon as it is decided on. The library counts work from the end of
 * the switch time, so the loop times such a job itself.
 *
 * Without PROMPT, every job begins when its switch time is over. So if deciding takes no longer
 * than that, the schedule is one that the simulator could have made.
 */
#include <stdio.h>

#include "timing.h"

#ifndef PROMPT
#define PROMPT 1
#endif

static safesched_t scheduler;
static workload world;
static uint64_t origin;

/* The cycles that each task's job has yet to burn. */
static uint64_t cycles_left[SAFESCHED_TASKS];

/* The job on the CPU, and the cycle from which it has been there. */
static int running = SAFESCHED_IDLE;
static safesched_time running_due;
static uint64_t running_since;

static uint32_t decisions;
static uint64_t deciding_cycles;
static uint64_t longest_decision;

static void on_release(int task, safesched_time time, bool released) {
  if (released) {
    cycles_left[task] = cycles_of(&world.streams[task].job);
    safesched_release(&scheduler, task, time);
  }
}

static safesched_choice decide(safesched_time now) {
#if SAFESCHED_HAS_POLICY
  return safesched_pick(&scheduler, now);
#else
  /* A scheduler of your own, under the shield: the first job by priority that it allows. */
  int wish = SAFESCHED_IDLE;
  for (int rank = SAFESCHED_TASKS - 1; rank >= 0; rank--) {
    if (safesched_allows(&scheduler, workload_by_priority[rank], now)) {
      wish = workload_by_priority[rank];
    }
  }
  return safesched_guard(&scheduler, wish, now);
#endif
}

/* Runs a job to its end, or to `stop` if it can be interrupted. Returns whether it is done. A
 * preemptive job's time includes the decisions to let it go on, as the library measures it. */
static bool run(int task, safesched_time now, uint64_t decided, uint64_t stop) {
  if (task != running || running_due != workload_due(&world, task)) {
    const uint64_t switched = start_of(now + SAFESCHED_SWITCH_TIME, origin);
    running = task;
    running_due = workload_due(&world, task);
    const bool prompt = PROMPT && !workload_tasks[task].preemptive;
    running_since = prompt || decided > switched ? decided : switched;
  }
  const uint64_t end = running_since + cycles_left[task];
  const bool done = end <= stop || !workload_tasks[task].preemptive;
  if (!done && stop > running_since) {
    cycles_left[task] = end - stop;
    running_since = stop;
  }
  board_burn_until(done ? end : stop - TICK_CYCLES / 4U);
  return done;
}

/* Waits for the start of the first tick after some cycle, and returns that tick. */
static safesched_time next_tick(safesched_time after, uint64_t cycle) {
  const uint64_t passed = cycle - start_of(after, origin);
  const safesched_time tick = after + (uint32_t)(passed / TICK_CYCLES) + 1U;
  board_burn_until(start_of(tick, origin));
  return tick;
}

/* Returns the tick at which the run ended. */
static safesched_time run_exported(void) {
  safesched_time now = FIRST_TICK;
  workload_init(&world, SEED, now);
  safesched_init(&scheduler, now);
  origin = board_cycles();
  while (world.jobs < JOBS && now - FIRST_TICK < MOST_TICKS) {
    workload_advance(&world, now, on_release);
    const safesched_choice choice = decide(now);
    const uint64_t decided = board_cycles();
    const uint64_t took = decided - start_of(now, origin);
    const bool dispatches = choice.task != running && choice.task != SAFESCHED_IDLE;
    /* Nothing interrupts a dispatch, so a release within one can wait for its end. */
    const safesched_time stop = dispatches && SAFESCHED_SWITCH_TIME > 0U
                                    ? choice.until
                                    : workload_earlier(choice.until, world.next);
    decisions++;
    deciding_cycles += took;
    longest_decision = took > longest_decision ? took : longest_decision;
    bool done = false;
    if (choice.task == SAFESCHED_IDLE) {
      running = SAFESCHED_IDLE;
      board_burn_until(start_of(stop, origin) - TICK_CYCLES / 4U);
    } else {
      done = run(choice.task, now, decided, start_of(stop, origin));
    }
    const uint64_t ended = board_cycles();
    /* Of a job that was interrupted, this is only the last stretch. The library knows the rest. */
    const uint32_t work = done ? (uint32_t)((ended - running_since) / TICK_CYCLES) + 1U : 0U;
    now = next_tick(now, ended);
    if (done) {
      workload_advance(&world, now - 1U, on_release);
      workload_finish(&world, choice.task, running_due, now);
      safesched_finish_measured(&scheduler, now, work);
      running = SAFESCHED_IDLE;
    }
  }
  workload_advance(&world, now - 1U, on_release);
  return now;
}

static void print_misses(const workload *own, safesched_time ticks) {
  printf("%-20s%10s%18s%18s\n", "misses of", "jobs", WORKLOAD_OWN_RULE, WORKLOAD_POLICY);
  for (int task = 0; task < SAFESCHED_TASKS; task++) {
    workload_print_name(task);
    printf("%10lu%18lu%18lu\n", (unsigned long)world.streams[task].jobs,
           (unsigned long)own->streams[task].misses, (unsigned long)world.streams[task].misses);
  }
  printf("%-20s%10lu%18lu%18lu\n", "hard misses", (unsigned long)world.jobs,
         (unsigned long)own->hard_misses, (unsigned long)world.hard_misses);
  printf("%-30s%18.5g%18.5g\n", "mean cost per tick", workload_cost(own) / ticks,
         workload_cost(&world) / ticks);
}

static void print_timing(void) {
  const double microseconds = BOARD_CYCLE_NANOSECONDS / 1000.0;
  const unsigned long needed = (unsigned long)((longest_decision - 1U) / TICK_CYCLES + 1U);
  printf("\nDeciding took %.0f us on average and %.0f us at most, with a tick of %g us.\n",
         (double)deciding_cycles / decisions * microseconds,
         (double)longest_decision * microseconds, TICK_CYCLES * microseconds);
  if (SAFESCHED_OVERHEADS) {
    puts(
        "This loop has no interrupts or sections. The preemptive example plays and measures them.");
  } else if (SAFESCHED_ANY_PREEMPTIVE && needed > 1U) {
    printf(
        "A decision to let a preemptive job go on gets no switch time. Set \"decision_time: "
        "%lu\",\n"
        "export again, and run the preemptive example.\n",
        needed);
  } else if (needed > SAFESCHED_SWITCH_TIME) {
    printf("That is more than switch_time covers. Set \"switch_time: %lu\" and export again.\n",
           needed);
  } else if (world.hard_misses > 0U) {
    puts("Hard jobs missed, so something takes more time than the system declares.");
  } else {
    printf("\"switch_time: %lu\" covers that.\n", (unsigned long)SAFESCHED_SWITCH_TIME);
  }
  printf("The library saw %lu overruns and %lu late calls.\n",
         (unsigned long)scheduler.events[SAFESCHED_OVERRUN],
         (unsigned long)scheduler.events[SAFESCHED_LATE_CALL]);
}

static void write_text(void *file, const char *text) {
  fputs(text, (FILE *)file);
}

int main(void) {
  static workload own;
  const safesched_time end = run_exported();
  run_own_rule(&own, end);
  print_misses(&own, end - FIRST_TICK);
  print_timing();
  FILE *file = fopen("measured.yaml", "w");
  if (file != NULL) {
    safesched_dump(&scheduler, write_text, file);
    fclose(file);
    puts("Its counters are in measured.yaml.");
  }
  return world.hard_misses == 0U ? 0 : 1;
}
