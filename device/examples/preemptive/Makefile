# `make` builds the example for a Cortex-M3 and runs it under QEMU.
#
# JOBS and SEED choose the run. With WORST=1, every job is longest and every gap shortest. An
# instruction takes 2^SHIFT ns, so 3 is a CPU of 125 MIPS. With PAD=1, each decision is drawn out to the
# declared time once it has been measured, which is what the simulator assumes.
JOBS = 5000
SEED = 1
WORST = 0
PAD = $(WORST)
SHIFT = 3

CFLAGS = -std=c99 -O2 -Wall -Wextra -Wconversion -pedantic
TARGET = -mcpu=cortex-m3 -mthumb -ffunction-sections -fdata-sections
PORT = -DSAFESCHED_CPU_HERTZ=25000000 -DSAFESCHED_MEASURED -include ../workload_config.h \
  '-DSAFESCHED_TICK_CYCLES=((uint32_t)((WORKLOAD_TICK_NANOSECONDS + 39U) / 40U))' \
  ../../ports/*_dispatcher.c ../../ports/*_cortex_m3.c
LDFLAGS = --specs=nano.specs --specs=rdimon.specs -nostartfiles -u _printf_float -T../bare-metal/board.ld -Wl,--gc-sections

.PHONY: run
run:
	@for tool in arm-none-eabi-gcc qemu-system-arm; do command -v $$tool >/dev/null || { \
	  echo "error: $$tool is missing. On Debian: apt install gcc-arm-none-eabi libnewlib-arm-none-eabi qemu-system-arm" >&2; \
	  exit 2; }; done
	@arm-none-eabi-gcc $(TARGET) $(CFLAGS) -DJOBS=$(JOBS)U -DSEED=$(SEED)U -DWORST=$(WORST) -DPAD=$(PAD) -I.. -I../.. -I../../ports \
	  $(PORT) main.c jobs.c ../bare-metal/start.c ../*.c ../../*.c $(LDFLAGS) -o example.elf
	@qemu-system-arm -machine mps2-an385 -icount shift=$(SHIFT),sleep=off -display none \
	  -monitor none -serial none -semihosting -kernel example.elf
