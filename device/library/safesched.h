/*
 * A scheduler for one CPU, whose hard tasks never miss a deadline.
 *
 * At one instant, report the finish, then the releases, and then pick. Run the choice until a
 * finish, a release or its `until`, whichever is first, and pick again. The library counts the work
 * that each job is given, and drops jobs at their deadlines.
 *
 * A non-preemptive job may run to its end with no pick. Then report the releases that fell within
 * it, with their true times, before its finish.
 *
 * If the system declares interrupts, critical sections or a decision time, SAFESCHED_OVERHEADS
 * is 1. Handlers make no call. A pick may then be late by what was declared, with the releases
 * reported at their true times, and its `now` is the tick in which it starts. Pick as soon as a job
 * has finished, and never without one of the three causes above. ports/safesched_dispatcher.h does
 * all this for you.
 *
 * It uses no heap, recursion, floating point or library function. Calls on one safesched_t must not
 * overlap. safesched_config.h has the system's constants, and the bound of every loop.
 */
#ifndef SAFESCHED_H
#define SAFESCHED_H

#include <stdbool.h>
#include <stdint.h>

#include "safesched_config.h"

#ifdef __cplusplus
extern "C" {
#endif

/* The choice to run nothing. */
#define SAFESCHED_IDLE (-1)

/* Each task's computation times are counted in so many ranges, and its overruns in one more. */
#ifndef SAFESCHED_BINS
#define SAFESCHED_BINS 5U
#endif

/* A time in ticks. It may start anywhere, and wraps. */
typedef uint32_t safesched_time;

typedef struct {
  int task;             /* an index in the order of the system's file, or SAFESCHED_IDLE */
  safesched_time until; /* when to pick again at the latest; always later than now */
} safesched_choice;

/* What is counted in `events` and told to the hook. From SAFESCHED_OVERRUN on, each is a broken
 * assumption, after which the scheduler carries on as described. */
typedef enum {
  /* A job was dropped. Abandon it, unless it is non-preemptive and has begun. Or a job that was put
   * off has finished after its true deadline. */
  SAFESCHED_MISS,
  /* That miss was a hard task's, or broke a guarantee. */
  SAFESCHED_HARD_MISS,
  /* The shield replaced a choice that was not safe. */
  SAFESCHED_OVERRULED,
  /* A job outlasted its longest computation time. If it is soft and preemptive, it is dropped. Any
   * other runs on and is taken to need one more tick, so hard deadlines are at risk. With
   * overheads, only time that cannot have been stolen counts, so a short overrun goes unseen. */
  SAFESCHED_OVERRUN,
  /* A release came before the task's first arrival or its shortest gap, or at a gap that is not
   * listed if SAFESCHED_EXACT_ARRIVALS is 1. It is put off, which protects the other tasks, and is
   * a miss if it ends after its true deadline. More releases in that time are merged with it. */
  SAFESCHED_EARLY_RELEASE,
  /* A release came after the longest inter-arrival time or jitter. It is taken as it is. */
  SAFESCHED_LATE_RELEASE,
  /* A pick came after the last choice had ended. That choice is taken to have gone on, so hard
   * deadlines are at risk. Deciding to idle may take the switch time, if the slack allows that. */
  SAFESCHED_LATE_CALL,
  /* A release of no task or a finish of no job, which is ignored; or a pick for a time before one
   * that was already reported, which is made for that time instead. */
  SAFESCHED_BAD_CALL,
  SAFESCHED_EVENTS
} safesched_event;

/* Called from within the library, so it must be short and must not call back. `task` may be
 * SAFESCHED_IDLE. */
typedef void (*safesched_hook)(void *context, safesched_event event, int task);

/* A range of computation times. A task's counts are halved when one of them is full. */
typedef struct {
  safesched_span longest; /* the longest time of a job that ended in the range */
  uint16_t ended;         /* jobs that ended in it */
  uint16_t cut;           /* jobs that were dropped after they had outlasted the range before */
} safesched_bin;

/* What was seen of one task. The counts wrap. */
typedef struct {
  uint32_t jobs;
  uint32_t misses;
  uint32_t overruns;
  safesched_bin bins[SAFESCHED_BINS + 1U];
} safesched_counters;

/* Private: a task's latest job. */
typedef struct {
  safesched_time due;
  safesched_time next; /* the earliest arrival of the job after it */
  uint32_t work;
  uint32_t history;         /* the latest outcomes: bit 0 is the last, and a set bit is a miss */
  safesched_span put_off;   /* by how much its release was */
  safesched_span postponed; /* by how much the promised one is */
  uint8_t phase;
  bool promised; /* a release was reported, and has not taken effect */
} safesched_job;

typedef struct {
  /* Yours to set, after safesched_init. */
  safesched_hook hook;
  void *context;

  /* Yours to read, and to clear. */
  uint32_t events[SAFESCHED_EVENTS];

  /* Private, but for `counters`. */
  safesched_time now;     /* the latest time that was reported */
  safesched_time until;   /* when the last choice ended, or will */
  safesched_time free_at; /* the end of the last dispatch, or of the time for deciding to idle */
  safesched_time counted; /* the running job's work is counted from here on */
  uint32_t worked;        /* its work so far */
  uint32_t slack;         /* the least slack at the last review */
  uint32_t quiet;         /* the ticks from then until a release that was put off */
#if SAFESCHED_OVERHEADS
  uint32_t earlier; /* the running job's work before `counted` */
  uint32_t spent;   /* the ticks since then that switching and deciding may have taken */
  int forced;       /* the job that may not be interrupted for a decision, or SAFESCHED_IDLE */
  bool recovering;  /* since a hard miss, the CPU has not been free of bound jobs */
#endif
  int running;
  bool dropped; /* the running job has missed, and still holds the CPU */
  bool reviewed;
  uint32_t safe_for[SAFESCHED_TASKS + 1]; /* ticks, or 0 if forbidden; idling is first */
  safesched_job jobs[SAFESCHED_TASKS];

  safesched_counters counters[SAFESCHED_TASKS];
} safesched_t;

/* Starts the system, with `now` as its tick 0. First releases are reported like any others. */
void safesched_init(safesched_t *s, safesched_time now);

/* The running job is done. */
void safesched_finish(safesched_t *s, safesched_time now);

/* The running job is done, and by your own clock took `work` ticks in all, rounded up. A job may
 * begin before its switch time is over, and the library's count is then too short. The counters and
 * the dump take the greater of the two. No choice depends on `work`. */
void safesched_finish_measured(safesched_t *s, safesched_time now, uint32_t work);

/* The running job was done at some moment within the tick that began at `now`. */
void safesched_finish_within(safesched_t *s, safesched_time now);

/* A job of a task can run from `now`. With jitter, its deadline counts from the start of its
 * period, which the library keeps track of. */
void safesched_release(safesched_t *s, int task, safesched_time now);

#if SAFESCHED_HAS_POLICY
/* Returns the policy's choice among the safe ones. The first SAFESCHED_SWITCH_TIME ticks of a job
 * that was not running already count as no work: they pay for the switch, and for this call if the
 * system has no decision time. */
safesched_choice safesched_pick(safesched_t *s, safesched_time now);
#endif

/* Picks for a scheduler of your own. Returns its wish, a task or SAFESCHED_IDLE, if that is safe.
 * If not, it idles if that is safe, and else runs the safe job that is most urgent. */
safesched_choice safesched_guard(safesched_t *s, int wish, safesched_time now);

/* Returns whether safesched_guard would grant a wish. Call it between the releases and the guard.
 * Only the first call at an instant costs more than a look-up. */
bool safesched_allows(safesched_t *s, int wish, safesched_time now);

/* The tasks' names, in UTF-8. */
extern const char *const safesched_names[SAFESCHED_TASKS];

/* Writes the system's file, piece by piece, with the computation times that were measured and with
 * the counters. `safesched import` reads it. It is slow, so dump a copy of a running scheduler. */
void safesched_dump(const safesched_t *s, void (*write)(void *context, const char *text),
                    void *context);

#ifdef __cplusplus
}
#endif

#endif
