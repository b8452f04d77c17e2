#include <stdio.h>
#include <stdlib.h>

#include "board.h"
#include "safesched_cortex_m3.h"

/* The board's two timers count down at 25 MHz. */
enum { CONTROL, VALUE, RELOAD, CLEAR, PWM_IRQ = 9 };
#define CLOCK ((volatile uint32_t *)0x40000000U)
#define PWM ((volatile uint32_t *)0x40001000U)
#define ENABLE_IRQS (*(volatile uint32_t *)0xe000e100U)

static volatile uint32_t samples;
static volatile uint32_t setpoint;
static volatile uint32_t done[SAFESCHED_TASKS];

uint32_t safesched_cycles(void) {
  return ~CLOCK[VALUE];
}

/* A handler calls the scheduler only to release a job. This one sees a fault every 100 ms. */
static void on_pwm(void) {
  PWM[CLEAR] = 1;
  if (++samples % 2000U == 1000U) {
    safesched_request(SAFESCHED_TASK_TRIP);
  }
}

void safesched_run_job(int task) {
  if (task == SAFESCHED_TASK_BUS) {
    safesched_enter_section(); /* shared data is changed within a section */
    setpoint++;
    safesched_leave_section();
  } else if (task == SAFESCHED_TASK_RECORDER) {
    for (int block = 0; block < 100; block++) {
      if (safesched_stopping(task)) { /* a long job asks whether it was dropped */
        return;
      }
    }
  }
  done[task]++;
}

void board_start(void) {
  CLOCK[RELOAD] = UINT32_MAX;
  CLOCK[CONTROL] = 1;
  safesched_start(NULL, NULL);
  PWM[RELOAD] = 1250;
  PWM[CONTROL] = 9;
  ENABLE_IRQS = 1U << PWM_IRQ;
  while (done[SAFESCHED_TASK_CURRENT] < 1000U) {
    /* This runs whenever the choice is to idle. */
  }
  safesched_enter_section();
  printf("%lu trips, %lu hard misses\n", (unsigned long)done[SAFESCHED_TASK_TRIP],
         (unsigned long)safesched_scheduler()->events[SAFESCHED_HARD_MISS]);
  exit(EXIT_SUCCESS);
}

__attribute__((section(".handlers"), used)) static void (*const handlers[])(void) = {
    [14 - BOARD_FIRST_HANDLER] = safesched_switch_handler, /* PendSV */
    [15 - BOARD_FIRST_HANDLER] = safesched_switch_handler, /* SysTick */
    [16 + PWM_IRQ - BOARD_FIRST_HANDLER] = on_pwm};
