#include "jobs.h"

#include <stdio.h>

/* The next request is planned at most so many ticks ahead. */
#define LONG_WAIT UINT32_C(0x10000)

/* A task whose jobs are requested. */
typedef struct {
  safesched_time arrival; /* of the coming job */
  safesched_time release;
  uint32_t random;
  volatile uint32_t released;
  volatile safesched_time due; /* of the latest job */
} source;

/* Each worker keeps the score of its own task, so the totals are added up only when they are read.
 */
static workload world;
static source sources[SAFESCHED_TASKS];
static uint32_t hard_misses[SAFESCHED_TASKS];
static bool worst;

static uint32_t draw(const workload_times *times, uint32_t worst_index, uint32_t *random) {
  return worst ? workload_values[worst_index].ticks : workload_draw(times, random);
}

static bool by_the_clock(const workload_task *task) {
  return task->gap.first == task->gap.last && !task->sporadic &&
         workload_values[task->jitter.last].ticks == 0U;
}

static void plan(int task, safesched_time arrival) {
  sources[task].arrival = arrival;
  sources[task].release =
      arrival + workload_draw(&workload_tasks[task].jitter, &sources[task].random);
}

void jobs_init(uint32_t seed, bool at_its_worst) {
  worst = at_its_worst;
  for (int task = 0; task < SAFESCHED_TASKS; task++) {
    world.streams[task].random = workload_random(&seed);
    sources[task].random = workload_random(&seed);
    plan(task, workload_tasks[task].first_arrival);
  }
}

safesched_time jobs_request(safesched_time now) {
  safesched_time next = now + LONG_WAIT;
  for (int task = 0; task < SAFESCHED_TASKS; task++) {
    const workload_task *declared = &workload_tasks[task];
    source *its = &sources[task];
    if (by_the_clock(declared)) {
      continue;
    }
    if (workload_reached(now, its->release)) {
      /* With no jitter, a job arrives when it is requested. The next gap counts from then. */
      const bool jitters = workload_values[declared->jitter.last].ticks > 0U;
      its->due = (jitters ? its->arrival : now) + declared->deadline;
      its->released++;
      safesched_request(task);
      plan(task, (jitters ? its->arrival : safesched_port_now()) +
                     draw(&declared->gap, declared->gap.first, &its->random));
    }
    next = workload_earlier(next, its->release);
  }
  return next;
}

/* Returns how many of a task's jobs have been released by now, and when the last of them is due. */
static uint32_t released(int task, safesched_time now, safesched_time *due) {
  const workload_task *declared = &workload_tasks[task];
  const uint32_t period = workload_values[declared->gap.first].ticks;
  if (!by_the_clock(declared)) {
    *due = sources[task].due;
    return sources[task].released;
  }
  const uint32_t jobs =
      now < declared->first_arrival ? 0U : (now - declared->first_arrival) / period + 1U;
  *due = declared->first_arrival + (jobs - 1U) * period + declared->deadline;
  return jobs;
}

static void score_misses_up_to(int task, uint32_t jobs) {
  while (world.streams[task].jobs < jobs) {
    hard_misses[task] += workload_score(&world.streams[task], task, false) ? 1U : 0U;
  }
}

void safesched_run_job(int task) {
  const workload_times *times = &workload_tasks[task].computation;
  safesched_time due = 0;
  const uint32_t number = released(task, safesched_port_now(), &due);
  score_misses_up_to(task, number - 1U);
  const bool done = jobs_burn(task, draw(times, times->last, &world.streams[task].random));
  if (done && !workload_reached(safesched_port_now(), due) && world.streams[task].jobs < number) {
    (void)workload_score(&world.streams[task], task, true);
  }
}

#if !SAFESCHED_HAS_POLICY
/* A scheduler of your own, under the shield: the first job by priority that it allows. */
int safesched_own_wish(safesched_t *s, safesched_time now) {
  for (int rank = 0; rank < SAFESCHED_TASKS; rank++) {
    if (safesched_allows(s, workload_by_priority[rank], now)) {
      return workload_by_priority[rank];
    }
  }
  return SAFESCHED_IDLE;
}
#endif

uint32_t jobs_scored(void) {
  uint32_t jobs = 0;
  for (int task = 0; task < SAFESCHED_TASKS; task++) {
    jobs += world.streams[task].jobs;
  }
  return jobs;
}

uint32_t jobs_print(safesched_time now) {
  const uint32_t *events = safesched_scheduler()->events;
  uint32_t hard = 0;
  printf("%-20s%10s%10s\n", "task", "jobs", "misses");
  for (int task = 0; task < SAFESCHED_TASKS; task++) {
    safesched_time due = 0;
    const uint32_t jobs = released(task, now, &due);
    score_misses_up_to(task, jobs == 0U || workload_reached(now, due) ? jobs : jobs - 1U);
    hard += hard_misses[task];
    workload_print_name(task);
    printf("%10lu%10lu\n", (unsigned long)world.streams[task].jobs,
           (unsigned long)world.streams[task].misses);
  }
  printf("%-20s%10lu%10lu\n", "hard misses", (unsigned long)jobs_scored(), (unsigned long)hard);
  printf("%-20s%20.5g\n", "mean cost per tick", workload_cost(&world) / now);
  printf("\nThe library saw %lu hard misses, %lu overruns and %lu late calls.\n",
         (unsigned long)events[SAFESCHED_HARD_MISS], (unsigned long)events[SAFESCHED_OVERRUN],
         (unsigned long)events[SAFESCHED_LATE_CALL]);
  return hard;
}
