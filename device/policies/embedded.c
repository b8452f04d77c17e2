/*
 * The policy: look-up tables that were trained for this system.
 *
 * Each task's state picks a row, and so does the CPU's. The context is the sum of what those rows
 * give, with negative entries raised to 0. A candidate's score is its row's bias plus the product
 * of the context and what the row takes. The best candidate runs, and the first on a tie. The
 * tables were trained and judged in these same whole numbers, so every choice is the one made in
 * Java.
 */
#include "safesched_internal.h"

/* A range of a job's work, which starts where the one before it ends. */
typedef struct {
  safesched_span below;   /* the work at which it ends */
  safesched_span outcome; /* the work at which the job may next finish */
  uint32_t row;           /* the first of its rows, which go by standing and then by age */
} work_range;

/* One more than an age, times a `per_` field, has its step in the upper 32 bits. */
typedef struct {
  uint32_t per_job_age;
  uint32_t per_vacant_age;
  uint32_t vacant; /* the first row for no live job; those for an unreleased one follow them */
  safesched_span deadline;
  uint16_t ranges; /* its first range of work */
  uint8_t ages;
  uint8_t standings; /* 3 with a guarantee, and else 1 */
} task_axes;

/* `gives` has every row, as unsigned bytes that are ZERO too great. `biases` and `takes` have only
 * the first rows, which are the CPU's and those of live jobs. */
#include "safesched_policy_config.h"

#define WORDS (WIDTH / 4)
#define EVEN_BYTES UINT32_C(0x00ff00ff)

/* The CPU's row with no job loaded, whose score is that of idling. One for each task may follow. */
#define IDLING 0U

/* Adding whole words lets a byte carry into the next, so the odd bytes are also summed apart.
 * Taking them off again leaves the sums of the even ones. No sum exceeds 16 bits. */
typedef struct {
  uint32_t whole[WORDS];
  uint32_t odd[WORDS];
} sums;

static inline void add(sums *to, uint32_t row) {
  for (int word = 0; word < WORDS; word++) {
    to->whole[word] += gives[row][word];
    to->odd[word] += (gives[row][word] >> 8) & EVEN_BYTES;
#ifdef __GNUC__
    /* No code, but without it GCC stores every row on the stack and adds them up afterwards. */
    __asm__("" : "+r"(to->whole[word]), "+r"(to->odd[word]));
#endif
  }
}

static inline int32_t rectified(uint32_t sum) {
  const int32_t entry = (int32_t)sum - ZERO * (SAFESCHED_TASKS + 1);
  return entry > 0 ? entry : 0;
}

static inline void rectify(int32_t *context, uint32_t whole, uint32_t odd) {
  const uint32_t even = whole - (odd << 8);
  context[0] = rectified(even & 0xffffU);
  context[1] = rectified(odd & 0xffffU);
  context[2] = rectified(even >> 16);
  context[3] = rectified(odd >> 16);
}

static inline int32_t product(const int8_t *row, const int32_t *context) {
  return row[0] * context[0] + row[1] * context[1] + row[2] * context[2] + row[3] * context[3];
}

static inline int32_t score(uint32_t row, const int32_t *context) {
  int32_t sum = biases[row] * BIAS_UNIT + product(takes[row], context);
#if WORDS > 1
  sum += product(takes[row] + 4, context + 4);
#endif
  return sum;
}

static inline const work_range *range_of(const safesched_t *s, int task) {
  /* Only a preemptive job has had work at a decision. With none, each task has one range. */
  const work_range *range = &ranges[SAFESCHED_ANY_PREEMPTIVE ? axes[task].ranges : task];
  while (SAFESCHED_ANY_PREEMPTIVE && range->below <= safesched_work(s, task)) {
    range++;
  }
  return range;
}

/* Returns where a task's rows begin, by how many misses in a row it can afford: 0, 1 or more. */
static inline uint32_t by_standing(const safesched_t *s, int task) {
  const uint32_t history = s->jobs[task].history;
  if (!SAFESCHED_ANY_GUARANTEE || axes[task].standings == 1U || safesched_binds(task, history)) {
    return 0;
  }
  return axes[task].ages * (safesched_binds(task, safesched_after(task, history, true)) ? 1U : 2U);
}

static inline uint32_t step_of(uint32_t age, uint32_t per_age) {
  return (uint32_t)(((uint64_t)(age + 1U) * per_age) >> 32);
}

/* The jobs to choose from. Each is its row, and below that its task. */
#define TASK_BITS 11

typedef struct {
  uint32_t *first;
  uint32_t *end;
} candidates;

static inline void enlist(candidates *list, int task, uint32_t row) {
  *list->end++ = (row << TASK_BITS) | (uint32_t)task;
}

static inline int task_of(uint32_t candidate) {
  return (int)(candidate & ((1U << TASK_BITS) - 1U));
}

/* Sums the tasks' rows, and lists the safe jobs that can finish. Where no job commits the CPU, the
 * most urgent hard job stands for all of them, and comes last. */
static inline void survey(const safesched_t *s, sums *total, candidates *list) {
  int urgent = SAFESCHED_IDLE;
  uint32_t urgent_row = 0;
#if UNROLLED
  SAFESCHED_UNROLL
#endif
  for (int task = 0; task < SAFESCHED_TASKS; task++) {
    const task_axes *own = &axes[task];
    const uint32_t left = safesched_time_left(s, task);
    const uint32_t age = own->deadline - left;
    const work_range *range = range_of(s, task);
    uint32_t row = by_standing(s, task);
    if (s->jobs[task].phase == SAFESCHED_READY &&
        range->outcome - safesched_work(s, task) + safesched_switching(s, task) <= left) {
      row += range->row + step_of(age, own->per_job_age);
      if (!safesched_safe(s, task)) {
        /* It is no candidate, but still counts in the context. */
      } else if (COMMITS || !safesched_tasks[task].hard) {
        enlist(list, task, row);
      } else if (urgent == SAFESCHED_IDLE || left < safesched_time_left(s, urgent)) {
        urgent = task;
        urgent_row = row;
      }
    } else {
      const bool waits = SAFESCHED_ANY_JITTER && s->jobs[task].phase == SAFESCHED_WAITING;
      row += own->vacant + (waits ? (uint32_t)own->standings * own->ages : 0U) +
             safesched_min(step_of(age, own->per_vacant_age), own->ages - 1U);
    }
    add(total, row);
  }
  if (urgent != SAFESCHED_IDLE) {
    enlist(list, urgent, urgent_row);
  }
}

/* Returns the CPU's row. It lists idling if each job would commit the CPU, since work that may stop
 * at any tick never hurts. */
static inline uint32_t survey_cpu(const safesched_t *s, candidates *list) {
  for (const uint32_t *at = list->first; SAFESCHED_ANY_PREEMPTIVE && at < list->end; at++) {
    const int task = task_of(*at);
    if (safesched_preemptive(task) && safesched_switching(s, task) == 0U) {
      return SAFESCHED_SWITCH_TIME > 0U ? IDLING + 1U + (uint32_t)task : IDLING;
    }
  }
  if (safesched_safe(s, SAFESCHED_IDLE)) {
    enlist(list, SAFESCHED_TASKS, IDLING);
  }
  return IDLING;
}

static inline uint32_t best_of(const candidates *list, const sums *total, uint32_t cpu) {
  int32_t context[WIDTH];
  rectify(context, total->whole[0], total->odd[0]);
#if WORDS > 1
  rectify(context + 4, total->whole[1], total->odd[1]);
#endif
  const int32_t staying = cpu == IDLING ? 0 : score(cpu, context);
  uint32_t best = 0;
  int32_t top = INT32_MIN;
  for (const uint32_t *at = list->first; at < list->end; at++) {
    const bool stays = (uint32_t)task_of(*at) + 1U == cpu;
    const int32_t own = score(*at >> TASK_BITS, context) + (stays ? staying : 0);
    if (own > top) {
      top = own;
      best = *at;
    }
  }
  return best;
}

/* To idle by choice is to wait for the next possible arrival. A sporadic task's is at any time, and
 * so is left to announce itself. */
static inline uint32_t wait_of(const safesched_t *s) {
  uint32_t wait = SAFESCHED_FOREVER;
  for (int task = 0; task < SAFESCHED_TASKS; task++) {
    if (!safesched_tasks[task].sporadic) {
      wait = safesched_min(wait, s->jobs[task].next - s->now);
    }
  }
  return wait;
}

safesched_wish safesched_policy(const safesched_t *s) {
  safesched_wish wish = {SAFESCHED_IDLE, SAFESCHED_FOREVER};
  sums total;
  /* cppcheck-suppress unassignedVariable ; it is filled through `list` */
  uint32_t room[SAFESCHED_TASKS + 1];
  candidates list = {room, room};
  for (int word = 0; word < WORDS; word++) {
    total.whole[word] = 0;
    total.odd[word] = 0;
  }
  survey(s, &total, &list);
  if (list.end == room) {
    wish.task = safesched_fallback(s);
    return wish;
  }
  const uint32_t cpu = COMMITS ? survey_cpu(s, &list) : IDLING;
  add(&total, cpu);
  const int task = task_of(list.end == room + 1 ? room[0] : best_of(&list, &total, cpu));
  if (task == SAFESCHED_TASKS) {
    wish.hold = wait_of(s);
  } else {
    wish.task = task;
    wish.hold = range_of(s, task)->outcome - safesched_work(s, task);
  }
  return wish;
}
