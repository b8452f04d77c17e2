# `make` builds the example and runs it for SECONDS of real time. Linux wakes a thread tens of
# microseconds late, so ticks shorter than 500 us are played in slow motion.
SECONDS = 5

CFLAGS = -std=c99 -O2 -Wall -Wextra -Wconversion -pedantic
PORT = -D_GNU_SOURCE -pthread -include ../workload_config.h \
  '-DSAFESCHED_PLAYED_NANOSECONDS=(WORKLOAD_TICK_NANOSECONDS < 500000U ? 500000U : WORKLOAD_TICK_NANOSECONDS)' \
  ../../ports/*_dispatcher.c ../../ports/*_linux.c

.PHONY: run
run:
	@$(CC) $(CFLAGS) -DSECONDS=$(SECONDS) -I.. -I../.. -I../../ports -I../preemptive \
	  $(PORT) main.c ../preemptive/jobs.c ../*.c ../../*.c -o example
	@./example
