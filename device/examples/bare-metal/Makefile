# `make` builds the example for a Cortex-M3 and runs it under QEMU. It leaves the library's
# counters in measured.yaml.
#
# JOBS and SEED choose the run. An instruction takes 2^SHIFT ns, so 6 is a CPU of about 16 MIPS.
# RULE=-DFIT_LONGEST=1 and RULE=-DEXTRA_TIME=0 choose other forms of the controller's own rule.
# With PROMPT=0, each job waits for the end of its switch time, which is what the simulator assumes.
JOBS = 20000
SEED = 1
SHIFT = 6
PROMPT = 1
MAIN = main.c own_rule.c

CFLAGS = -std=c99 -O2 -Wall -Wextra -Wconversion -pedantic
TARGET = -mcpu=cortex-m3 -mthumb -ffunction-sections -fdata-sections
LDFLAGS = --specs=nano.specs --specs=rdimon.specs -nostartfiles -u _printf_float -Tboard.ld -Wl,--gc-sections

.PHONY: run
run:
	@for tool in arm-none-eabi-gcc qemu-system-arm; do command -v $$tool >/dev/null || { \
	  echo "error: $$tool is missing. On Debian: apt install gcc-arm-none-eabi libnewlib-arm-none-eabi qemu-system-arm" >&2; \
	  exit 2; }; done
	@arm-none-eabi-gcc $(TARGET) $(CFLAGS) -DJOBS=$(JOBS)U -DSEED=$(SEED)U -DPROMPT=$(PROMPT) $(RULE) -I. -I.. -I../.. \
	  $(MAIN) board.c start.c ../*.c ../../*.c $(LDFLAGS) -o example.elf
	@qemu-system-arm -machine mps2-an385 -icount shift=$(SHIFT),sleep=off -display none \
	  -monitor none -serial none -semihosting -kernel example.elf
