/* What the header promises when assumptions break, worked out by hand for every-feature.yaml. */
#include <stdio.h>
#include <stdlib.h>

#include "safesched.h"

enum {
  CONTROL = SAFESCHED_TASK_CONTROL,
  SENSOR = SAFESCHED_TASK_SENSOR,
  VIDEO = SAFESCHED_TASK_VIDEO,
  LOG = SAFESCHED_TASK_LOG,
  IDLE = SAFESCHED_IDLE
};

/* Every test crosses the wrap. */
#define START (UINT32_MAX - 4U)

#define CHECK(claim) check(claim, __LINE__)

static safesched_t s;
static uint32_t told[SAFESCHED_EVENTS];
static int last_task;

static void check(bool holds, int line) {
  if (!holds) {
    printf("contract.c:%d does not hold\n", line);
    exit(1);
  }
}

static void hook(void *context, safesched_event event, int task) {
  ((uint32_t *)context)[event]++;
  last_task = task;
}

static void start(void) {
  safesched_init(&s, START);
  s.hook = hook;
  s.context = told;
  for (int event = 0; event < SAFESCHED_EVENTS; event++) {
    told[event] = 0;
  }
}

static void release(int task, uint32_t tick) {
  safesched_release(&s, task, START + tick);
}

static void finish(uint32_t tick) {
  safesched_finish(&s, START + tick);
}

static bool picks(int wish, uint32_t tick, int task, uint32_t until) {
  const safesched_choice choice = safesched_guard(&s, wish, START + tick);
  return choice.task == task && choice.until == START + until;
}

static bool allows(int wish, uint32_t tick) {
  return safesched_allows(&s, wish, START + tick);
}

static bool saw(safesched_event event, uint32_t times) {
  return s.events[event] == times && told[event] == times;
}

static void a_wish_lasts_until_the_slack_is_gone(void) {
  start();
  release(CONTROL, 0);
  release(LOG, 0);
  CHECK(picks(LOG, 0, LOG, 2)); /* the switch and a tick of work */
  CHECK(picks(LOG, 2, LOG, 6)); /* control needs 1 + 3 ticks by tick 10 */
  CHECK(picks(LOG, 6, CONTROL, 8) && saw(SAFESCHED_OVERRULED, 1));
  CHECK(picks(99, 7, CONTROL, 8)); /* nothing interrupts a dispatch */
  CHECK(picks(-7, 8, CONTROL, 10));
  finish(10);
  CHECK(saw(SAFESCHED_MISS, 0) && saw(SAFESCHED_LATE_CALL, 0) && saw(SAFESCHED_OVERRUN, 0));
}

static void a_soft_overrun_is_stopped(void) {
  start();
  release(LOG, 0);
  CHECK(picks(LOG, 0, LOG, 2) && picks(LOG, 2, LOG, 19));
  CHECK(!allows(LOG, 19) && saw(SAFESCHED_OVERRUN, 1) && saw(SAFESCHED_MISS, 1));
  CHECK(last_task == LOG && s.counters[LOG].overruns == 1U && s.counters[LOG].misses == 1U);
}

static void a_hard_overrun_runs_on(void) {
  start();
  release(CONTROL, 0);
  CHECK(picks(CONTROL, 0, CONTROL, 2) && picks(CONTROL, 2, CONTROL, 4));
  CHECK(picks(CONTROL, 4, CONTROL, 5) && picks(CONTROL, 5, CONTROL, 6));
  finish(6);
  CHECK(saw(SAFESCHED_OVERRUN, 1) && saw(SAFESCHED_MISS, 0));
  CHECK(s.counters[CONTROL].bins[SAFESCHED_BINS].longest == 5U);
}

static void a_job_that_began_early_is_measured_by_its_caller(void) {
  start();
  release(CONTROL, 0);
  CHECK(picks(CONTROL, 0, CONTROL, 2));
  safesched_finish_measured(&s, START + 2U, 2); /* the library saw a switch and one tick */
  CHECK(s.counters[CONTROL].bins[1].longest == 2U && saw(SAFESCHED_OVERRUN, 0));
  release(CONTROL, 20);
  CHECK(picks(CONTROL, 20, CONTROL, 22) && picks(CONTROL, 22, CONTROL, 24));
  safesched_finish_measured(&s, START + 24U, 4);
  CHECK(s.counters[CONTROL].bins[SAFESCHED_BINS].longest == 4U && saw(SAFESCHED_OVERRUN, 1));
  release(CONTROL, 40);
  CHECK(picks(CONTROL, 40, CONTROL, 42) && picks(CONTROL, 42, CONTROL, 44));
  CHECK(picks(CONTROL, 44, CONTROL, 45) && saw(SAFESCHED_OVERRUN, 2));
  safesched_finish_measured(&s, START + 45U, 5);
  CHECK(s.counters[CONTROL].bins[SAFESCHED_BINS].longest == 5U && saw(SAFESCHED_OVERRUN, 2));
}

static void an_early_release_is_put_off(void) {
  start();
  release(CONTROL, 0);
  CHECK(picks(CONTROL, 0, CONTROL, 2));
  finish(2);
  release(CONTROL, 2);
  release(CONTROL, 2);
  CHECK(saw(SAFESCHED_EARLY_RELEASE, 2) && picks(CONTROL, 2, IDLE, 20));
  CHECK(picks(IDLE, 20, IDLE, 26) && s.counters[CONTROL].jobs == 2U);
}

static void a_job_that_was_put_off_misses_its_true_deadline(void) {
  for (uint32_t second = 12; second <= 14U; second++) {
    start();
    release(CONTROL, 0);
    CHECK(picks(CONTROL, 0, CONTROL, 2));
    finish(2);
    release(CONTROL, second);
    CHECK(picks(CONTROL, 20, CONTROL, 22));
    finish(23);
    CHECK(saw(SAFESCHED_HARD_MISS, second + 10U < 23U ? 1U : 0U));
  }
}

static void a_release_between_two_listed_gaps_is_taken_at_once(void) {
  start();
  release(VIDEO, 0);
  release(VIDEO, 45);
  CHECK(allows(VIDEO, 45) && saw(SAFESCHED_EARLY_RELEASE, 0) && saw(SAFESCHED_LATE_RELEASE, 0));
}

static void a_finish_within_the_tick_of_the_deadline_is_a_miss(void) {
  start();
  release(CONTROL, 0);
  CHECK(picks(CONTROL, 6, CONTROL, 8));
  safesched_finish_within(&s, START + 10U);
  CHECK(saw(SAFESCHED_HARD_MISS, 1));
}

static void a_release_before_its_jitter_is_put_off(void) {
  start();
  release(SENSOR, 90);
  CHECK(saw(SAFESCHED_EARLY_RELEASE, 1) && picks(SENSOR, 90, IDLE, 101));
  CHECK(picks(SENSOR, 101, SENSOR, 104));
}

static void a_late_release_is_taken_as_it_is(void) {
  start();
  release(CONTROL, 7);
  CHECK(saw(SAFESCHED_LATE_RELEASE, 1) && picks(IDLE, 7, IDLE, 13));
  start();
  release(SENSOR, 131); /* its deadline was at 130 */
  CHECK(saw(SAFESCHED_LATE_RELEASE, 1) && saw(SAFESCHED_HARD_MISS, 1) && !allows(SENSOR, 131));
}

static void a_late_call_is_counted_with_what_it_cost(void) {
  start();
  release(CONTROL, 0);
  CHECK(picks(IDLE, 0, IDLE, 6));
  CHECK(!allows(CONTROL, 11) && saw(SAFESCHED_LATE_CALL, 1) && saw(SAFESCHED_HARD_MISS, 1));
}

static void a_guarantee_binds_after_two_misses(void) {
  start();
  for (uint32_t tick = 0; tick <= 120U; tick += 40U) {
    release(VIDEO, tick);
  }
  CHECK(s.counters[VIDEO].misses == 3U && saw(SAFESCHED_HARD_MISS, 1));
}

static void bad_calls_change_nothing(void) {
  start();
  finish(0);
  release(SAFESCHED_TASKS, 0);
  release(IDLE, 0);
  release(CONTROL, 0);
  CHECK(saw(SAFESCHED_BAD_CALL, 3) && picks(IDLE, 0, IDLE, 6) && picks(IDLE, 3, IDLE, 6));
  CHECK(picks(IDLE, 1, IDLE, 6) && saw(SAFESCHED_BAD_CALL, 4));
}

static void a_task_may_stop_for_several_turns_of_the_clock(void) {
  uint32_t tick = 0;
  start();
  for (int turn = 0; turn < 20; turn++) {
    tick = safesched_guard(&s, IDLE, START + tick).until - START;
  }
  release(LOG, tick);
  CHECK(allows(LOG, tick) && saw(SAFESCHED_EARLY_RELEASE, 0) && saw(SAFESCHED_LATE_RELEASE, 1));
  CHECK(s.counters[SENSOR].jobs == (20U * UINT64_C(0x20000000) - 100U) / 40U + 1U);
}

int main(void) {
  a_wish_lasts_until_the_slack_is_gone();
  a_soft_overrun_is_stopped();
  a_hard_overrun_runs_on();
  a_job_that_began_early_is_measured_by_its_caller();
  an_early_release_is_put_off();
  a_job_that_was_put_off_misses_its_true_deadline();
  a_release_between_two_listed_gaps_is_taken_at_once();
  a_finish_within_the_tick_of_the_deadline_is_a_miss();
  a_release_before_its_jitter_is_put_off();
  a_late_release_is_taken_as_it_is();
  a_late_call_is_counted_with_what_it_cost();
  a_guarantee_binds_after_two_misses();
  bad_calls_change_nothing();
  a_task_may_stop_for_several_turns_of_the_clock();
  return 0;
}
