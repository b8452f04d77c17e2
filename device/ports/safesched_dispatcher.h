/*
 * Runs your jobs under the scheduler, so that you need not call it yourself. Compile
 * safesched_dispatcher.c and one port with the library, write safesched_run_job, and call
 * safesched_start.
 *
 * Each task has a worker with a stack of its own. A worker that is not chosen is parked where it
 * is, but never within a section. No job is ever deleted: one that was dropped is told to stop when
 * its task next gets the CPU. So a task's computation times must include the time from anywhere in
 * a job to its next look at safesched_stopping, and from there to its return.
 *
 * The dispatcher picks between ticks, so its guarantee needs a system with a decision_time.
 */
#ifndef SAFESCHED_DISPATCHER_H
#define SAFESCHED_DISPATCHER_H

#include "safesched.h"

#ifdef __cplusplus
extern "C" {
#endif

/* Yours to write: does one job of a task, and returns. It must not sleep or wait. */
void safesched_run_job(int task);

#if !SAFESCHED_HAS_POLICY
/* Yours to write: returns your own scheduler's wish. It may call safesched_allows. */
int safesched_own_wish(safesched_t *s, safesched_time now);
#endif

/* The dispatcher releases a task by the clock if it has one period, no jitter and is not sporadic.
 * Call this before the start to release such a task by safesched_request instead. */
void safesched_on_request(int task);

/* Starts the workers, with the system's tick 0 now, and returns. The caller goes on whenever the
 * choice is to idle. The hook may be NULL. */
void safesched_start(safesched_hook hook, void *context);

/* Releases a job of a task that the clock does not. Call it from a handler or within a section. */
void safesched_request(int task);

/* Returns whether the job that calls it was dropped. It should then tidy up and return. */
bool safesched_stopping(int task);

/* A job is neither preempted nor parked between these two, which may nest. Take and give back every
 * lock within a section, and declare the longest as the task's critical_section. */
void safesched_enter_section(void);
void safesched_leave_section(void);

/* The scheduler, for its counters. Copy it within a section. */
const safesched_t *safesched_scheduler(void);

/*
 * A port has safesched_start, the two functions for sections, and these four.
 */

/* Returns the tick that is under way. Handlers call it too. */
safesched_time safesched_port_now(void);

/* Has safesched_dispatch called as soon as no handler and no section runs. Handlers call it too. */
void safesched_port_wake(void);

/* Has it called at the start of a tick, or at once if that has passed. This replaces the last time.
 */
void safesched_port_wake_at(safesched_time time);

/* Gives the CPU to a task's worker, or to none for SAFESCHED_IDLE, and parks the one that had it.
 */
void safesched_port_run(int task);

/*
 * A port calls these three.
 */

/* Once, before the other two. */
void safesched_dispatcher_init(safesched_hook hook, void *context);

/* Reports what has happened, picks, and runs the choice. It must run above every job. */
void safesched_dispatch(void);

/* The body of a task's worker, which never returns. */
void safesched_worker(int task);

#ifdef __cplusplus
}
#endif

#endif
