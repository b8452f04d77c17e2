/*
 * A flight controller's own main loop, for comparison: ArduPilot's, Betaflight's or INAV's. It runs
 * each job to its end, hard ones first. It has no shield, and so no guarantee. It waits for no
 * tick, and pays only for its own quick decisions. The rules are those of the agents of the same
 * names.
 */
#include "timing.h"

/* As the agents' settings fit=longest and extra_time=false. */
#ifndef FIT_LONGEST
#define FIT_LONGEST 0
#endif
#ifndef EXTRA_TIME
#define EXTRA_TIME 1
#endif

enum { FIRST_FIT, AGED_PRIORITY, INAV };

/* ArduPilot stretches its loop while a task starves. */
#define STARVING_PERIODS 4U
#define STEP_UP_NANOSECONDS 100000U
#define STEP_DOWN_NANOSECONDS 50000U
#define MOST_EXTRA_NANOSECONDS 5000000U
#define CALM_LOOPS 50U

/* Betaflight keeps estimates in 128ths of a microsecond, and looks further in every eighth pass. */
#define PARTS (WORKLOAD_RULE_NANOSECONDS * UINT64_C(128) / 1000U)
#define PARTS_PER_TICK (PARTS > 0U ? PARTS : 1U)
#define GUARD_TICKS (3000U / WORKLOAD_RULE_NANOSECONDS)
#define ROUND_TICKS (WORKLOAD_RULE_NANOSECONDS < 16000U ? 16000U / WORKLOAD_RULE_NANOSECONDS : 1U)
#define PASSES_PER_ROUND 8U

static bool ready[SAFESCHED_TASKS];
static safesched_time last_ran[SAFESCHED_TASKS];
static uint64_t estimates[SAFESCHED_TASKS];
static uint32_t extra_nanoseconds;
static uint32_t calm_loops;
static uint32_t passes;
static bool loop_began;
static bool after_hard_job;
static bool shrinking;

static void on_release(int task, safesched_time time, bool released) {
  (void)time;
  ready[task] = released;
  loop_began = loop_began || task == WORKLOAD_LOOP_TASK;
}

/* Returns the ticks until a hard job may next be released. */
static uint32_t room_at(const workload *world, safesched_time now) {
  uint32_t room = MOST_TICKS;
  for (int index = 0; index < SAFESCHED_TASKS; index++) {
    const workload_task *task = &workload_tasks[index];
    const workload_stream *stream = &world->streams[index];
    if (!task->hard) {
      continue;
    }
    const uint32_t age = now - stream->job.arrival;
    uint32_t at = task->gap.first;
    while (at < task->gap.last && workload_values[at].ticks <= age) {
      at++;
    }
    const uint32_t release = (stream->started ? workload_values[at].ticks : task->first_arrival) +
                             workload_values[task->jitter.first].ticks;
    const uint32_t wait = release > age ? release - age : 1U;
    room = wait < room ? wait : room;
  }
  return room;
}

static bool pending(const workload *world, int task, safesched_time now) {
  return ready[task] && !workload_reached(now, workload_due(world, task));
}

static bool any_starves(const workload *world, safesched_time now) {
  for (int index = 0; index < SAFESCHED_TASKS; index++) {
    const workload_task *task = &workload_tasks[index];
    if (!task->hard && pending(world, index, now) &&
        (now - last_ran[index]) / STARVING_PERIODS >= workload_values[task->gap.last].ticks) {
      return true;
    }
  }
  return false;
}

static void stretch_loop(const workload *world, safesched_time now) {
  if (any_starves(world, now)) {
    const uint32_t more = extra_nanoseconds + STEP_UP_NANOSECONDS;
    extra_nanoseconds = more < MOST_EXTRA_NANOSECONDS ? more : MOST_EXTRA_NANOSECONDS;
    calm_loops = 0;
  } else if (extra_nanoseconds > 0U && ++calm_loops > CALM_LOOPS) {
    extra_nanoseconds -= STEP_DOWN_NANOSECONDS;
    calm_loops = 0;
  }
}

static bool fits(int index, uint32_t room) {
  const workload_task *task = &workload_tasks[index];
  if (FIT_LONGEST) {
    return workload_values[task->computation.last].ticks <= room;
  }
  if (WORKLOAD_RULE == FIRST_FIT) {
    return task->expected <= room + extra_nanoseconds / WORKLOAD_RULE_NANOSECONDS;
  }
  return WORKLOAD_RULE == INAV ||
         estimates[index] + GUARD_TICKS * PARTS_PER_TICK < (room + UINT64_C(1)) * PARTS_PER_TICK;
}

/* Returns the whole periods since a task last ran. One that is due is at least a period old. */
static uint32_t age_of(int task, safesched_time now) {
  const uint32_t age =
      (now - last_ran[task]) / workload_values[workload_tasks[task].gap.first].ticks;
  return age > 0U || FIT_LONGEST ? age : 1U;
}

/* Returns the first hard job, or else the most urgent soft one that fits in so many ticks. */
static int most_urgent(const workload *world, safesched_time now, uint32_t room) {
  int best = SAFESCHED_IDLE;
  uint32_t top = 0;
  for (int rank = 0; rank < SAFESCHED_TASKS; rank++) {
    const int index = workload_by_priority[rank];
    const workload_task *task = &workload_tasks[index];
    if (!pending(world, index, now)) {
      continue;
    }
    if (task->hard) {
      return index;
    }
    const uint32_t urgency =
        1U + (WORKLOAD_RULE == FIRST_FIT ? 0U : task->weight * age_of(index, now));
    if (urgency > top && fits(index, room)) {
      top = urgency;
      best = index;
    }
  }
  return best;
}

/* Betaflight may run a job that does not fit straight after the hard ones, and at other times
 * shrinks the estimate of one that has waited too long. */
static int choose_by_estimates(const workload *world, safesched_time now, uint32_t room) {
  const int first = most_urgent(world, now, UINT32_MAX);
  if (first == SAFESCHED_IDLE || workload_tasks[first].hard) {
    return first;
  }
  const bool looks_at_first = passes++ % PASSES_PER_ROUND == 0U || first == WORKLOAD_SERIAL_TASK;
  if (fits(first, room) || (looks_at_first && after_hard_job)) {
    return first;
  }
  const int fitting = most_urgent(world, now, room);
  if ((looks_at_first || fitting == SAFESCHED_IDLE) && age_of(first, now) > 1U) {
    estimates[first] = estimates[first] * 9U / 10U;
    shrinking = true;
  }
  return fitting;
}

static int choose(const workload *world, safesched_time now, uint32_t room) {
  shrinking = false;
  if (WORKLOAD_RULE == AGED_PRIORITY && !FIT_LONGEST) {
    return choose_by_estimates(world, now, room);
  }
  if (WORKLOAD_RULE == FIRST_FIT && EXTRA_TIME && loop_began) {
    stretch_loop(world, now);
    loop_began = false;
  }
  return most_urgent(world, now, room);
}

static void run_job(const workload *world, int task, safesched_time now) {
  ready[task] = false;
  last_ran[task] = now;
  board_burn_until(board_cycles() + cycles_of(&world->streams[task].job));
  if (WORKLOAD_RULE == AGED_PRIORITY) {
    const uint64_t took = world->streams[task].job.computation * PARTS_PER_TICK;
    estimates[task] = took >= estimates[task] ? took : estimates[task] - 1U;
  }
}

void run_own_rule(workload *world, safesched_time end) {
  const uint64_t origin = board_cycles();
  safesched_time now = FIRST_TICK;
  workload_init(world, SEED, now);
  for (int task = 0; task < SAFESCHED_TASKS; task++) {
    last_ran[task] = now + (WORKLOAD_RULE == FIRST_FIT ? workload_tasks[task].first_arrival : 0U);
  }
  while (!workload_reached(now, end)) {
    workload_advance(world, now, on_release);
    const uint32_t room = room_at(world, now);
    const int task = choose(world, now, room);
    after_hard_job = task != SAFESCHED_IDLE && workload_tasks[task].hard;
    if (task == SAFESCHED_IDLE) {
      const uint32_t wait = shrinking && ROUND_TICKS < room ? ROUND_TICKS : room;
      const safesched_time until = workload_earlier(world->next, now + wait);
      passes += until - now;
      board_burn_until(start_of(until, origin));
    } else {
      run_job(world, task, now);
    }
    now += (uint32_t)((board_cycles() - start_of(now, origin)) / TICK_CYCLES);
    if (task != SAFESCHED_IDLE) {
      workload_finish(world, task, workload_due(world, task), now + 1U);
    }
  }
  workload_advance(world, end - 1U, on_release);
}
