/*
 * Stands in for the world: it draws the jobs of the exported system, and keeps its own score of
 * them. The jobs depend on the seed alone, so two schedulers can be compared on the same ones.
 */
#ifndef WORKLOAD_H
#define WORKLOAD_H

#include "safesched.h"

/* A possible time, and the greatest draw out of 2^32 that gives it. */
typedef struct {
  uint32_t ticks;
  uint32_t up_to;
} workload_value;

/* A distribution, as a range of workload_values. */
typedef struct {
  uint32_t first;
  uint32_t last;
} workload_times;

typedef struct {
  workload_times computation;
  workload_times gap;
  workload_times jitter;
  uint32_t deadline;
  uint32_t first_arrival;
  uint32_t window;    /* K of its guarantee, or 1 */
  uint32_t tolerance; /* the most misses in a window that are no hard miss */
  uint32_t weight;    /* for aged-priority and inav */
  uint32_t expected;  /* its mean computation time, for first-fit */
  bool hard;
  bool preemptive;
  double cost;
  uint32_t section;
  bool sporadic;
} workload_task;

/* An interrupt at its worst, in millionths of a tick. */
typedef struct {
  uint64_t computation;
  uint64_t gap;
  uint32_t burst;
} workload_interrupt;

#include "workload_config.h"

extern const workload_value workload_values[];
extern const workload_task workload_tasks[SAFESCHED_TASKS];
extern const int workload_by_priority[SAFESCHED_TASKS];

/* The last has a burst of 0, and is none. */
extern const workload_interrupt workload_interrupts[];

typedef struct {
  safesched_time arrival;
  uint32_t jitter; /* with its deadline or more, it is never released */
  uint32_t computation;
  uint32_t gap;
  bool met;
} workload_job;

typedef struct {
  safesched_time release; /* of the coming job */
  uint32_t coming_jitter;
  uint32_t random;
  workload_job job; /* the latest */
  bool started;
  uint32_t history;
  uint32_t jobs; /* those before the latest, which are scored */
  uint32_t misses;
} workload_stream;

typedef struct {
  safesched_time next; /* the first coming release */
  uint32_t jobs;
  uint32_t hard_misses;
  workload_stream streams[SAFESCHED_TASKS];
} workload;

/* Is told each new job. `released` is false for one that its deadline overtook. */
typedef void (*workload_listener)(int task, safesched_time time, bool released);

static inline bool workload_reached(safesched_time now, safesched_time time) {
  return (safesched_time)(now - time) < UINT32_C(0x80000000);
}

static inline safesched_time workload_earlier(safesched_time a, safesched_time b) {
  return workload_reached(a, b) ? b : a;
}

static inline safesched_time workload_due(const workload *world, int task) {
  return world->streams[task].job.arrival + workload_tasks[task].deadline;
}

/* Returns the next number of a generator. */
uint32_t workload_random(uint32_t *state);

/* Returns a time from a distribution. */
uint32_t workload_draw(const workload_times *times, uint32_t *random);

/* Scores a task's next job in its stream, and returns whether that is a hard miss. */
bool workload_score(workload_stream *stream, int task, bool met);

void workload_init(workload *world, uint32_t seed, safesched_time now);

/* Makes the releases up to a time, task by task. */
void workload_advance(workload *world, safesched_time now, workload_listener listener);

/* Scores the finish of a job that was due at some time. */
void workload_finish(workload *world, int task, safesched_time due, safesched_time now);

/* Returns the cost of the misses so far. */
double workload_cost(const workload *world);

/* Prints a task's name in a column, with nothing that could drive a terminal. */
void workload_print_name(int task);

#endif
