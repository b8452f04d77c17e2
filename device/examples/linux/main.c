/* The system's jobs under the dispatcher, on Linux threads. It raises no interrupts of its own. */
#include <stdio.h>
#include <stdlib.h>
#include <time.h>

#include "jobs.h"

#define SECOND INT64_C(1000000000)
#define TICK ((int64_t)SAFESCHED_PLAYED_NANOSECONDS)

static int64_t cpu_time(void) {
  struct timespec time;
  clock_gettime(CLOCK_THREAD_CPUTIME_ID, &time);
  return time.tv_sec * SECOND + time.tv_nsec;
}

static bool burn_until(int task, int64_t end) {
  while (!safesched_stopping(task)) {
    if (cpu_time() >= end) {
      return true;
    }
  }
  return false;
}

/* Part of a job's time goes to waking threads, so it has less than all of it to work. */
static int64_t time_of(uint32_t ticks) {
  return ticks * (TICK * 9 / 10) - TICK / 4;
}

bool jobs_burn(int task, uint32_t ticks) {
  const int64_t start = cpu_time();
  const uint32_t section = workload_tasks[task].section;
  if (section > 0U) {
    safesched_enter_section();
    (void)burn_until(task, start + time_of(section < ticks ? section : ticks));
    safesched_leave_section();
  }
  return burn_until(task, start + time_of(ticks));
}

int main(void) {
  const safesched_time end = (safesched_time)(SECONDS * SECOND / TICK);
  printf("A tick lasts %g ms.\n\n", (double)TICK / 1e6);
  jobs_init(1, false);
  safesched_start(NULL, NULL);
  for (safesched_time now = 0; now < end; now = safesched_port_now()) {
    safesched_enter_section();
    const uint32_t ticks = workload_earlier(jobs_request(safesched_port_now()), end) - now;
    safesched_leave_section();
    const int64_t wait = ticks > 1U ? (ticks - 1U) * TICK : TICK / 8;
    const struct timespec pause = {(time_t)(wait / SECOND), (long)(wait % SECOND)};
    nanosleep(&pause, NULL);
  }
  safesched_enter_section();
  (void)jobs_print(safesched_port_now());
  puts("An overrun or a late call voids the guarantee, and Linux gives no bound on either.");
  exit(EXIT_SUCCESS);
}
