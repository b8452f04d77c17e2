/* Counts events, misses and measured times. Only safesched.c includes this. */
#ifndef SAFESCHED_COUNTERS_H
#define SAFESCHED_COUNTERS_H

#include "safesched_internal.h"

#include <stddef.h>

static void report(safesched_t *s, safesched_event event, int task) {
  s->events[event]++;
  if (s->hook != NULL) {
    s->hook(s->context, event, task);
  }
}

/* Counts a job that ended with some work, or that was cut off and would have needed more. */
static void measure(safesched_t *s, int task, uint32_t work, bool ended) {
  const uint32_t longest = safesched_tasks[task].computation;
  safesched_bin *bins = s->counters[task].bins;
  uint32_t at = SAFESCHED_BINS;
  if (work - 1U < longest) {
    at = safesched_min((work - 1U) / ((longest - 1U) / SAFESCHED_BINS + 1U), at);
  }
  if (work > bins[at].longest && ended) {
    bins[at].longest = (safesched_span)safesched_min(work, (safesched_span)-1);
  } else if (work >= bins[at].longest && !ended && at < SAFESCHED_BINS) {
    at++;
  }
  uint16_t *count = ended ? &bins[at].ended : &bins[at].cut;
  *count = (uint16_t)(*count + 1U);
  if (*count == UINT16_MAX) {
    for (at = 0; at <= SAFESCHED_BINS; at++) {
      bins[at].ended = (uint16_t)(bins[at].ended - bins[at].ended / 2U);
      bins[at].cut = (uint16_t)(bins[at].cut - bins[at].cut / 2U);
    }
  }
}

static void count_overrun(safesched_t *s, int task) {
  s->counters[task].overruns++;
  report(s, SAFESCHED_OVERRUN, task);
}

static inline void count_miss(safesched_t *s, int task, bool bound) {
  s->counters[task].misses++;
  report(s, SAFESCHED_MISS, task);
  if (bound) {
    report(s, SAFESCHED_HARD_MISS, task);
  }
}

#endif
