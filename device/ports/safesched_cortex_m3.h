/*
 * The dispatcher's port to a Cortex-M3 with no operating system, for GCC or Clang. It does not save
 * the registers of a floating-point unit.
 *
 * It takes PendSV and SysTick, at the lowest priority, so every handler of yours runs ahead of it.
 * A section masks all interrupts. Define SAFESCHED_CPU_HERTZ, the clock that SysTick counts, so
 * that a tick is a whole number of its cycles.
 */
#ifndef SAFESCHED_CORTEX_M3_H
#define SAFESCHED_CORTEX_M3_H

#include "safesched_dispatcher.h"

/* The stack of each worker, and the one that the dispatcher shares with your handlers. */
#ifndef SAFESCHED_STACK_BYTES
#define SAFESCHED_STACK_BYTES 1024U
#endif
#ifndef SAFESCHED_HANDLER_STACK_BYTES
#define SAFESCHED_HANDLER_STACK_BYTES 4096U
#endif

/* Yours to write: returns a count of those cycles that runs freely and wraps, such as DWT->CYCCNT.
 */
uint32_t safesched_cycles(void);

/* Put this in the vector table twice: for PendSV and for SysTick. */
void safesched_switch_handler(void);

/* If SAFESCHED_MEASURED is defined, these two of yours are called around every dispatch. */
void safesched_dispatch_begins(void);
void safesched_dispatch_ends(void);

#endif
