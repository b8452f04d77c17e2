/*
 * The shield: the choices after which no hard miss can be forced.
 *
 * A job is bound if it is hard, or if its miss would break a guarantee. The demand at a time is the
 * most CPU that the bound jobs due by then can need, future ones at their earliest arrivals. The
 * slack at a bound job's deadline is the time until then, less the demand. A choice is safe if the
 * time for which it holds the CPU fits in every slack that it uses up.
 *
 * With overheads, a straight line under the CPU time that interrupts, sections and decisions leave
 * stands in for the time. Slack may then be negative. So the bound job that is due first is always
 * safe, and with none released, so is every choice that can be interrupted. The proof is beside the
 * Java class SupplyRule.
 *
 * Where an overrun has broken a guarantee, no choice may be safe. Hard tasks then come first: the
 * same rule is applied with only their jobs bound.
 *
 * Times here are ticks from now. The export has checked that every sum stays below 2^31.
 */
#include "safesched_internal.h"

/* The tasks' constants are defined here, so that the compiler can fold them into the loops. */
#include "safesched_shield_config.h"

#define UNSEEN UINT32_MAX

/* Whether a job can ever pay for a second switch. */
#define RELOADS (SAFESCHED_ANY_PREEMPTIVE && SAFESCHED_SWITCH_TIME > 0U)

/* One critical task's jobs, as the scan passes their deadlines. */
typedef struct {
  uint32_t due;
  uint32_t cost;
  uint32_t history;
  uint32_t following; /* the deadline after `due` */
} job_stream;

typedef struct {
  bool hard_only;  /* the question: whether guarantees are left out */
  int first;       /* the released bound job that is due first, or SAFESCHED_IDLE */
  uint32_t urgent; /* the first deadline of a released bound job */
  /* The last deadlines with a slack below minus one switch, below none, and below one switch. */
  uint32_t tight[3];
} scan_result;

static bool counted(int task, const scan_result *found) {
  return !SAFESCHED_ANY_GUARANTEE || !found->hard_only || safesched_tasks[task].hard;
}

/* Returns what a window leaves beyond some demand, or 0. */
static inline uint32_t slack_of(uint32_t time, uint32_t demand) {
  const uint32_t lost =
      (uint32_t)(((uint64_t)time * SAFESCHED_LOST_SHARE + SAFESCHED_LOST_TICKS) >> 32);
  return time - safesched_min(time, lost + demand);
}

/* Moves the stream of the k-th critical task on to its next job. */
static inline void step(job_stream *jobs, int k) {
  jobs->due = jobs->following;
  jobs->cost = safesched_tasks[safesched_critical[k]].charge;
  jobs->following += shortest_gaps[k];
}

/* Starts each stream at its first deadline, and returns the earliest of those. */
static inline uint32_t open_streams(safesched_t *s, job_stream *streams, scan_result *found) {
  uint32_t earliest = UNSEEN;
  found->first = SAFESCHED_IDLE;
  found->urgent = UNSEEN;
  SAFESCHED_UNROLL
  for (int k = 0; k < SAFESCHED_CRITICAL; k++) {
    const int task = safesched_critical[k];
    const safesched_job *job = &s->jobs[task];
    job_stream *jobs = &streams[k];
    jobs->due = safesched_time_left(s, task);
    jobs->cost = safesched_tasks[task].charge;
    jobs->history = job->history;
    jobs->following = job->next - s->now + safesched_tasks[task].deadline;
    s->safe_for[task + 1] = UNSEEN;
    if (!counted(task, found)) {
      jobs->due = UNSEEN;
    } else if (job->phase == SAFESCHED_READY && safesched_bound(s, task)) {
      jobs->cost = SAFESCHED_SWITCH_TIME + SAFESCHED_DECISION_TIME + safesched_remaining(s, task);
      found->first = SAFESCHED_OVERHEADS && jobs->due < found->urgent ? task : found->first;
      found->urgent = safesched_min(found->urgent, jobs->due);
    } else if (job->phase < SAFESCHED_WAITING) {
      step(jobs, k);
    }
    earliest = safesched_min(earliest, jobs->due);
  }
  return earliest;
}

/* The bound jobs that are due at one time. */
typedef struct {
  uint32_t cost;
  uint32_t charge; /* their part of the burst, which is 0 only if there is none */
  uint32_t next;   /* the next deadline of any job */
} instant;

/* Passes the jobs that are due at a time, before which the least slack was `least`. */
static inline instant pass(safesched_t *s, job_stream *streams, uint32_t time, uint32_t least) {
  instant due = {0, 0, UNSEEN};
  SAFESCHED_UNROLL
  for (int k = 0; k < SAFESCHED_CRITICAL; k++) {
    const int task = safesched_critical[k];
    job_stream *jobs = &streams[k];
    if (jobs->due == time) {
      if (s->safe_for[task + 1] == UNSEEN) {
        s->safe_for[task + 1] = least;
      }
      /* Each job that is not bound is taken to miss, which binds the later ones soonest. */
      const bool bound = !SAFESCHED_ANY_GUARANTEE || safesched_binds(task, jobs->history);
      if (bound) {
        due.cost += jobs->cost;
        due.charge += safesched_tasks[task].charge;
      }
      jobs->history = safesched_after(task, jobs->history, !bound);
      step(jobs, k);
    }
    due.next = safesched_min(due.next, jobs->due);
  }
  return due;
}

static inline void note_if_tight(scan_result *found, uint32_t time, uint32_t demand) {
  if (RELOADS && time + SAFESCHED_SWITCH_TIME < demand) {
    found->tight[0] = time;
  }
  if (time < demand) {
    found->tight[1] = time;
  }
  if (RELOADS && time < demand + SAFESCHED_SWITCH_TIME) {
    found->tight[2] = time;
  }
}

/*
 * Returns a time from which no slack is below a level, given a positive slack at some deadline.
 *
 * From that deadline on, bound jobs need at most their share of the CPU and the burst. Those that
 * were due at it were part of the burst, so only the rest can still come. What the share leaves of
 * the supply adds a tick of slack in every SAFESCHED_REACH ticks, or sooner.
 */
static inline uint32_t clear_from(uint32_t time, uint32_t slack, uint32_t passed, uint32_t level) {
  const uint32_t needed = level + SAFESCHED_BURST - passed;
  const uint32_t lacking = needed - safesched_min(needed, slack);
  return lacking <= SAFESCHED_LOOK_AHEAD / SAFESCHED_REACH ? time + lacking * SAFESCHED_REACH
                                                           : UNSEEN;
}

/* Passes the deadlines in order. It leaves the least slack, or 0 if that is negative, in `slack`,
 * and the least before each critical task's first deadline in `safe_for`. */
static void scan(safesched_t *s, scan_result *found) {
  job_stream streams[SAFESCHED_CRITICAL + 1];
  uint32_t least =
      SAFESCHED_OVERHEADS && SAFESCHED_CRITICAL > 0 ? SAFESCHED_FAR_SLACK : SAFESCHED_FOREVER;
  uint32_t demand = 0;
  uint32_t end = UNSEEN;
  uint32_t time = open_streams(s, streams, found);
  found->tight[0] = found->tight[1] = found->tight[2] = 0;
  for (uint32_t n = 0; SAFESCHED_CRITICAL > 0 && n <= SAFESCHED_MOST_DEADLINES; n++) {
    if (time > SAFESCHED_LOOK_AHEAD) {
      least = safesched_min(least, SAFESCHED_FAR_SLACK);
      break;
    }
    const instant due = pass(s, streams, time, least);
    if (due.charge > 0U) {
      demand += due.cost;
      const uint32_t slack = slack_of(time, demand);
      least = safesched_min(least, slack);
      if (!SAFESCHED_OVERHEADS) {
        note_if_tight(found, time, demand);
      }
      if (slack > 0U) {
        const uint32_t level = safesched_max(least, SAFESCHED_SWITCH_TIME);
        end = safesched_min(end, clear_from(time, slack, due.charge, level));
      }
    }
    time = due.next;
    if (time >= end || (SAFESCHED_OVERHEADS && least == 0U)) {
      break;
    }
  }
  s->slack = least;
}

/* Leaves only the safe bound jobs that are due first, if any, with no switch between equals. */
static void keep_most_urgent(safesched_t *s) {
  uint32_t urgent = UNSEEN;
  for (int k = 0; k < SAFESCHED_CRITICAL; k++) {
    const int task = safesched_critical[k];
    if (safesched_safe(s, task) && safesched_bound(s, task)) {
      urgent = safesched_min(urgent, safesched_time_left(s, task));
    }
  }
  const bool stays = RELOADS && s->running != SAFESCHED_IDLE && safesched_safe(s, s->running) &&
                     safesched_bound(s, s->running) && safesched_time_left(s, s->running) == urgent;
  for (int task = SAFESCHED_IDLE; urgent != UNSEEN && task < SAFESCHED_TASKS; task++) {
    if (task == SAFESCHED_IDLE || !safesched_bound(s, task) ||
        safesched_time_left(s, task) != urgent || (stays && task != s->running)) {
      s->safe_for[task + 1] = 0;
    }
  }
}

#if SAFESCHED_OVERHEADS
/* Returns for how long a choice is safe after its decision, or 0. */
static inline uint32_t judge(const safesched_t *s, int task, const scan_result *found) {
  const bool idles = task == SAFESCHED_IDLE;
  const bool yields = idles || safesched_preemptive(task);
  if (found->first == SAFESCHED_IDLE ? yields : task == found->first) {
    return SAFESCHED_FOREVER;
  }
  if (idles) {
    return s->slack;
  }
  /* A bound job's own work is in the demand, so it uses up only the slack before its deadline. */
  const bool bound = safesched_bound(s, task) && counted(task, found);
  const uint32_t spare =
      bound && s->safe_for[task + 1] != UNSEEN ? s->safe_for[task + 1] : s->slack;
  const uint32_t switching = safesched_switching(s, task);
  const uint32_t hold = switching + (yields ? 1U : safesched_remaining(s, task));
  return spare >= hold && s->slack >= safesched_max(switching, 1U) ? spare : 0U;
}

void safesched_shield(safesched_t *s) {
  scan_result found;
  bool busy = false;
  for (int k = 0; SAFESCHED_ANY_GUARANTEE && s->recovering && k < SAFESCHED_CRITICAL; k++) {
    const int task = safesched_critical[k];
    busy = busy || (s->jobs[task].phase == SAFESCHED_READY && safesched_bound(s, task));
  }
  s->recovering = busy;
  found.hard_only = busy;
  scan(s, &found);
  SAFESCHED_UNROLL
  for (int task = SAFESCHED_IDLE; task < SAFESCHED_TASKS; task++) {
    const bool ready = task == SAFESCHED_IDLE || s->jobs[task].phase == SAFESCHED_READY;
    s->safe_for[task + 1] = ready ? judge(s, task, &found) : 0U;
  }
  if (busy) {
    keep_most_urgent(s);
  }
  s->forced = s->slack > safesched_switching(s, found.first) ? SAFESCHED_IDLE : found.first;
}
#else
/* A bound job's own work is in the demand, so it uses up only the slack before its deadline. It
 * may run if it can go on to its end, or if it can have one tick and be loaded again later. */
static inline uint32_t judge_bound(const safesched_t *s, int task, const scan_result *found) {
  const uint32_t before = s->safe_for[task + 1] == UNSEEN ? s->slack : s->safe_for[task + 1];
  const uint32_t due = safesched_time_left(s, task);
  const uint32_t switching = safesched_switching(s, task);
  const bool paid_for =
      SAFESCHED_ANY_PREEMPTIVE && safesched_tasks[task].sliced && due == found->urgent;
  /* The demand holds a switch for every released job, which the loaded one does not need. */
  const int level = switching == SAFESCHED_SWITCH_TIME ? 1 : 0;
  const bool to_its_end =
      before >= switching + safesched_remaining(s, task) && found->tight[level] < due;
  const bool for_a_tick = safesched_preemptive(task) && before > switching &&
                          found->tight[paid_for || !RELOADS ? level : level + 1] < due;
  if (!to_its_end && !for_a_tick) {
    return 0;
  }
  return paid_for ? SAFESCHED_FOREVER : before;
}

/* Not even the hard tasks alone are safe, which only a broken assumption can cause. Leaves the hard
 * jobs, or else the other bound ones, for earliest deadline first to limit the harm. */
static void give_up(safesched_t *s, const scan_result *found) {
  s->safe_for[0] = SAFESCHED_FOREVER;
  for (int k = 0; k < SAFESCHED_CRITICAL; k++) {
    const int task = safesched_critical[k];
    if (s->jobs[task].phase == SAFESCHED_READY && safesched_bound(s, task) &&
        (found->urgent == UNSEEN || safesched_tasks[task].hard)) {
      s->safe_for[task + 1] = SAFESCHED_FOREVER;
    }
  }
}

/* A job that may arrive and does not is no event, yet it adds slack. A choice that was made with
 * something forbidden is made again then. */
static void wake_at_possible_arrivals(safesched_t *s) {
  SAFESCHED_UNROLL
  for (int k = 0; k < SAFESCHED_CRITICAL; k++) {
    const int task = safesched_critical[k];
    const safesched_task *declared = &safesched_tasks[task];
    const safesched_time latest = safesched_arrival(s, task) + safesched_gaps[declared->last_gap];
    if (!declared->any_gap && declared->first_gap != declared->last_gap &&
        !safesched_reached(s->jobs[task].next, latest)) {
      s->quiet = safesched_min(s->quiet, s->jobs[task].next - s->now);
    }
  }
}

typedef enum { NONE_SAFE, SOME_SAFE, ALL_SAFE } outcome;

/* Fills in `safe_for` by the rule. */
static outcome judge(safesched_t *s, scan_result *found) {
  scan(s, found);
  /* With no bound job released, the system's admission test vouches for waiting until one is. */
  const uint32_t spare = found->urgent == UNSEEN ? SAFESCHED_FOREVER : s->slack;
  uint32_t any_safe = s->slack;
  bool all_safe = s->slack > 0U;
  s->safe_for[0] = all_safe ? spare : 0U;
  SAFESCHED_UNROLL
  for (int task = 0; task < SAFESCHED_TASKS; task++) {
    uint32_t ticks = 0;
    if (s->jobs[task].phase == SAFESCHED_READY) {
      const uint32_t work = safesched_preemptive(task) ? 1U : safesched_remaining(s, task);
      if (safesched_bound(s, task) && counted(task, found)) {
        ticks = judge_bound(s, task, found);
      } else if (s->slack >= safesched_switching(s, task) + work) {
        ticks = spare;
      }
      any_safe |= ticks;
      all_safe = all_safe && ticks > 0U;
    }
    s->safe_for[task + 1] = ticks;
  }
  if (any_safe == 0U) {
    return NONE_SAFE;
  }
  return all_safe ? ALL_SAFE : SOME_SAFE;
}

void safesched_shield(safesched_t *s) {
  scan_result found;
  found.hard_only = false;
  const outcome whole = judge(s, &found);
  if (whole == NONE_SAFE) {
    found.hard_only = true;
    if (!SAFESCHED_ANY_GUARANTEE || judge(s, &found) == NONE_SAFE) {
      give_up(s, &found);
    }
    keep_most_urgent(s);
    s->slack = 0;
  }
  if (SAFESCHED_MOST_GAPS > 1 && whole != ALL_SAFE) {
    wake_at_possible_arrivals(s);
  }
}
#endif
