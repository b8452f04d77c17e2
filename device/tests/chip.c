/*
 * Plays an exported system on a simulated chip, in eighths of a tick, and keeps its own score.
 * Handlers steal time and make no call, sections mask them and make picks late, decisions and
 * switches take their declared times, and sporadic jobs arrive between ticks. Each of these is
 * often at its worst, and sometimes not. With no policy, the wishes shun the bound jobs.
 *
 * Usage: chip SEED DECISIONS OVERRUNS_PER_THOUSAND, where only preemptive soft jobs with no
 * guarantee overrun. It prints the decisions, the hard misses by its own count, and the library's
 * counts.
 */
#include <stdio.h>
#include <stdlib.h>

#include "workload.h"

/* Where the system keeps to whole ticks, so does the chip. */
#define GRAIN (SAFESCHED_BETWEEN_TICKS ? 1 : TICK)
#define TICK INT64_C(8)
#define FIRST (UINT32_MAX - 5000U)
#define NEVER INT64_MAX
#define MOST_INTERRUPTS 8
#define MOST_BURST 16

typedef struct {
  int64_t coming;  /* the next arrival */
  int64_t release; /* of the next job */
  int64_t due;
  int64_t left; /* the work that the job still needs, or 0 if there is no job */
  int64_t reported_at;
  bool unreported;
} stream;

static safesched_t scheduler;
static workload score;
static stream streams[SAFESCHED_TASKS];
static uint32_t luck;
static uint32_t overruns_per_thousand;
static int64_t now;

/* When each of the latest handlers of an interrupt arrived, as a ring. */
static int64_t arrived[MOST_INTERRUPTS][MOST_BURST];
static uint32_t oldest[MOST_INTERRUPTS];
static int64_t next_handler[MOST_INTERRUPTS];
static int64_t backlog;

static int running = SAFESCHED_IDLE;
static int64_t late_left; /* the work of a job that holds the CPU past its deadline */
static int64_t deciding;
static int64_t switching;
static int64_t section;
static int64_t until;
static int64_t finished_at = NEVER;
static bool wanted = true;

static int64_t least(int64_t a, int64_t b) {
  return a < b ? a : b;
}

static bool one_in(uint32_t n) {
  return workload_random(&luck) % n == 0U;
}

/* Returns a time up to a worst case, which is mostly that. */
static int64_t up_to(int64_t most) {
  const int64_t less = most > GRAIN && one_in(4) ? workload_random(&luck) % (most / GRAIN) : 0;
  return most - less * GRAIN;
}

static safesched_time tick_of(int64_t time) {
  return FIRST + (safesched_time)(time / TICK);
}

static int64_t parts(uint64_t millionths) {
  return (int64_t)(millionths * TICK / 1000000U);
}

static void raise_interrupts(void) {
  for (int k = 0; workload_interrupts[k].burst > 0U; k++) {
    const workload_interrupt *source = &workload_interrupts[k];
    while (next_handler[k] <= now) {
      backlog += one_in(8) ? up_to(parts(source->computation)) : parts(source->computation);
      arrived[k][oldest[k]] = now;
      oldest[k] = (oldest[k] + 1U) % source->burst;
      const int64_t allowed = arrived[k][oldest[k]] + parts(source->gap);
      next_handler[k] =
          (allowed > now ? allowed : now) + (one_in(12) ? up_to(3 * parts(source->gap)) : 0);
    }
  }
}

static void plan(int task) {
  const workload_task *declared = &workload_tasks[task];
  streams[task].release = streams[task].coming + TICK * workload_draw(&declared->jitter, &luck);
}

static void release(int task) {
  const workload_task *declared = &workload_tasks[task];
  stream *jobs = &streams[task];
  const bool may_overrun = declared->preemptive && declared->tolerance == declared->window;
  const int64_t longest = TICK * workload_values[declared->computation.last].ticks;
  const int64_t shortest = TICK * workload_values[declared->gap.first].ticks;
  jobs->left = up_to(longest) *
               (may_overrun && workload_random(&luck) % 1000U < overruns_per_thousand ? 3 : 1);
  jobs->due = jobs->coming + TICK * declared->deadline;
  jobs->reported_at = now;
  jobs->unreported = true;
  if (declared->sporadic || declared->gap.first != declared->gap.last) {
    jobs->coming +=
        shortest + (one_in(3) ? GRAIN * (workload_random(&luck) % (shortest / GRAIN)) : 0);
  } else {
    jobs->coming += shortest;
  }
  plan(task);
  wanted = true;
}

static void renew_jobs(void) {
  for (int task = 0; task < SAFESCHED_TASKS; task++) {
    stream *jobs = &streams[task];
    if (jobs->left > 0 && jobs->due <= now) {
      score.hard_misses += workload_score(&score.streams[task], task, false) ? 1U : 0U;
      late_left =
          task == running && late_left == 0 && finished_at == NEVER ? jobs->left : late_left;
      jobs->left = 0;
    }
    if (jobs->release <= now) {
      release(task);
    }
  }
}

static safesched_choice choose(safesched_time tick) {
#if SAFESCHED_HAS_POLICY
  return safesched_pick(&scheduler, tick);
#else
  int wish = SAFESCHED_IDLE;
  for (int tries = 0; tries < 4; tries++) {
    const int task = (int)(workload_random(&luck) % SAFESCHED_TASKS);
    if ((!workload_tasks[task].hard || one_in(4)) && safesched_allows(&scheduler, task, tick)) {
      wish = task;
    }
  }
  return safesched_guard(&scheduler, wish, tick);
#endif
}

static void decide(void) {
  if (finished_at != NEVER) {
    if (finished_at % TICK == 0) {
      safesched_finish(&scheduler, tick_of(finished_at));
    } else {
      safesched_finish_within(&scheduler, tick_of(finished_at));
    }
    finished_at = NEVER;
    running = SAFESCHED_IDLE;
  }
  for (int task = 0; task < SAFESCHED_TASKS; task++) {
    if (streams[task].unreported) {
      safesched_release(&scheduler, task, tick_of(streams[task].reported_at));
      streams[task].unreported = false;
    }
  }
  const safesched_choice choice = choose(tick_of(now));
  if (running == SAFESCHED_IDLE || workload_tasks[running].preemptive) {
    const bool same = choice.task == running && late_left == 0;
    switching = same || choice.task == SAFESCHED_IDLE ? 0 : TICK * SAFESCHED_SWITCH_TIME;
    late_left = 0;
  }
  running = choice.task;
  until = (now / TICK + (safesched_time)(choice.until - tick_of(now))) * TICK;
  deciding = up_to(TICK * SAFESCHED_DECISION_TIME);
  wanted = false;
}

/* Returns the time for which nothing arrives and nothing is due. */
static int64_t calm(void) {
  int64_t next = until > now ? until : NEVER;
  for (int k = 0; workload_interrupts[k].burst > 0U; k++) {
    next = least(next, next_handler[k]);
  }
  for (int task = 0; task < SAFESCHED_TASKS; task++) {
    next = least(next,
                 least(streams[task].release, streams[task].left > 0 ? streams[task].due : NEVER));
  }
  return next - now;
}

static void spend(int64_t *on, int64_t span) {
  const int64_t spent = least(*on, span);
  *on -= spent;
  now += spent;
}

static void work(int64_t span) {
  int64_t *left = late_left > 0 ? &late_left : &streams[running].left;
  const int64_t longest_section = TICK * workload_tasks[running].section;
  const int64_t before = now;
  /* A section does the most harm if it begins just before an event. */
  if (section == 0 && longest_section > 0 && span <= GRAIN && !one_in(4)) {
    section = longest_section;
  }
  spend(left, section > 0 ? least(span, section)
                          : span - (longest_section > 0 && span > GRAIN ? GRAIN : 0));
  section -= least(section, now - before);
  if (*left == 0) {
    if (left != &late_left) {
      (void)workload_score(&score.streams[running], running, true);
    }
    section = 0;
    finished_at = now;
    wanted = true;
  }
}

int main(int count, char **arguments) {
  if (count < 4) {
    return 2;
  }
  const unsigned long wished = strtoul(arguments[2], NULL, 10);
  unsigned long decisions = 0;
  luck = (uint32_t)strtoul(arguments[1], NULL, 10);
  overruns_per_thousand = (uint32_t)strtoul(arguments[3], NULL, 10);
  safesched_init(&scheduler, FIRST);
  for (int k = 0; k < MOST_INTERRUPTS * MOST_BURST; k++) {
    arrived[k / MOST_BURST][k % MOST_BURST] = -NEVER / 2;
  }
  for (int task = 0; task < SAFESCHED_TASKS; task++) {
    streams[task].coming = TICK * workload_tasks[task].first_arrival;
    plan(task);
  }
  while (decisions < wished) {
    raise_interrupts();
    renew_jobs();
    const bool busy = section > 0 || deciding > 0 || switching > 0;
    if (!busy && (wanted || now >= until) && (backlog == 0 || one_in(4))) {
      decide();
      decisions++;
    }
    const int64_t span = calm();
    if (backlog > 0 && section == 0) {
      spend(&backlog, span);
    } else if (deciding > 0 || switching > 0) {
      spend(deciding > 0 ? &deciding : &switching, span);
    } else if (running == SAFESCHED_IDLE || (late_left == 0 && streams[running].left == 0)) {
      now += span;
    } else {
      work(span);
    }
  }
  printf("%lu %lu", decisions, (unsigned long)score.hard_misses);
  for (int event = 0; event < SAFESCHED_EVENTS; event++) {
    printf(" %lu", (unsigned long)scheduler.events[event]);
  }
  return 0;
}
