/* The little that the example needs of an ARM MPS2 board with a Cortex-M3 (AN385). */
#ifndef BOARD_H
#define BOARD_H

#include <stdint.h>

/* The board's clock runs at 25 MHz. */
#define BOARD_CYCLE_NANOSECONDS 40U

/* A table in the section .handlers continues the vector table from this exception on. */
#define BOARD_FIRST_HANDLER 4

/* Each example has one of these. The reset calls it, and it never returns. */
void board_start(void);

/* Returns the cycles since the start. Call it, or burn, at least twice a second. */
uint64_t board_cycles(void);

/* Keeps the CPU busy until that many cycles have passed since the start. */
void board_burn_until(uint64_t cycles);

#endif
