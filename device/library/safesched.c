/* Keeps track of the jobs and of the CPU, and lets no choice past the shield. */
#include "safesched_counters.h"

#include <stddef.h>

/* A history is no longer, so periods that passed further back need only be counted. */
#define LONGEST_HISTORY 32U

/* Gives the running job its work up to a time, at which it is done or not. */
static void count_work(safesched_t *s, int task, safesched_time now, bool done) {
  if (safesched_reached(s->counted, now) || (s->dropped && safesched_preemptive(task))) {
    return;
  }
  const uint32_t longest = safesched_tasks[task].computation;
  const bool was_within = s->worked < longest;
  safesched_credit(s, now);
  if (SAFESCHED_ANY_PREEMPTIVE && !s->dropped) {
    s->jobs[task].work = s->worked;
  }
  if (was_within && s->worked >= longest + (done ? 1U : 0U)) {
    count_overrun(s, task);
  }
}

static void drop(safesched_t *s, int task) {
  safesched_job *job = &s->jobs[task];
  const bool bound = safesched_bound(s, task);
#if SAFESCHED_OVERHEADS
  s->recovering = s->recovering || bound;
#endif
  s->dropped = s->dropped || task == s->running;
  if (safesched_preemptive(task) && job->work > 0U) {
    const bool overran = job->work >= safesched_tasks[task].computation;
    measure(s, task, job->work + (overran ? 1U : 0U), overran);
  }
  job->phase =
      SAFESCHED_ANY_JITTER && job->phase == SAFESCHED_WAITING ? SAFESCHED_LAPSED : SAFESCHED_OVER;
  count_miss(s, task, bound);
  job->history = safesched_after(task, job->history, true);
}

static inline void expire(safesched_t *s, int task, safesched_time now) {
  const safesched_job *job = &s->jobs[task];
  if (job->phase >= SAFESCHED_WAITING && safesched_reached(now, job->due)) {
    if (SAFESCHED_ANY_PREEMPTIVE && task == s->running) {
      count_work(s, task, job->due, false);
    }
    drop(s, task);
  }
}

static uint32_t least_jitter(int task) {
  return SAFESCHED_ANY_JITTER ? safesched_jitters[task][0] : 0U;
}

static uint32_t most_jitter(int task) {
  return SAFESCHED_ANY_JITTER ? safesched_jitters[task][1] : 0U;
}

/* Plans a task's next arrival for the first time from `from` on that the system allows. Past its
 * longest inter-arrival time, that is any time. */
static void expect(safesched_t *s, int task, safesched_time from) {
  const safesched_time arrival = safesched_arrival(s, task);
  uint32_t high = safesched_tasks[task].last_gap;
  uint32_t low = s->jobs[task].phase == SAFESCHED_UNBORN ? high : safesched_tasks[task].first_gap;
  high = SAFESCHED_MOST_GAPS > 1 && safesched_tasks[task].any_gap ? low : high;
  while (SAFESCHED_MOST_GAPS > 1 && low < high) {
    const uint32_t middle = (low + high) / 2U;
    if (safesched_reached(arrival + safesched_gaps[middle], from)) {
      high = middle;
    } else {
      low = middle + 1U;
    }
  }
  const safesched_time time = arrival + safesched_gaps[high];
  s->jobs[task].next = safesched_reached(time, from) ? time : from;
}

/* Replaces a task's job with the one that arrives at `next`. */
static inline void arrive(safesched_t *s, int task) {
  safesched_job *job = &s->jobs[task];
  expire(s, task, job->next);
  job->due = job->next + safesched_tasks[task].deadline;
  job->next += safesched_gaps[safesched_tasks[task].first_gap];
  job->work = 0;
  job->put_off = job->postponed;
  job->phase = most_jitter(task) > 0U ? SAFESCHED_WAITING : SAFESCHED_READY;
  job->promised = job->promised && most_jitter(task) > 0U;
  s->counters[task].jobs++;
}

/* A task with jitter has a job in every period, whether or not its release is reported. */
static void pass_periods(safesched_t *s, int task, safesched_time now) {
  safesched_job *job = &s->jobs[task];
  const uint32_t period = safesched_gaps[safesched_tasks[task].first_gap];
  const uint32_t passed = safesched_reached(now, job->next) ? (now - job->next) / period + 1U : 0U;
  const uint32_t skipped = passed - safesched_min(passed, LONGEST_HISTORY + 1U);
  job->next += skipped * period;
  s->counters[task].jobs += skipped;
  s->counters[task].misses += skipped;
  s->events[SAFESCHED_MISS] += skipped;
  if (safesched_binds(task, safesched_after(task, UINT32_MAX, true))) {
    s->events[SAFESCHED_HARD_MISS] += skipped;
  }
  for (uint32_t left = passed - skipped; left > 0U; left--) {
    arrive(s, task);
  }
  if (job->promised && job->phase == SAFESCHED_WAITING &&
      safesched_reached(now, safesched_arrival(s, task) + least_jitter(task))) {
    job->phase = SAFESCHED_READY;
    job->promised = false;
  }
}

/* Brings one task up to a time. */
static void settle(safesched_t *s, int task, safesched_time now) {
  safesched_job *job = &s->jobs[task];
  if (most_jitter(task) > 0U) {
    pass_periods(s, task, now);
  } else if (job->promised && safesched_reached(now, job->next)) {
    arrive(s, task);
  }
  expire(s, task, now);
  if (safesched_reached(now, job->next)) {
    /* A task that has stopped must not seem young again when the clock wraps. */
    job->due = now - safesched_min(now - job->due, SAFESCHED_FOREVER);
    /* Between ticks, a release may still come in this one. */
    expect(s, task, now + (SAFESCHED_BETWEEN_TICKS ? 0U : 1U));
  }
}

static bool runs_to_its_end(const safesched_t *s) {
  return s->running != SAFESCHED_IDLE && !safesched_preemptive(s->running);
}

/* Returns whether a dispatch or a non-preemptive job holds the CPU, so that there is no choice. */
static bool held(const safesched_t *s) {
  return runs_to_its_end(s) ||
         (SAFESCHED_ANY_PREEMPTIVE && !SAFESCHED_OVERHEADS && s->running != SAFESCHED_IDLE &&
          !safesched_reached(s->now, s->free_at));
}

/* Notes an event, which ends the last choice. */
static void note(safesched_t *s, safesched_time now) {
  s->now = safesched_reached(now, s->now) ? now : s->now;
  s->until = safesched_reached(now, s->until) ? s->until : now;
  s->reviewed = false;
}

static void check_promptness(safesched_t *s) {
  if (!runs_to_its_end(s) && !safesched_reached(s->until + SAFESCHED_LATENCY, s->now) &&
      !safesched_reached(s->free_at + SAFESCHED_LATENCY, s->now)) {
    report(s, SAFESCHED_LATE_CALL, s->running);
  }
  s->until = s->now;
}

/* Through a volatile pointer, so that no compiler turns the loop into a call of memset. */
static void clear(volatile void *memory, size_t size) {
  for (size_t i = 0; i < size; i++) {
    ((volatile unsigned char *)memory)[i] = 0;
  }
}

void safesched_init(safesched_t *s, safesched_time now) {
  clear(s->events, sizeof s->events);
  clear(s->counters, sizeof s->counters);
  s->hook = NULL;
  s->context = NULL;
  s->now = now;
  s->free_at = now;
  s->until = now + SAFESCHED_FOREVER;
  s->running = SAFESCHED_IDLE;
  s->dropped = false;
  s->reviewed = false;
#if SAFESCHED_OVERHEADS
  s->forced = SAFESCHED_IDLE;
  s->recovering = false;
#endif
  for (int task = 0; task < SAFESCHED_TASKS; task++) {
    const safesched_task *declared = &safesched_tasks[task];
    safesched_job *job = &s->jobs[task];
    job->next = now + declared->first_arrival;
    /* As if a job had arrived before, as long ago as it can. */
    job->due = job->next - safesched_gaps[declared->last_gap] + declared->deadline;
    job->work = 0;
    job->history = 0;
    job->put_off = 0;
    job->postponed = 0;
    job->phase = SAFESCHED_UNBORN;
    job->promised = false;
  }
}

/* Ends the running job, whose last work was in the tick that began at `last`. It is known to have
 * had at least `work`. */
static void finish(safesched_t *s, safesched_time now, safesched_time last, uint32_t work) {
  const int task = s->running;
  if (task == SAFESCHED_IDLE) {
    report(s, SAFESCHED_BAD_CALL, task);
    return;
  }
  note(s, now);
  check_promptness(s);
  if (!s->dropped) {
    expire(s, task, last);
  }
  count_work(s, task, now, true);
  if (!s->dropped) {
    if (safesched_reached(last + s->jobs[task].put_off, s->jobs[task].due)) {
      count_miss(s, task, safesched_bound(s, task));
    }
    s->jobs[task].phase = SAFESCHED_OVER;
    s->jobs[task].history = safesched_after(task, s->jobs[task].history, false);
  }
  if (!s->dropped || !safesched_preemptive(task)) {
    const uint32_t longest = safesched_tasks[task].computation;
    if (work > longest && s->worked <= longest) {
      count_overrun(s, task);
    }
    measure(s, task, safesched_max(s->worked, work), true);
  }
  s->running = SAFESCHED_IDLE;
  s->free_at = s->now;
}

void safesched_finish(safesched_t *s, safesched_time now) {
  finish(s, now, now - 1U, 1);
}

void safesched_finish_measured(safesched_t *s, safesched_time now, uint32_t work) {
  finish(s, now, now - 1U, safesched_max(work, 1U));
}

void safesched_finish_within(safesched_t *s, safesched_time now) {
  finish(s, now, now, 1);
}

static void release_with_jitter(safesched_t *s, int task, safesched_time now) {
  safesched_job *job = &s->jobs[task];
  settle(s, task, now);
  const bool expected = job->phase == SAFESCHED_WAITING || job->phase == SAFESCHED_LAPSED;
  if (expected && !safesched_reached(safesched_arrival(s, task) + most_jitter(task), now)) {
    report(s, SAFESCHED_LATE_RELEASE, task);
  }
  if (job->phase == SAFESCHED_LAPSED) {
    job->phase = SAFESCHED_OVER;
  } else {
    job->promised = true;
    settle(s, task, now);
  }
}

static void release_on_arrival(safesched_t *s, int task, safesched_time now) {
  safesched_job *job = &s->jobs[task];
  if (job->promised) {
    settle(s, task, now);
  }
  const safesched_task *declared = &safesched_tasks[task];
  const safesched_time latest = safesched_arrival(s, task) + safesched_gaps[declared->last_gap];
  if (!safesched_reached(latest, now) && !declared->sporadic) {
    report(s, SAFESCHED_LATE_RELEASE, task);
  }
  if (!job->promised) {
    if (now != job->next) {
      expect(s, task, now);
    }
    job->postponed = (safesched_span)(job->next - now);
    job->promised = true;
  }
  if (now == job->next) {
    arrive(s, task);
  }
}

void safesched_release(safesched_t *s, int task, safesched_time now) {
  if (task < 0 || task >= SAFESCHED_TASKS) {
    report(s, SAFESCHED_BAD_CALL, SAFESCHED_IDLE);
    return;
  }
  note(s, now);
  if (most_jitter(task) > 0U) {
    release_with_jitter(s, task, now);
  } else {
    release_on_arrival(s, task, now);
  }
  if (s->jobs[task].promised) {
    report(s, SAFESCHED_EARLY_RELEASE, task);
  }
}

/* Brings one task up to now, and notes when a release that was put off will take effect. */
static void catch_up(safesched_t *s, int task) {
  const safesched_job *job = &s->jobs[task];
  settle(s, task, s->now);
  if (job->promised) {
    const bool arrived = SAFESCHED_ANY_JITTER && job->phase == SAFESCHED_WAITING;
    const safesched_time arrival = arrived ? safesched_arrival(s, task) : job->next;
    s->quiet = safesched_min(s->quiet, arrival + least_jitter(task) - s->now);
  }
}

static void settle_tasks(safesched_t *s) {
  const safesched_time now = s->now;
  s->quiet = SAFESCHED_FOREVER;
  SAFESCHED_UNROLL
  for (int task = 0; task < SAFESCHED_TASKS; task++) {
    const safesched_job *job = &s->jobs[task];
    /* A deadline never comes after the next arrival. */
    if (safesched_reached(now, job->phase >= SAFESCHED_WAITING ? job->due : job->next) ||
        job->promised) {
      catch_up(s, task);
    }
  }
}

static void settle_cpu(safesched_t *s) {
  const int task = s->running;
  if (task == SAFESCHED_IDLE) {
    return;
  }
  count_work(s, task, s->now, false);
  if (safesched_preemptive(task)) {
    if (!s->dropped && !safesched_tasks[task].hard &&
        s->worked >= safesched_tasks[task].computation) {
      drop(s, task);
    }
    s->running = s->dropped && !held(s) ? SAFESCHED_IDLE : task;
  }
}

/* Brings everything up to now, and asks the shield. */
static void review(safesched_t *s, safesched_time now) {
  if (s->reviewed && safesched_reached(s->now, now)) {
    return;
  }
  if (safesched_reached(now, s->now)) {
    s->now = now;
  } else {
    report(s, SAFESCHED_BAD_CALL, SAFESCHED_IDLE);
  }
  check_promptness(s);
  settle_tasks(s);
  settle_cpu(s);
  if (!held(s)) {
    safesched_shield(s);
  }
  s->reviewed = true;
}

bool safesched_allows(safesched_t *s, int wish, safesched_time now) {
  review(s, now);
  if (held(s)) {
    return wish == s->running;
  }
  return wish >= SAFESCHED_IDLE && wish < SAFESCHED_TASKS && safesched_safe(s, wish);
}

int safesched_fallback(const safesched_t *s) {
  int best = SAFESCHED_IDLE;
  uint32_t least = UINT32_MAX;
  /* Where idling is forbidden, so is every job that is not bound. */
  for (int k = 0; !safesched_safe(s, SAFESCHED_IDLE) && k < SAFESCHED_CRITICAL; k++) {
    const int task = safesched_critical[k];
    if (safesched_safe(s, task) && safesched_time_left(s, task) < least) {
      least = safesched_time_left(s, task);
      best = task;
    }
  }
  return best;
}

#if SAFESCHED_OVERHEADS
/* Gives the CPU to a safe choice, and returns for how many ticks. Each end of a choice costs a
 * decision, so it comes no sooner than the choice has had time to run. */
static uint32_t dispatch(safesched_t *s, int task, uint32_t hold) {
  const uint32_t safe = safesched_min(SAFESCHED_DECISION_TIME + s->safe_for[task + 1], s->quiet);
  if (task == SAFESCHED_IDLE) {
    s->running = task;
    return safesched_min(safe, SAFESCHED_DECISION_TIME + hold);
  }
  if (task != s->running) {
    s->running = task;
    s->dropped = false;
    s->worked = SAFESCHED_ANY_PREEMPTIVE ? s->jobs[task].work : 0U;
    s->earlier = s->worked;
    s->counted = s->now;
    /* The decision that ends the stretch may start a little before its clock is read. */
    s->spent = SAFESCHED_SWITCH_TIME + SAFESCHED_DECISION_TIME;
  }
  s->spent += SAFESCHED_DECISION_TIME;
  const uint32_t longest = safesched_tasks[task].computation;
  const uint32_t to_end = safesched_time_for(s, safesched_max(longest, s->worked + 1U));
  if (held(s)) {
    return to_end;
  }
  const uint32_t wished =
      task == s->forced ? SAFESCHED_FOREVER : safesched_time_for(s, s->worked + hold);
  return safesched_min(safesched_min(safe, safesched_time_left(s, task)),
                       safesched_tasks[task].hard ? wished : safesched_min(wished, to_end));
}
#else
/* Gives the CPU to a safe choice, and returns for how many ticks. */
static uint32_t dispatch(safesched_t *s, int task, uint32_t hold) {
  if (task == SAFESCHED_IDLE) {
    s->running = task;
    s->free_at = s->now + safesched_min(SAFESCHED_SWITCH_TIME, s->slack);
    return safesched_min(safesched_min(s->safe_for[0], s->quiet), hold);
  }
  if (task != s->running) {
    s->running = task;
    s->dropped = false;
    s->worked = SAFESCHED_ANY_PREEMPTIVE ? s->jobs[task].work : 0U;
    s->counted = s->now + SAFESCHED_SWITCH_TIME;
    s->free_at = s->counted + (SAFESCHED_SWITCH_TIME > 0U ? 1U : 0U);
  }
  const uint32_t longest = safesched_tasks[task].computation;
  const uint32_t to_end = s->counted - s->now + (s->worked < longest ? longest - s->worked : 1U);
  if (held(s)) {
    return safesched_preemptive(task) ? s->free_at - s->now : to_end;
  }
  return safesched_min(safesched_min(s->safe_for[task + 1], s->quiet),
                       safesched_min(safesched_min(to_end, hold), safesched_time_left(s, task)));
}
#endif

/* The one way by which a choice leaves the library. */
static safesched_choice grant(safesched_t *s, int wish, uint32_t hold) {
  safesched_choice choice;
  if (held(s)) {
    choice.task = s->running;
  } else if (wish >= SAFESCHED_IDLE && wish < SAFESCHED_TASKS && safesched_safe(s, wish)) {
    choice.task = wish;
  } else {
    choice.task = safesched_fallback(s);
  }
  if (choice.task != wish) {
    report(s, SAFESCHED_OVERRULED, choice.task);
  }
  choice.until =
      s->now + dispatch(s, choice.task, safesched_min(safesched_max(hold, 1U), SAFESCHED_FOREVER));
  s->until = choice.until;
  s->reviewed = false;
  return choice;
}

safesched_choice safesched_guard(safesched_t *s, int wish, safesched_time now) {
  review(s, now);
  return grant(s, wish, SAFESCHED_FOREVER);
}

#if SAFESCHED_HAS_POLICY
safesched_choice safesched_pick(safesched_t *s, safesched_time now) {
  review(s, now);
  if (held(s)) {
    return grant(s, s->running, SAFESCHED_FOREVER);
  }
  const safesched_wish wish = safesched_policy(s);
  return grant(s, wish.task, wish.hold);
}
#endif
