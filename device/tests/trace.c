/*
 * Plays an exported system in simulated time, and writes every job and decision as 32-bit words for
 * the Java tests to replay. With no policy, the wishes are random, and some name no task at all.
 *
 * Usage: trace SEED DECISIONS FIRST_TICK OVERRUNS_PER_THOUSAND LETS_JOBS_RUN_TO_THEIR_END [DUMP]
 *
 * With a negative number of overruns, only preemptive soft jobs overrun.
 */
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "player.h"
#include "safesched_internal.h"

enum { JOB, DECISION, END };

static safesched_t scheduler;
static uint32_t luck;
static uint32_t overruns_per_thousand;
static bool only_stoppable;
static bool ended;

static void put(uint32_t word) {
  static uint32_t words[4096];
  static size_t count;
  words[count++] = word;
  if (count == sizeof words / sizeof *words || ended) {
    fwrite(words, sizeof *words, count, stdout);
    count = 0;
  }
}

static void on_release(int task, safesched_time time, bool released) {
  const workload_job *job = &world.streams[task].job;
  const uint32_t longest = workload_values[workload_tasks[task].computation.last].ticks;
  const bool stoppable = safesched_tasks[task].preemptive && !safesched_tasks[task].hard;
  const bool overruns =
      workload_random(&luck) % 1000U < overruns_per_thousand && (stoppable || !only_stoppable);
  needs[task] = overruns ? longest + 1U + workload_random(&luck) % longest : job->computation;
  put(JOB);
  put((uint32_t)task);
  put(needs[task]);
  put(job->gap);
  put(job->jitter);
  if (released) {
    safesched_release(&scheduler, task, time);
  }
}

static void on_finish(safesched_time now) {
  safesched_finish(&scheduler, now);
}

static safesched_choice decide(safesched_time now, safesched_time first) {
  put(DECISION);
  put(now - first);
  for (int word = 0; word <= SAFESCHED_TASKS; word += 32) {
    uint32_t bits = 0;
    for (int action = word; action < word + 32 && action <= SAFESCHED_TASKS; action++) {
      const int task = action == SAFESCHED_TASKS ? SAFESCHED_IDLE : action;
      bits |= (safesched_allows(&scheduler, task, now) ? 1U : 0U) << (action - word);
    }
    put(bits);
  }
#if SAFESCHED_HAS_POLICY
  const int wish = SAFESCHED_IDLE;
  const safesched_choice choice = safesched_pick(&scheduler, now);
#else
  const int wish = (int)(workload_random(&luck) % (SAFESCHED_TASKS + 3U)) - 2;
  const safesched_choice choice = safesched_guard(&scheduler, wish, now);
#endif
  put((uint32_t)wish);
  put((uint32_t)choice.task);
  put(choice.until - now);
  return choice;
}

static void write_text(void *file, const char *text) {
  fputs(text, (FILE *)file);
}

static uint32_t number(const char *text) {
  return (uint32_t)strtoul(text, NULL, 10);
}

int main(int count, char **arguments) {
  if (count < 6) {
    return 2;
  }
  const safesched_time first = number(arguments[3]);
  const bool to_its_end = number(arguments[5]) != 0U;
  safesched_time now = first;
  luck = ~number(arguments[1]);
  only_stoppable = arguments[4][0] == '-';
  overruns_per_thousand = number(arguments[4] + (only_stoppable ? 1 : 0));
  workload_init(&world, number(arguments[1]), now);
  memset(&scheduler, 0xa5, sizeof scheduler);
  safesched_init(&scheduler, now);
  for (uint32_t left = number(arguments[2]);; left--) {
    workload_advance(&world, now, on_release);
    const safesched_choice choice = decide(now, first);
    if (left <= 1U || now - first > UINT32_C(0x60000000)) {
      break;
    }
    now = play(choice, now, to_its_end);
  }
  /* The simulator draws a job at its arrival, so it needs those that await release as well. */
  ended = true;
  for (int task = 0; task < SAFESCHED_TASKS; task++) {
    const workload_stream *stream = &world.streams[task];
    put(JOB);
    put((uint32_t)task);
    put(1);
    put(workload_values[workload_tasks[task].gap.first].ticks);
    put(stream->coming_jitter);
  }
  put(END);
  for (int event = 0; event < SAFESCHED_EVENTS; event++) {
    put(scheduler.events[event]);
  }
  for (int task = 0; task < SAFESCHED_TASKS; task++) {
    put(scheduler.counters[task].misses);
  }
  FILE *dump = count > 6 ? fopen(arguments[6], "w") : NULL;
  if (dump != NULL) {
    safesched_dump(&scheduler, write_text, dump);
    fclose(dump);
  }
  return 0;
}
