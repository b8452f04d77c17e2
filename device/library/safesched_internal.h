/* What the library's files share. Times are unsigned throughout, so no sum can be undefined. */
#ifndef SAFESCHED_INTERNAL_H
#define SAFESCHED_INTERNAL_H

#include "safesched.h"

/* The longest choice. It keeps any two times that are compared within half a turn of the clock. */
#define SAFESCHED_FOREVER UINT32_C(0x20000000)

/* Stands before a loop over a few tasks. Unrolled, it has each task's constants in its code, which
 * saves about half of its work. A build for size keeps the loop. */
#if SAFESCHED_TASKS <= 16 && defined(__GNUC__) && __GNUC__ >= 8 && !defined(__OPTIMIZE_SIZE__)
#define SAFESCHED_UNROLL _Pragma("GCC unroll 17")
#else
#define SAFESCHED_UNROLL
#endif

/* The phases of a task's latest job. */
enum {
  SAFESCHED_UNBORN,  /* the first has yet to arrive */
  SAFESCHED_OVER,    /* it has finished, or was dropped */
  SAFESCHED_LAPSED,  /* it was dropped before its release */
  SAFESCHED_WAITING, /* it has arrived, and awaits its release */
  SAFESCHED_READY
};

/* A task at its worst, in ticks. It is critical if it is hard or has a guarantee. */
typedef struct {
  safesched_span computation; /* the longest */
  safesched_span deadline;
  safesched_span charge; /* what a critical job counts for until it is released */
  safesched_span first_arrival;
  safesched_span first_gap; /* its inter-arrival times in safesched_gaps, rising */
  safesched_span last_gap;
  uint8_t window;    /* K of its guarantee, or 1 */
  uint8_t tolerance; /* the misses that it may have in a window: 0 if it is hard, 1 if plain soft */
  bool hard : 1;
  bool preemptive : 1;
  bool sliced : 1;   /* the charges of more urgent jobs pay for resuming its jobs */
  bool any_gap : 1;  /* any gap from its shortest up is expected */
  bool sporadic : 1; /* no gap is too long */
} safesched_task;

extern const safesched_task safesched_tasks[SAFESCHED_TASKS];
extern const safesched_span safesched_gaps[SAFESCHED_GAPS];

/* Each task's least and most jitter. */
extern const safesched_span safesched_jitters[SAFESCHED_ANY_JITTER ? SAFESCHED_TASKS : 1][2];

/* The critical tasks, and one more entry, since C has no empty array. */
extern const uint16_t safesched_critical[SAFESCHED_CRITICAL + 1];

/* The system's file in pieces. A null pointer stands for each task's computation times, and for the
 * end of its line. */
extern const char *const safesched_file[SAFESCHED_FILE_PIECES];

/* Fills in `safe_for` and `slack`, for a state in which the CPU is not held. */
void safesched_shield(safesched_t *s);

/* What a policy wants, and the most ticks for which it does. It need not be safe, or even valid. */
typedef struct {
  int task;
  uint32_t hold;
} safesched_wish;

safesched_wish safesched_policy(const safesched_t *s);

/* Returns the safe choice that stands in for one that is not. */
int safesched_fallback(const safesched_t *s);

static inline bool safesched_reached(safesched_time now, safesched_time time) {
  return (safesched_time)(now - time) < UINT32_C(0x80000000);
}

static inline uint32_t safesched_min(uint32_t a, uint32_t b) {
  return a < b ? a : b;
}

static inline uint32_t safesched_max(uint32_t a, uint32_t b) {
  return a > b ? a : b;
}

static inline bool safesched_preemptive(int task) {
  return SAFESCHED_ANY_PREEMPTIVE && (SAFESCHED_ALL_PREEMPTIVE || safesched_tasks[task].preemptive);
}

/* Returns whether the job that follows a history is bound: its miss would be a hard miss. */
static inline bool safesched_binds(int task, uint32_t history) {
  uint32_t misses = 0;
  if (SAFESCHED_ANY_GUARANTEE && safesched_tasks[task].window > 1U) {
    /* The set bits are summed in pairs, in fours, and in bytes. */
    misses = history - ((history >> 1) & UINT32_C(0x55555555));
    misses = (misses & UINT32_C(0x33333333)) + ((misses >> 2) & UINT32_C(0x33333333));
    misses = (((misses + (misses >> 4)) & UINT32_C(0x0f0f0f0f)) * UINT32_C(0x01010101)) >> 24;
  }
  return misses >= safesched_tasks[task].tolerance;
}

/* Returns a history with one more outcome. */
static inline uint32_t safesched_after(int task, uint32_t history, bool missed) {
  const uint32_t kept = (UINT32_C(1) << (safesched_tasks[task].window - 1U)) - 1U;
  return SAFESCHED_ANY_GUARANTEE ? ((history << 1) | (missed ? 1U : 0U)) & kept : 0U;
}

static inline bool safesched_bound(const safesched_t *s, int task) {
  return safesched_binds(task, s->jobs[task].history);
}

/* Returns whether the last review allows a task, or SAFESCHED_IDLE. */
static inline bool safesched_safe(const safesched_t *s, int task) {
  return s->safe_for[task + 1] > 0U;
}

static inline safesched_time safesched_arrival(const safesched_t *s, int task) {
  return s->jobs[task].due - safesched_tasks[task].deadline;
}

static inline uint32_t safesched_time_left(const safesched_t *s, int task) {
  return s->jobs[task].due - s->now;
}

/* Returns a job's work. One that overruns is seen as a tick from its end. */
static inline uint32_t safesched_work(const safesched_t *s, int task) {
  const uint32_t most = safesched_tasks[task].computation - 1U;
  return SAFESCHED_ANY_PREEMPTIVE ? safesched_min(s->jobs[task].work, most) : 0U;
}

/* Returns the most work that a job may still need. */
static inline uint32_t safesched_remaining(const safesched_t *s, int task) {
  return safesched_tasks[task].computation - safesched_work(s, task);
}

/* Returns the ticks of switching that come before a job's next work. */
static inline uint32_t safesched_switching(const safesched_t *s, int task) {
  return SAFESCHED_ANY_PREEMPTIVE && task == s->running ? 0U : SAFESCHED_SWITCH_TIME;
}

#if SAFESCHED_OVERHEADS
/* Handlers make no call, so a job is credited only with the work that it surely had. The worst case
 * is taken once for the whole stretch since the job was switched to. */
static inline void safesched_credit(safesched_t *s, safesched_time now) {
  const uint64_t share = (uint64_t)(now - s->counted) * SAFESCHED_JOB_RATE;
  const uint32_t left =
      share > SAFESCHED_JOB_LOSS ? (uint32_t)((share - SAFESCHED_JOB_LOSS) >> 16) : 0U;
  s->worked = safesched_max(s->worked, s->earlier + left - safesched_min(left, s->spent));
}

/* Returns the ticks from now until the running job has surely had some work in all. */
static inline uint32_t safesched_time_for(const safesched_t *s, uint32_t work) {
  const uint32_t more = work - safesched_min(work, s->earlier) + s->spent;
  const uint64_t span =
      ((uint64_t)more * SAFESCHED_JOB_STRETCH + SAFESCHED_JOB_DELAY + 0xffffU) >> 16;
  const uint32_t passed = s->now - s->counted;
  const uint64_t wait = span > passed ? span - passed : SAFESCHED_DECISION_TIME + 1U;
  return wait < SAFESCHED_FOREVER ? (uint32_t)wait : SAFESCHED_FOREVER;
}
#else
/* Credits the running job with every tick up to a time. */
static inline void safesched_credit(safesched_t *s, safesched_time now) {
  s->worked += now - s->counted;
  s->counted = now;
}
#endif

#endif
