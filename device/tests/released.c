/* A program written against the released header. It uses every public name with its exact type,
 * plays a fixed run, and prints what it saw. Never edit it to make it compile. */
#include "safesched.h"

#include <stdio.h>

static void (*const init)(safesched_t *, safesched_time) = safesched_init;
static void (*const finish)(safesched_t *, safesched_time) = safesched_finish;
static void (*const release)(safesched_t *, int, safesched_time) = safesched_release;
static safesched_choice (*const pick)(safesched_t *, safesched_time) = safesched_pick;
static safesched_choice (*const guard)(safesched_t *, int, safesched_time) = safesched_guard;
static bool (*const allows)(safesched_t *, int, safesched_time) = safesched_allows;
static void (*const dump)(const safesched_t *, void (*)(void *, const char *),
                          void *) = safesched_dump;

static void on_event(void *context, safesched_event event, int task) {
  fprintf((FILE *)context, "event %d of task %d\n", (int)event, task);
}

static void write_text(void *context, const char *text) {
  fputs(text, (FILE *)context);
}

static void show(const char *label, safesched_choice choice) {
  printf("%s: task %d until %lu\n", label, choice.task, (unsigned long)choice.until);
}

int main(void) {
  static safesched_t s;
  const safesched_hook hook = on_event;
  printf("events %d %d %d %d %d %d %d %d\n", SAFESCHED_MISS, SAFESCHED_HARD_MISS,
         SAFESCHED_OVERRULED, SAFESCHED_OVERRUN, SAFESCHED_EARLY_RELEASE, SAFESCHED_LATE_RELEASE,
         SAFESCHED_LATE_CALL, SAFESCHED_BAD_CALL);
  printf("constants %d %d %d %u %lu %lu\n", SAFESCHED_TASKS, SAFESCHED_IDLE, SAFESCHED_HAS_POLICY,
         SAFESCHED_BINS, (unsigned long)SAFESCHED_TICK_NANOSECONDS,
         (unsigned long)SAFESCHED_SWITCH_TIME);
  printf("names %s %s\n", safesched_names[SAFESCHED_TASK_CONTROL],
         safesched_names[SAFESCHED_TASK_SENSOR]);

  init(&s, 0);
  s.hook = hook;
  s.context = stdout;
  release(&s, SAFESCHED_TASK_CONTROL, 0);
  release(&s, SAFESCHED_TASK_VIDEO, 0);
  release(&s, SAFESCHED_TASK_LOG, 0);
  printf("allows %d %d\n", allows(&s, SAFESCHED_TASK_LOG, 0), allows(&s, SAFESCHED_TASK_SENSOR, 0));
  show("pick", pick(&s, 0));
  finish(&s, 2);
  show("guard", guard(&s, SAFESCHED_TASK_SENSOR, 2));
  release(&s, SAFESCHED_TASKS, 2);

  const safesched_counters *counted = &s.counters[SAFESCHED_TASK_CONTROL];
  const safesched_bin *bin = &counted->bins[0];
  const safesched_span longest = bin->longest;
  printf("counters %lu %lu %lu, bin %u %u %u, bad calls %lu, kinds %d\n",
         (unsigned long)counted->jobs, (unsigned long)counted->misses,
         (unsigned long)counted->overruns, (unsigned)longest, (unsigned)bin->ended,
         (unsigned)bin->cut, (unsigned long)s.events[SAFESCHED_BAD_CALL],
         SAFESCHED_EVENTS > SAFESCHED_BAD_CALL);
  dump(&s, write_text, stderr);
  return 0;
}
