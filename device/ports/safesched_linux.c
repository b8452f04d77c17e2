/*
 * The dispatcher's port to Linux threads. Compile it with -D_GNU_SOURCE and -pthread.
 *
 * It keeps its threads on one CPU, asks for SCHED_FIFO, and locks the program's memory so that no
 * job waits for a page. It says on standard error what it was refused, and runs on without it.
 *
 * A worker is parked by the signal SIGRTMIN. So a job must make every call that can take a lock,
 * such as malloc or printf, within a section. Any thread may request a job, within a section too.
 *
 * Linux throttles real-time threads: by default they get 950 ms of each second, and then none for
 * 50 ms, which no shield can cover. Keep the load below that share, or as root write -1 to
 * /proc/sys/kernel/sched_rt_runtime_us. The kernel's own latency must be part of decision_time.
 */
#include <errno.h>
#include <pthread.h>
#include <sched.h>
#include <signal.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/mman.h>
#include <sys/prctl.h>
#include <time.h>

#include "safesched_dispatcher.h"

/* The length of a tick, which may be set longer to play a system in slow motion. */
#ifndef SAFESCHED_PLAYED_NANOSECONDS
#if SAFESCHED_TICK_NANOSECONDS == 0
#error "Give the system a tick."
#endif
#define SAFESCHED_PLAYED_NANOSECONDS SAFESCHED_TICK_NANOSECONDS
#endif

#ifndef SAFESCHED_STACK_BYTES
#define SAFESCHED_STACK_BYTES 262144U
#endif

/* The workers' priority. The dispatcher's is one higher. */
#ifndef SAFESCHED_PRIORITY
#define SAFESCHED_PRIORITY 1
#endif

#define SECOND INT64_C(1000000000)
#define TICK ((int64_t)SAFESCHED_PLAYED_NANOSECONDS)

/* A section holds this lock, and so does the dispatcher while it works. */
static pthread_mutex_t lock;
static pthread_cond_t woken;
static bool wanted = true;
static struct timespec alarm_time;

static int64_t origin;
static pthread_t threads[SAFESCHED_TASKS];
static int turn = SAFESCHED_IDLE;

/* This thread's task plus one, or 0 if it is no worker. */
static __thread int own;
static __thread int depth;

static void check(int error, const char *what) {
  if (error != 0) {
    fprintf(stderr, "error: %s: %s\n", what, strerror(error));
    exit(2);
  }
}

static int64_t nanoseconds(void) {
  struct timespec time;
  clock_gettime(CLOCK_MONOTONIC, &time);
  return time.tv_sec * SECOND + time.tv_nsec;
}

static bool out_of_turn(void) {
  return own > 0 && __atomic_load_n(&turn, __ATOMIC_SEQ_CST) != own - 1;
}

static void mask_parking(int how) {
  sigset_t parking;
  sigemptyset(&parking);
  sigaddset(&parking, SIGRTMIN);
  pthread_sigmask(how, &parking, NULL);
}

/* Waits for this worker's turn. The signal is masked, but for the time of waiting. */
static void park(int signal_number) {
  static __thread volatile sig_atomic_t parked;
  const int saved = errno;
  sigset_t open;
  (void)signal_number;
  if (parked == 0) {
    parked = 1;
    pthread_sigmask(SIG_BLOCK, NULL, &open);
    sigdelset(&open, SIGRTMIN);
    while (out_of_turn()) {
      sigsuspend(&open);
    }
    parked = 0;
  }
  errno = saved;
}

void safesched_enter_section(void) {
  if (depth++ == 0) {
    mask_parking(SIG_BLOCK);
    pthread_mutex_lock(&lock);
    while (out_of_turn()) {
      pthread_mutex_unlock(&lock);
      park(0);
      pthread_mutex_lock(&lock);
    }
  }
}

void safesched_leave_section(void) {
  if (--depth == 0) {
    pthread_mutex_unlock(&lock);
    mask_parking(SIG_UNBLOCK);
  }
}

safesched_time safesched_port_now(void) {
  return (safesched_time)((nanoseconds() - origin) / TICK);
}

void safesched_port_wake(void) {
  safesched_enter_section();
  wanted = true;
  pthread_cond_signal(&woken);
  safesched_leave_section();
  /* Without priorities, a worker that is done must let the dispatcher in. */
  if (own > 0 && depth == 0) {
    sched_yield();
  }
}

void safesched_port_wake_at(safesched_time time) {
  const int64_t now = (nanoseconds() - origin) / TICK;
  const int64_t at = origin + (now + (int32_t)(time - (safesched_time)now)) * TICK;
  alarm_time.tv_sec = (time_t)(at / SECOND);
  alarm_time.tv_nsec = (long)(at % SECOND);
}

void safesched_port_run(int task) {
  const int before = __atomic_exchange_n(&turn, task, __ATOMIC_SEQ_CST);
  if (before != task && before != SAFESCHED_IDLE) {
    pthread_kill(threads[before], SIGRTMIN);
  }
  if (before != task && task != SAFESCHED_IDLE) {
    pthread_kill(threads[task], SIGRTMIN);
  }
}

static void *work(void *task) {
  own = (int)(intptr_t)task + 1;
  park(0);
  mask_parking(SIG_UNBLOCK);
  safesched_worker(own - 1);
  return NULL;
}

static void *dispatch(void *unused) {
  (void)unused;
  prctl(PR_SET_TIMERSLACK, 1UL);
  safesched_enter_section();
  for (;;) {
    if (wanted || pthread_cond_timedwait(&woken, &lock, &alarm_time) != 0 || wanted) {
      wanted = false;
      safesched_dispatch();
    }
  }
  return NULL;
}

/* Starts a thread on a CPU, and returns the error by which it got no real-time priority, or 0. */
static int start_thread(pthread_t *thread, void *(*body)(void *), int task, int cpu, int priority) {
  const struct sched_param real_time = {.sched_priority = priority};
  pthread_attr_t attributes;
  cpu_set_t one;
  CPU_ZERO(&one);
  CPU_SET((size_t)(cpu < 0 ? 0 : cpu), &one);
  pthread_attr_init(&attributes);
  check(pthread_attr_setstacksize(&attributes, SAFESCHED_STACK_BYTES), "sizing a stack");
  check(pthread_create(thread, &attributes, body, (void *)(intptr_t)task), "starting a thread");
  pthread_attr_destroy(&attributes);
  if (pthread_setaffinity_np(*thread, sizeof one, &one) != 0 && body == dispatch) {
    fputs("The threads could not be kept on one CPU, so two jobs may overlap briefly.\n", stderr);
  }
  return pthread_setschedparam(*thread, SCHED_FIFO, &real_time);
}

/* Returns the number in a file, or -1. */
static long setting(const char *path) {
  long value = -1;
  FILE *file = fopen(path, "r");
  if (file != NULL) {
    value = fscanf(file, "%ld", &value) == 1 ? value : -1;
    fclose(file);
  }
  return value;
}

static void explain_throttling(void) {
  const long runtime = setting("/proc/sys/kernel/sched_rt_runtime_us");
  const long period = setting("/proc/sys/kernel/sched_rt_period_us");
  if (runtime >= 0 && runtime < period) {
    fprintf(stderr,
            "Linux stops real-time threads after %ld us of every %ld, so a full load makes hard\n"
            "jobs miss. As root, -1 in /proc/sys/kernel/sched_rt_runtime_us turns that throttling "
            "off.\n",
            runtime, period);
  }
}

void safesched_start(safesched_hook hook, void *context) {
  const int cpu = sched_getcpu();
  struct sigaction parking = {.sa_handler = park, .sa_flags = SA_RESTART};
  pthread_mutexattr_t inheriting;
  pthread_condattr_t monotonic;
  pthread_t dispatcher;
  pthread_mutexattr_init(&inheriting);
  pthread_mutexattr_setprotocol(&inheriting, PTHREAD_PRIO_INHERIT);
  if (pthread_mutex_init(&lock, &inheriting) != 0) {
    check(pthread_mutex_init(&lock, NULL), "making the lock");
  }
  pthread_condattr_init(&monotonic);
  pthread_condattr_setclock(&monotonic, CLOCK_MONOTONIC);
  check(pthread_cond_init(&woken, &monotonic), "making a condition");
  sigemptyset(&parking.sa_mask);
  sigaction(SIGRTMIN, &parking, NULL);

  /* The threads inherit the mask of this section, and the dispatcher waits for its end. */
  safesched_enter_section();
  for (int task = 0; task < SAFESCHED_TASKS; task++) {
    (void)start_thread(&threads[task], work, task, cpu, SAFESCHED_PRIORITY);
  }
  const int refusal = start_thread(&dispatcher, dispatch, 0, cpu, SAFESCHED_PRIORITY + 1);
  if (refusal == 0) {
    fputs("Running under SCHED_FIFO.\n", stderr);
    explain_throttling();
  } else {
    fprintf(stderr,
            "SCHED_FIFO is not permitted (%s), so other programs can cause misses.\n"
            "To have it, run as root or raise the limit that \"ulimit -r\" shows to %d.\n",
            strerror(refusal), SAFESCHED_PRIORITY + 1);
  }
  if (mlockall(MCL_CURRENT | MCL_FUTURE) != 0) {
    fprintf(stderr,
            "Memory could not be locked (%s), so a page fault can cause a miss.\n"
            "To lock it, run as root or raise the limit that \"ulimit -l\" shows.\n",
            strerror(errno));
  }
  origin = nanoseconds();
  safesched_dispatcher_init(hook, context);
  safesched_leave_section();
}
