/* Counts the core's instructions per cycle, its state and its stack, on the emulated Cortex-M4. See `make figures`.
 * QEMU's -icount makes each instruction take 8 ns, so SysTick counts instructions. The robot drives, dribbles and
 * kicks, with a drive frame every 5 ms, in the same cycle as the report.
 */
#include "chip.h"
#include "pi.h"
#include "soccer_model.h"

#define CYCLES 2000
#define NS_PER_INSTRUCTION 8
#define PAINTED_WORDS 256
#define PAINT 0xDEADBEEFu

static const soccer_imu imu = {{0.1f, 0.2f, 3.0f}, {1.0f, 2.0f, 9.81f}, {20.0f, 0.0f, -44.0f}};
static soccer_robot robot;
static soccer_model model;
static uint32_t most_stack;

static void print(const char *label, uint32_t number)
{
    uint8_t digits[11] = {[10] = '\n'}, *first = digits + 10;
    do
        *--first = (uint8_t)('0' + number % 10);
    while (number /= 10);
    while (*label)
        chip_write((const uint8_t *)label++, 1);
    chip_write(first, (size_t)(digits + sizeof digits - first));
}

/* Runs one cycle, and returns its instructions. The stack that it used is what it has overwritten of a pattern. */
__attribute__((noinline)) static uint32_t timed_cycle(const soccer_inputs *inputs, soccer_outputs *outputs)
{
    volatile uint32_t *stack;
    __asm__ volatile("mov %0, sp" : "=r"(stack));
    for (int depth = 1; depth <= PAINTED_WORDS; depth++)
        stack[-depth] = PAINT;
    uint32_t before = chip_clocks_left();
    soccer_cycle(&robot, inputs, outputs);
    uint32_t clocks = before - chip_clocks_left();
    for (int depth = 1; depth <= PAINTED_WORDS; depth++)
        if (stack[-depth] != PAINT && 4u * (uint32_t)depth > most_stack)
            most_stack = 4u * (uint32_t)depth;
    return clocks * (1000 / NS_PER_INSTRUCTION) / (CHIP_CLOCKS_PER_MS / 1000);
}

int main(void)
{
    model = soccer_triton_robot();
    soccer_start(&robot, model.config, false);
    pi_drive drive = {.wheels = {2000, -3000, 500}, .trigger = PI_FORCED, .power = 5000, .dribbler_voltage = 900};
    uint32_t total = 0, most = 0;
    for (uint32_t cycle = 1; cycle <= CYCLES; cycle++) {
        uint8_t line[PI_LINE_SIZE];
        soccer_inputs inputs = {.now = drive.echo = cycle * SOCCER_CYCLE_US, .serial = line, .imu = &imu};
        drive.sequence++;
        inputs.serial_count = cycle % 5 ? 0 : pi_drive_frame(&drive, line);
        soccer_model_sense(&model, &inputs);
        soccer_outputs outputs;
        chip_sleep_past(chip_milliseconds()); /* so that no interrupt falls into the cycle */
        uint32_t instructions = timed_cycle(&inputs, &outputs);
        soccer_model_advance(&model, &outputs);
        drive.shots = (uint8_t)(drive.shots + (outputs.kicker.pulse_us > 0));
        total += instructions;
        most = instructions > most ? instructions : most;
    }
    print("instructions per cycle, mean: ", total / CYCLES);
    print("instructions per cycle, most: ", most);
    print("bytes of state: ", sizeof robot);
    print("bytes of stack: ", most_stack);
    print("kicks: ", drive.shots);
    return 0;
}
