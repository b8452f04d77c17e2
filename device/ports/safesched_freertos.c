/*
 * The dispatcher's port to FreeRTOS on one core. Add it to your project with the library and
 * safesched_dispatcher.c. Call safesched_start before vTaskStartScheduler, and safesched_tick from
 * vApplicationTickHook.
 *
 * The system's tick must be the kernel's. Declare the kernel's tick handler as an interrupt, like
 * any other, and also each task of yours whose priority is not below SAFESCHED_PRIORITY. Lower
 * tasks run when the choice is to idle, and their critical sections must be no longer than the
 * longest that a preemptive soft task declares.
 *
 * A section locks the kernel's scheduler, so a job takes its mutexes there, without waiting.
 * Workers are suspended only outside sections, and never deleted.
 */
#include "FreeRTOS.h"
#include "safesched_dispatcher.h"
#include "task.h"

#if !configUSE_PREEMPTION || !configUSE_TICK_HOOK || !INCLUDE_vTaskSuspend || \
    !configUSE_TASK_NOTIFICATIONS
#error \
    "Set configUSE_PREEMPTION, configUSE_TICK_HOOK, INCLUDE_vTaskSuspend and configUSE_TASK_NOTIFICATIONS."
#endif

/* The workers' priority. The dispatcher's is one higher. */
#ifndef SAFESCHED_PRIORITY
#define SAFESCHED_PRIORITY (configMAX_PRIORITIES - 2)
#endif

/* The stack of each worker, and of the dispatcher. */
#ifndef SAFESCHED_STACK_BYTES
#define SAFESCHED_STACK_BYTES 1024U
#endif
#ifndef SAFESCHED_DISPATCHER_STACK_BYTES
#define SAFESCHED_DISPATCHER_STACK_BYTES 4096U
#endif

/* Says whether a handler is running. The kernel's Cortex-M ports have this function. */
#ifndef SAFESCHED_IN_HANDLER
#define SAFESCHED_IN_HANDLER() (xPortIsInsideInterrupt() != pdFALSE)
#endif

void safesched_tick(void);

static TaskHandle_t dispatcher;
static TaskHandle_t workers[SAFESCHED_TASKS];
static int current = SAFESCHED_IDLE;

/* The kernel's own count stands still while its scheduler is locked, but the hook is still called.
 */
static volatile safesched_time ticks;
static volatile safesched_time alarm_time;
static volatile bool armed;

/* Stops for good. A controller that cannot keep its timing must not run. */
static void require(bool holds) {
  configASSERT(holds);
  while (!holds) {
    taskDISABLE_INTERRUPTS();
  }
}

static void ring_if_due(void) {
  if (armed && (safesched_time)(ticks - alarm_time) < UINT32_C(0x80000000)) {
    armed = false;
    safesched_port_wake();
  }
}

void safesched_tick(void) {
  ticks++;
  ring_if_due();
}

safesched_time safesched_port_now(void) {
  return ticks;
}

void safesched_port_wake(void) {
  if (SAFESCHED_IN_HANDLER()) {
    BaseType_t woken = pdFALSE;
    vTaskNotifyGiveFromISR(dispatcher, &woken);
    portYIELD_FROM_ISR(woken);
  } else {
    (void)xTaskNotifyGive(dispatcher);
  }
}

void safesched_port_wake_at(safesched_time time) {
  alarm_time = time;
  armed = true;
  ring_if_due();
}

void safesched_port_run(int task) {
  if (current != task && current != SAFESCHED_IDLE) {
    vTaskSuspend(workers[current]);
  }
  if (current != task && task != SAFESCHED_IDLE) {
    vTaskResume(workers[task]);
  }
  current = task;
}

void safesched_enter_section(void) {
  vTaskSuspendAll();
}

void safesched_leave_section(void) {
  (void)xTaskResumeAll();
}

static void work(void *task) {
  safesched_worker((int)(intptr_t)task);
}

static void dispatch(void *unused) {
  (void)unused;
  for (;;) {
    safesched_dispatch();
    (void)ulTaskNotifyTake(pdTRUE, portMAX_DELAY);
  }
}

void safesched_start(safesched_hook hook, void *context) {
  require(SAFESCHED_TICK_NANOSECONDS * configTICK_RATE_HZ == UINT64_C(1000000000));
  for (int task = 0; task < SAFESCHED_TASKS; task++) {
    require(xTaskCreate(work, safesched_names[task], SAFESCHED_STACK_BYTES / sizeof(StackType_t),
                        (void *)(intptr_t)task, SAFESCHED_PRIORITY, &workers[task]) == pdPASS);
    vTaskSuspend(workers[task]);
  }
  safesched_dispatcher_init(hook, context);
  require(xTaskCreate(dispatch, "dispatcher",
                      SAFESCHED_DISPATCHER_STACK_BYTES / sizeof(StackType_t), NULL,
                      SAFESCHED_PRIORITY + 1, &dispatcher) == pdPASS);
}
