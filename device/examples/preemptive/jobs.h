/* Drawn jobs for the dispatcher to run, with a score that owes nothing to the library's counters.
 */
#ifndef JOBS_H
#define JOBS_H

#include "safesched_dispatcher.h"
#include "workload.h"

/* Each example writes this: it uses the CPU for some ticks, with the task's sections, and returns
 * false if the job was told to stop. */
bool jobs_burn(int task, uint32_t ticks);

/* Prepares a run that starts at tick 0. At its worst, every job is longest and every gap shortest.
 */
void jobs_init(uint32_t seed, bool at_its_worst);

/* Requests the jobs that the dispatcher's clock does not release, from a handler or within a
 * section. Returns the tick of the next request. */
safesched_time jobs_request(safesched_time now);

/* Returns how many jobs have been scored. */
uint32_t jobs_scored(void);

/* Scores what is overdue, prints the score, and returns the hard misses. Call it within a section.
 */
uint32_t jobs_print(safesched_time now);

#endif
