#include "workload.h"

#include <stdio.h>

#define NAME_WIDTH 20

uint32_t workload_random(uint32_t *state) {
  /* A counter, and the finaliser of MurmurHash3. */
  *state += UINT32_C(0x9e3779b9);
  uint32_t bits = *state;
  bits = (bits ^ (bits >> 16)) * UINT32_C(0x85ebca6b);
  bits = (bits ^ (bits >> 13)) * UINT32_C(0xc2b2ae35);
  return bits ^ (bits >> 16);
}

uint32_t workload_draw(const workload_times *times, uint32_t *random) {
  uint32_t low = times->first;
  uint32_t high = times->last;
  const uint32_t bits = low < high ? workload_random(random) : 0U;
  while (low < high) {
    const uint32_t middle = (low + high) / 2U;
    if (bits <= workload_values[middle].up_to) {
      high = middle;
    } else {
      low = middle + 1U;
    }
  }
  return workload_values[low].ticks;
}

static void plan(workload_stream *stream, const workload_task *task) {
  const uint32_t jitter = workload_draw(&task->jitter, &stream->random);
  stream->coming_jitter = jitter;
  stream->release =
      stream->job.arrival + stream->job.gap + (jitter < task->deadline ? jitter : task->deadline);
}

void workload_init(workload *world, uint32_t seed, safesched_time now) {
  static const workload_stream fresh;
  world->next = now;
  world->jobs = 0;
  world->hard_misses = 0;
  for (int task = 0; task < SAFESCHED_TASKS; task++) {
    workload_stream *stream = &world->streams[task];
    *stream = fresh;
    stream->random = workload_random(&seed);
    stream->job.arrival = now;
    stream->job.gap = workload_tasks[task].first_arrival;
    plan(stream, &workload_tasks[task]);
  }
}

bool workload_score(workload_stream *stream, int task, bool met) {
  uint32_t misses = 0;
  stream->jobs++;
  stream->history = (stream->history << 1) | (met ? 0U : 1U);
  for (uint32_t k = 0; !met && k < workload_tasks[task].window; k++) {
    misses += (stream->history >> k) & 1U;
  }
  stream->misses += met ? 0U : 1U;
  return misses > workload_tasks[task].tolerance;
}

static void renew(workload *world, int index, workload_listener listener) {
  const workload_task *task = &workload_tasks[index];
  workload_stream *stream = &world->streams[index];
  const safesched_time time = stream->release;
  if (stream->started) {
    world->jobs++;
    world->hard_misses += workload_score(stream, index, stream->job.met) ? 1U : 0U;
  }
  stream->started = true;
  stream->job.arrival += stream->job.gap;
  stream->job.jitter = stream->coming_jitter;
  stream->job.computation = workload_draw(&task->computation, &stream->random);
  stream->job.gap = workload_draw(&task->gap, &stream->random);
  stream->job.met = false;
  plan(stream, task);
  listener(index, time, stream->job.jitter < task->deadline);
}

void workload_advance(workload *world, safesched_time now, workload_listener listener) {
  if (!workload_reached(now, world->next)) {
    return;
  }
  uint32_t wait = UINT32_MAX;
  for (int task = 0; task < SAFESCHED_TASKS; task++) {
    while (workload_reached(now, world->streams[task].release)) {
      renew(world, task, listener);
    }
    const uint32_t own = world->streams[task].release - now;
    wait = own < wait ? own : wait;
  }
  world->next = now + wait;
}

void workload_finish(workload *world, int task, safesched_time due, safesched_time now) {
  if (workload_reached(due, now)) {
    world->streams[task].job.met = true;
  }
}

double workload_cost(const workload *world) {
  double cost = 0;
  for (int task = 0; task < SAFESCHED_TASKS; task++) {
    cost += workload_tasks[task].cost * world->streams[task].misses;
  }
  return cost;
}

void workload_print_name(int task) {
  int width = 0;
  for (const char *at = safesched_names[task]; *at != '\0'; at++) {
    const unsigned char byte = (unsigned char)*at;
    putchar(byte < ' ' || byte == 0x7fU ? '?' : byte);
    width += (byte & 0xc0U) == 0x80U ? 0 : 1;
  }
  printf("%*s", width < NAME_WIDTH ? NAME_WIDTH - width : 0, "");
}
