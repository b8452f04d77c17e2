/*
 * A soft job's value density: the cost that it is expected to save per tick of CPU, at the best
 * budget of ticks. This is a Gittins index that is cut off at the deadline.
 *
 * A computation time is a few stages, each of which a job outlasts with some chance. Chances are in
 * units of 2^-15, and times in grains, which are 2^-GRAIN_BITS of a tick.
 */
#ifndef SAFESCHED_DENSITY_H
#define SAFESCHED_DENSITY_H

#include "safesched_internal.h"

#define CHANCE_BITS 15
#define CERTAIN (UINT32_C(1) << CHANCE_BITS)

typedef struct {
  safesched_span end;
  uint16_t outlasted;
} stage;

typedef struct {
  uint32_t whole;  /* the grains of a switch and a mean job */
  uint16_t first;  /* its first stage */
  uint16_t cost;   /* the cost of a miss is this, times 2 to the power of... */
  uint8_t octaves; /* ...this, in a unit that all tasks share */
  bool hard;       /* as in safesched_tasks, but here the compiler can see it */
} valued_task;

#include "safesched_policy_config.h"

/* The fraction saving * 2^octaves / grains. With no grains, the job has no chance to finish. */
typedef struct {
  uint32_t saving;
  uint32_t grains;
  uint32_t octaves;
} density;

static inline bool denser(const density *a, const density *b) {
  const uint64_t left = (uint64_t)a->saving * b->grains;
  const uint64_t right = (uint64_t)b->saving * a->grains;
  if (a->octaves >= b->octaves) {
    return left > right >> (a->octaves - b->octaves);
  }
  return left > 0U && (left - 1U) >> (b->octaves - a->octaves) >= right;
}

/* Returns the stage that a job is in. */
static inline const stage *stage_of(const safesched_t *s, int task) {
  const stage *at = &stages[valued[task].first];
  const uint32_t work = safesched_work(s, task);
  while (at->end <= work) {
    at++;
  }
  return at;
}

static inline density density_of(const safesched_t *s, int task) {
  const uint32_t switching = safesched_switching(s, task);
  uint32_t reached = safesched_work(s, task);
  const uint32_t reach = reached + safesched_time_left(s, task);
  uint32_t unfinished = CERTAIN;
  uint32_t used = switching << GRAIN_BITS;
  density best = {0, 0, valued[task].octaves};
  for (const stage *at = stage_of(s, task);
       reached < safesched_tasks[task].computation && at->end + switching <= reach; at++) {
    if (safesched_preemptive(task)) {
      used +=
          (uint32_t)(((uint64_t)unfinished * ((at->end - reached) << GRAIN_BITS)) >> CHANCE_BITS);
    } else {
      used = valued[task].whole; /* It has no budget: it takes its whole time, met or not. */
    }
    reached = at->end;
    unfinished = (unfinished * at->outlasted + CERTAIN / 2U) >> CHANCE_BITS;
    const density own = {valued[task].cost * (CERTAIN - unfinished), used, best.octaves};
    if (best.grains == 0U || !safesched_preemptive(task) || denser(&own, &best)) {
      best = own;
    }
  }
  return best;
}

/* Returns the ticks until running a job tells something new. */
static inline uint32_t until_outcome(const safesched_t *s, int task) {
  if (!SAFESCHED_ANY_PREEMPTIVE || task == SAFESCHED_IDLE) {
    return SAFESCHED_FOREVER;
  }
  return stage_of(s, task)->end - safesched_work(s, task);
}

/* Returns the densest safe soft job that can finish, or else the safe hard job that is due first.
 * A job that cannot finish runs only if nothing else is safe. */
static inline int densest(const safesched_t *s) {
  int soft = SAFESCHED_IDLE;
  int hard = SAFESCHED_IDLE;
  density top = {0, 0, 0};
#if SAFESCHED_TASKS <= 8 /* each copy of a soft task's part takes some 400 bytes */
  SAFESCHED_UNROLL
#endif
  for (int task = 0; task < SAFESCHED_TASKS; task++) {
    if (!safesched_safe(s, task)) {
      continue;
    }
    if (!valued[task].hard) {
      const density own = density_of(s, task);
      if (own.grains > 0U && (soft == SAFESCHED_IDLE || denser(&own, &top))) {
        top = own;
        soft = task;
      }
    } else if (hard == SAFESCHED_IDLE ||
               safesched_time_left(s, task) < safesched_time_left(s, hard)) {
      hard = task;
    }
  }
  return soft != SAFESCHED_IDLE ? soft : hard != SAFESCHED_IDLE ? hard : safesched_fallback(s);
}

#endif
