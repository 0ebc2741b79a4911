/* The emulated board: the core on a Cortex-M4, with the Pi on USART1. QEMU has no CAN controller, no IMU and no
 * hardware watchdog, so the model stands in for the motors and the kicker, and the robot is upright on a stand.
 */
#include "chip.h"
#include "soccer_model.h"

#define FRAME_TIMEOUT_MS 100

static const soccer_imu upright = {.acceleration = {0.0f, 0.0f, 9.81f}};
static soccer_robot robot;
static soccer_model model;

/* Reads the bytes that have come, and waits for the rest of a frame that has begun. A real UART brings a frame in under
 * a cycle, but QEMU's can take far longer on a busy computer. The board's clock counts cycles, so it waits too. */
static size_t read_frames(uint8_t *bytes, size_t most)
{
    size_t count = chip_read(bytes, most);
    uint32_t start = chip_milliseconds();
    while (count > 0 && count < most && bytes[count - 1] != 0 && chip_milliseconds() - start < FRAME_TIMEOUT_MS) {
        chip_sleep();
        count += chip_read(bytes + count, most - count);
    }
    return count;
}

int main(void)
{
    model = soccer_virtual_robot();
    soccer_start(&robot, model.config, false);
    for (uint32_t cycle = 0, tick = 0;; cycle++) {
        tick = chip_sleep_past(tick);
        uint8_t serial[SOCCER_LONGEST_FRAME];
        soccer_inputs inputs = {.now = cycle * SOCCER_CYCLE_US, .serial = serial, .imu = &upright};
        inputs.serial_count = read_frames(serial, sizeof serial);
        soccer_model_sense(&model, &inputs);

        soccer_outputs outputs;
        soccer_cycle(&robot, &inputs, &outputs);

        soccer_model_advance(&model, &outputs);
        if (outputs.has_report)
            chip_write(outputs.report, sizeof outputs.report);
    }
}
