/* The loop that safesched.h asks of its caller. Each shared word has one writer, so it needs no
 * lock. */
#include "safesched_dispatcher.h"

#include "safesched_internal.h"

typedef struct {
  /* Written by the dispatcher. Jobs are numbered as they are given to the worker. */
  volatile uint32_t given;
  volatile uint32_t reported;
  safesched_time due;  /* of the job that was given */
  safesched_time next; /* the next release by the clock */
  bool on_request;

  /* Written by the worker. */
  volatile uint32_t begun;
  volatile uint32_t ended;
  volatile safesched_time ended_at;

  /* Written by whoever requests jobs. */
  volatile uint32_t requested;
  volatile safesched_time requested_at;
} worker;

static safesched_t scheduler;
static worker workers[SAFESCHED_TASKS];
static safesched_choice choice;

const safesched_t *safesched_scheduler(void) {
  return &scheduler;
}

void safesched_on_request(int task) {
  workers[task].on_request = true;
}

void safesched_dispatcher_init(safesched_hook hook, void *context) {
  const safesched_time now = safesched_port_now();
  safesched_init(&scheduler, now);
  scheduler.hook = hook;
  scheduler.context = context;
  for (int task = 0; task < SAFESCHED_TASKS; task++) {
    const safesched_task *declared = &safesched_tasks[task];
    const bool jitters =
        SAFESCHED_ANY_JITTER && safesched_jitters[SAFESCHED_ANY_JITTER ? task : 0][1] > 0U;
    if (jitters || declared->sporadic || declared->first_gap != declared->last_gap) {
      workers[task].on_request = true;
    }
    workers[task].next = now + declared->first_arrival;
  }
  choice.task = SAFESCHED_IDLE;
  choice.until = now;
}

void safesched_request(int task) {
  worker *its = &workers[task];
  if (its->requested == its->reported) {
    its->requested_at = safesched_port_now();
  }
  its->requested++;
  safesched_port_wake();
}

bool safesched_stopping(int task) {
  return workers[task].begun != workers[task].given;
}

void safesched_worker(int task) {
  worker *self = &workers[task];
  for (;;) {
    const uint32_t job = self->given;
    if (job != self->ended) {
      self->begun = job;
      safesched_run_job(task);
      self->ended_at = safesched_port_now();
      self->ended = job;
    }
    /* After a job that was stopped, the next has been given already. */
    if (self->ended == self->given) {
      safesched_port_wake();
    }
  }
}

/* Reports a task's requests up to now, with their true times. Returns whether there was one. */
static bool report_requests(int task, safesched_time now) {
  worker *its = &workers[task];
  bool any = false;
  const uint32_t requested = its->requested;
  /* A request from after the clock was read has asked for a wake-up of its own. */
  while (its->reported != requested && safesched_reached(now, its->requested_at)) {
    safesched_release(&scheduler, task, its->requested_at);
    its->reported++;
    any = true;
  }
  return any;
}

static void pick(safesched_time now) {
  const int before = choice.task;
#if SAFESCHED_HAS_POLICY
  choice = safesched_pick(&scheduler, now);
#else
  choice = safesched_guard(&scheduler, safesched_own_wish(&scheduler, now), now);
#endif
  if (choice.task != SAFESCHED_IDLE) {
    worker *chosen = &workers[choice.task];
    const safesched_time due = scheduler.jobs[choice.task].due;
    /* A non-preemptive job runs on past its deadline, while the next one waits. */
    const bool runs_on = choice.task == before && !safesched_preemptive(before);
    if (!runs_on && (chosen->due != due || chosen->given == 0U)) {
      chosen->due = due;
      chosen->given++;
    }
  }
  safesched_port_run(choice.task);
}

void safesched_dispatch(void) {
  const safesched_time now = safesched_port_now();
  bool happened = safesched_reached(now, choice.until);
  uint32_t wait = SAFESCHED_FOREVER;
  if (choice.task != SAFESCHED_IDLE && workers[choice.task].ended == workers[choice.task].given) {
    /* A worker may be parked between reading the clock and saying so. It ended after the last pick.
     */
    const safesched_time read = workers[choice.task].ended_at;
    const safesched_time ended_at = safesched_reached(read, scheduler.now) ? read : scheduler.now;
    safesched_finish_within(&scheduler, safesched_reached(now, ended_at) ? ended_at : now);
    choice.task = SAFESCHED_IDLE;
    happened = true;
  }
  SAFESCHED_UNROLL
  for (int task = 0; task < SAFESCHED_TASKS; task++) {
    worker *its = &workers[task];
    if (its->reported != its->requested) {
      happened = report_requests(task, now) || happened;
    }
    if (!its->on_request) {
      while (safesched_reached(now, its->next)) {
        safesched_release(&scheduler, task, its->next);
        its->next += safesched_gaps[safesched_tasks[task].first_gap];
        happened = true;
      }
      wait = safesched_min(wait, its->next - now);
    }
  }
  if (happened) {
    pick(now);
  }
  safesched_port_wake_at(now + safesched_min(wait, choice.until - now));
}
