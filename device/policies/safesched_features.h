/*
 * Describes a choice by numbers from -1 to 1, in units of 2^-8. They are those of the Java class
 * JobFeatures, in its order, but for one: the export has worked the constant feature 28 into the
 * biases, and the last takes its place. Idling is a job of no value that lasts until the next
 * release.
 */
#ifndef SAFESCHED_FEATURES_H
#define SAFESCHED_FEATURES_H

#include "safesched_outlook.h"

#include <stddef.h>

#define ONE INT32_C(256)

/* A choice, as a job. */
typedef struct {
  prospect job;
  progress where;
  int32_t left; /* until its deadline */
  int32_t step; /* to the end of its stage */
} candidate;

/* Returns x / (|x| + unit): about x / unit near 0, and never beyond 1. */
static inline int16_t ratio(int32_t x, int32_t unit) {
  const int32_t whole = (x < 0 ? -x : x) + unit;
  if (SMALL_TIMES || whole < INT32_MAX / ONE) {
    return (int16_t)(x * ONE / whole);
  }
  return (int16_t)(x / (whole / ONE));
}

static inline int16_t clamped(int32_t x) {
  return (int16_t)greater(-ONE, lesser(x, ONE));
}

static inline int16_t from_chance(int32_t chance) {
  return (int16_t)(chance / (CERTAIN / ONE));
}

static inline int16_t share_of(int32_t part, int32_t rest) {
  const int32_t shift = greater(top_bit((uint32_t)(part + rest) | 1U) - 19, 0);
  return (int16_t)((part >> shift) * ONE / (((part + rest) >> shift) | 1));
}

/* Returns the ticks after which a choice to idle is made again: when a release may be next, or a
 * ready job must start to keep its chance. */
static inline int32_t idle_for(const safesched_t *s) {
  int32_t ticks = (int32_t)SAFESCHED_FOREVER;
  for (int task = 0; task < SAFESCHED_TASKS; task++) {
    const safesched_job *job = &s->jobs[task];
    if (SAFESCHED_ANY_JITTER && job->phase == SAFESCHED_WAITING) {
      ticks =
          lesser(ticks, stage_after(profiles[task].jitter, age_of(s, task))->end - age_of(s, task));
    } else if (SAFESCHED_MOST_GAPS > 8 && job->phase != SAFESCHED_UNBORN) {
      ticks =
          lesser(ticks, stage_after(profiles[task].gap, age_of(s, task))->end - age_of(s, task));
    } else {
      ticks = lesser(ticks, (int32_t)(job->next - s->now));
    }
    if (job->phase == SAFESCHED_READY) {
      const int32_t work = (int32_t)safesched_work(s, task);
      const int32_t budget =
          work + (int32_t)safesched_time_left(s, task) - (int32_t)SAFESCHED_SWITCH_TIME;
      for (const stage *at = stage_after(profiles[task].computation, work); at->end < budget;
           at++) {
        ticks = lesser(ticks, budget - at->end);
        if (at->last) {
          break;
        }
      }
    }
  }
  return greater(ticks, 1);
}

static inline void describe_times(const outlook *list, const candidate *own, int32_t level,
                                  int16_t *out) {
  const int32_t mean = own->job.mean;
  int above = 0;
  while (falling_levels[above] > level) {
    above++;
  }
  out[1] = clamped(level * ONE / (3 * OCTAVE));
  out[2] = spare_above[above];
  out[3] = ratio(own->left - own->step, mean);
  out[4] = ratio(own->left - own->job.most, mean);
  out[5] = ratio(own->job.most - mean, mean);
  out[6] = clamped(log_ratio((uint32_t)own->left, TYPICAL_DEADLINE, 0) * ONE / (4 * OCTAVE));
  out[7] = clamped(log_ratio((uint32_t)mean, TYPICAL_JOB, 0) * ONE / (4 * OCTAVE));
  out[8] = ratio(list->soonest - own->step, mean);
  out[9] = ratio(list->bound_slack - own->step, mean);
  out[10] = ratio(own->left - mean, 2 * TYPICAL_JOB);
  out[29] = ratio(list->ready - 3, 4);
}

static inline void describe_room(const room *space, const candidate *own, int16_t *out) {
  const int32_t mean = own->job.mean;
  const int32_t half = (own->left + 1) / 2;
  out[11] = ratio(space->before.strong - own->step, mean);
  out[12] = ratio(space->before.denser - mean, mean);
  out[13] = ratio(space->before.peers - mean, mean);
  out[14] = ratio(space->after.strong - own->job.most, mean);
  out[15] = ratio(space->after.denser - mean, mean);
  out[16] = ratio(space->after.peers - mean, 2 * mean);
  out[17] = ratio(space->own.denser - mean, mean);
  out[18] = ratio(space->own.denser - mean - space->overlap, mean);
  out[19] = ratio(space->own.peers - mean, mean);
  out[20] = ratio(space->denser_waiting, half);
  out[21] = ratio(own->left - space->own.denser + space->overlap, own->left);
  out[22] = ratio(space->own.denser - space->own.peers, half);
  out[23] = ratio(space->first_denser - mean, mean);
  out[24] = (int16_t)(ONE / (1 + space->earlier_jobs));
  out[25] = (int16_t)(ONE / (1 + space->denser_jobs));
}

/* Returns how many jobs in a row may miss after a history, before one is bound. */
static inline int32_t allowance(int task, uint32_t history) {
  int32_t misses = 0;
  for (uint32_t past = history; !safesched_binds(task, past) && misses < 32; misses++) {
    past = safesched_after(task, past, true);
  }
  return misses;
}

/* Its chances to finish, and what switches and guarantees add. */
static inline void describe_job(const safesched_t *s, int task, const candidate *own,
                                const room *space, int16_t *out) {
  out[30] = from_chance(own->job.chance);
  out[31] = from_chance(chance_within(own->where, own->step));
  out[32] = from_chance(chance_within(own->where, space->after.denser));
  out[33] = from_chance(own->job.chance - chance_within(own->where, own->left - TYPICAL_JOB));
  out[34] = safesched_preemptive(task) ? 0 : ONE;
  out[35] = ratio(in_grains((int32_t)SAFESCHED_SWITCH_TIME), (own->job.mean + 1) / 2);
  if (safesched_switching(s, task) != SAFESCHED_SWITCH_TIME) {
    out[36] = (int16_t)((ONE + out[35]) / 2);
  }
  if (SAFESCHED_ANY_GUARANTEE && safesched_tasks[task].tolerance < safesched_tasks[task].window &&
      !safesched_tasks[task].hard) {
    const uint32_t history = s->jobs[task].history;
    const int32_t after_miss = allowance(task, safesched_after(task, history, true));
    out[37] = (int16_t)(ONE / (1 + after_miss));
    out[38] = ratio(allowance(task, safesched_after(task, history, false)) - after_miss, 1);
  }
}

/* Describes a ready job by its entry in the list, or idling by a null pointer. */
static inline void describe(const safesched_t *s, const outlook *list, const entry *listed,
                            int32_t idle_ticks, int16_t *out) {
  const int task = listed != NULL ? listed->slot / SLOTS : 0;
  const entry *place = listed;
  const bool bound = listed != NULL && listed->level == BOUND;
  const int32_t level = listed != NULL && !bound ? listed->level : 0;
  candidate own;
  own.left = listed != NULL ? listed->due : greater(list->soonest, 1);
  if (listed != NULL) {
    own.where = progress_of(s, task);
    own.job = assess(task, own.where, own.left);
    own.step = in_grains(own.where.at->end - own.where.credit);
  } else {
    own.job.mean = own.left;
    own.job.most = own.left;
    own.step = lesser(own.left, in_grains(idle_ticks));
    for (place = list->jobs; place < list->end && place->due <= own.left;) {
      place++;
    }
  }
  const bool blocks = listed != NULL && !safesched_preemptive(task);
  const int32_t taken[2] = {blocks ? own.job.mean : lesser(own.step, list->soonest),
                            blocks ? own.job.most : own.job.mean};
  const int32_t worth = own.job.mean + (listed != NULL ? profiles[task].worth : 0);
  int32_t harm[2];
  room space;
  measure_before(list, place, level, own.left, &space);
  measure_after(list, listed != NULL ? place + 1 : place, level, own.left, &space);
  measure_harm(s, list, listed, taken, harm);
  out[0] = bound ? ONE : 0;
  describe_times(list, &own, level, out);
  describe_room(&space, &own, out);
  out[26] = share_of(harm[0], worth / 2);
  out[27] = share_of(harm[1], worth);
  out[36] = out[37] = out[38] = 0;
  out[28] = listed != NULL ? 0 : ONE;
  if (listed != NULL) {
    describe_job(s, task, &own, &space, out);
  } else {
    out[30] = out[31] = out[32] = out[33] = out[34] = out[35] = 0;
  }
}

#endif
