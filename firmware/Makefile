# Builds the firmware for the emulated board, and its tests. CMakeLists.txt builds the host's. See docs/firmware.md.
BUILD ?= ../build/firmware
FUZZ_CC ?= clang
FUZZ_SECONDS ?= 600

CORE := soccer_link.c $(wildcard core/*.c)
MODEL := model/soccer_model.c
HEADERS := $(wildcard *.h */*.h)
FLAGS := -std=c99 -pedantic -Wall -Wextra -Wconversion -Wshadow -Werror -g -I. -Icore -Imodel -Iqemu
SANITIZED := $(FLAGS) -O1 -fsanitize=address,undefined,float-cast-overflow,float-divide-by-zero \
	-fno-sanitize-recover=all
ARM_CC := arm-none-eabi-gcc $(FLAGS) -Wdouble-promotion -O2 -mcpu=cortex-m4 -mthumb -mfloat-abi=hard -mfpu=fpv4-sp-d16 \
	-ffreestanding -nostdlib
QEMU := qemu-system-arm -machine netduinoplus2 -display none -monitor none -nic none
SOURCES = $(filter %.c,$^)

.PHONY: image run test fuzz figures

image: $(BUILD)/soccer.elf  ## Build the image for the emulated Cortex-M4

run: $(BUILD)/soccer.elf  ## Run it. QEMU prints the name of its serial port
	$(QEMU) -serial pty -kernel $<

test: $(BUILD)/test_core $(BUILD)/fuzz_briefly  ## Test the core under the sanitizers
	$(CC) $(FLAGS) -fsyntax-only host/board.c
	$(BUILD)/test_core
	$(BUILD)/fuzz_briefly

fuzz: $(BUILD)/fuzz  ## Fuzz the core with libFuzzer
	mkdir -p $(BUILD)/corpus
	$< -max_total_time=$(FUZZ_SECONDS) -max_len=1024 -artifact_prefix=$(BUILD)/ $(BUILD)/corpus

figures: $(BUILD)/core.o $(BUILD)/soccer.elf $(BUILD)/measure.elf  ## Print its flash, RAM and instructions per cycle
	arm-none-eabi-size $(BUILD)/core.o $(BUILD)/soccer.elf
	$(QEMU) -serial stdio -no-reboot -icount shift=3,sleep=off -kernel $(BUILD)/measure.elf

$(BUILD)/soccer.elf: qemu/board.c
$(BUILD)/measure.elf: test/measure.c test/pi.c
$(BUILD)/soccer.elf $(BUILD)/measure.elf: $(CORE) $(MODEL) qemu/chip.c qemu/stm32f405.ld $(HEADERS) | $(BUILD)
	@command -v arm-none-eabi-gcc >/dev/null || { echo "Run: sudo apt install gcc-arm-none-eabi qemu-system-arm"; exit 1; }
	$(ARM_CC) -T qemu/stm32f405.ld $(SOURCES) -o $@

$(BUILD)/core.o: $(CORE) $(HEADERS) | $(BUILD)
	$(ARM_CC) -r $(SOURCES) -o $@

$(BUILD)/test_core: test/test_core.c $(MODEL)
$(BUILD)/fuzz_briefly: test/fuzz_briefly.c test/fuzz.c
$(BUILD)/test_core $(BUILD)/fuzz_briefly: $(CORE) test/pi.c $(HEADERS) | $(BUILD)
	$(CC) $(SANITIZED) $(SOURCES) -lm -o $@

$(BUILD)/fuzz: $(CORE) test/fuzz.c test/pi.c $(HEADERS) | $(BUILD)
	$(FUZZ_CC) $(SANITIZED) -fsanitize=fuzzer $(SOURCES) -o $@

$(BUILD):
	mkdir -p $@
