/* A libFuzzer target. It reads its input as a script of all that can reach the core: raw bytes, frames with a right CRC
 * and any content, sound and damaged drive frames, CAN frames, sensor values and time. It checks the safety rules
 * after every cycle.
 */
#include "pi.h"
#include "soccer_robot.h"

#include <assert.h>
#include <stdlib.h>
#include <string.h>

enum {
    RAW_BYTES, ANY_FRAME, DRIVE_FRAME, DAMAGED_FRAME, CAN_FRAME, ANY_SENSORS, SOUND_SENSORS, WAIT, CLOCK_JUMP, ACTIONS
};
#define NEVER 1000000 /* cycles */

typedef struct {
    const uint8_t *script;
    size_t script_left;
    soccer_robot robot;
    soccer_inputs inputs;
    soccer_imu imu;
    soccer_can_frame motors[SOCCER_MOTORS];
    uint8_t frame[SOCCER_LONGEST_FRAME + 1]; /* the line since its last zero */
    size_t frame_size;
    int since_valid_frame, since_pulse, since_charge; /* cycles */
} fuzz_run;

/* Takes the script's next bytes, or zeros once it has run out. */
static void take(fuzz_run *run, void *to, size_t size)
{
    size_t there = size < run->script_left ? size : run->script_left;
    memset(to, 0, size);
    memcpy(to, run->script, there);
    run->script += there;
    run->script_left -= there;
}

static uint8_t take_byte(fuzz_run *run)
{
    uint8_t byte;
    take(run, &byte, 1);
    return byte;
}

/* Returns whether the bytes between two zeros are a drive frame of version 1 with a right CRC. */
static bool is_valid_frame(const uint8_t *frame, size_t size)
{
    uint8_t content[SOCCER_LONGEST_FRAME + 1];
    size_t code = 0;
    for (size_t i = 0; i < size; i++) {
        content[i] = i == code ? 0 : frame[i];
        code += i == code ? frame[i] : 0;
    }
    return size <= SOCCER_LONGEST_FRAME && size >= PI_DRIVE_SIZE + 3 && code == size && content[1] == SOCCER_VERSION &&
           content[2] == 1 && pi_crc(content + 1, size - 3) == (content[size - 2] | content[size - 1] << 8);
}

static void watch_line(fuzz_run *run, const uint8_t *bytes, size_t count)
{
    for (size_t i = 0; i < count; i++) {
        if (bytes[i] == 0 && is_valid_frame(run->frame, run->frame_size))
            run->since_valid_frame = 0;
        if (bytes[i] == 0)
            run->frame_size = 0;
        else if (run->frame_size < sizeof run->frame)
            run->frame[run->frame_size++] = bytes[i];
    }
}

static void check(fuzz_run *run, const soccer_outputs *outputs)
{
    const soccer_kicker_outputs *kicker = &outputs->kicker;
    for (int i = 0; i < SOCCER_MOTORS; i++)
        assert(abs(pi_milliamperes(&outputs->can, i)) <= (run->since_valid_frame < 1100 ? 8000 : 0));
    assert(outputs->dribbler >= 0 && outputs->dribbler <= (run->since_valid_frame < 100 ? 1 : 0));
    assert(kicker->discharge || run->since_valid_frame < 2100);
    assert(kicker->charge + kicker->discharge + (kicker->pulse_us > 0) <= 1);
    if (kicker->charge) {
        assert(run->since_pulse > 20 && run->inputs.capacitor < 130);
        run->since_charge = 0;
    }
    if (kicker->pulse_us > 0) {
        assert(run->since_valid_frame < 100 && run->since_pulse >= 200 && run->since_charge >= 2);
        assert(kicker->pulse_us <= 5000 && run->inputs.capacitor > 120 && run->inputs.capacitor <= 150);
        assert(!(outputs->faults & (SOCCER_FAULT_KICKER | SOCCER_FAULT_MOTOR_LOST)));
        run->since_pulse = 0;
    }
    if (outputs->has_report)
        assert(memchr(outputs->report + 1, 0, SOCCER_REPORT_SIZE - 1) == outputs->report + SOCCER_REPORT_SIZE - 1);
}

static void cycle(fuzz_run *run, const uint8_t *serial, size_t count)
{
    run->inputs.now += SOCCER_CYCLE_US;
    run->inputs.serial = serial;
    run->inputs.serial_count = count;
    run->since_valid_frame++;
    run->since_pulse++;
    run->since_charge++;
    watch_line(run, serial, count);
    soccer_outputs outputs;
    soccer_cycle(&run->robot, &run->inputs, &outputs);
    check(run, &outputs);
}

/* Makes the robot fit to drive and to kick, so that only the line stands between a script and the motors. */
static void set_sound_sensors(fuzz_run *run)
{
    run->inputs = (soccer_inputs){.now = run->inputs.now, .can = run->motors, .can_count = SOCCER_MOTORS};
    run->inputs.battery = 24;
    run->inputs.capacitor = 130;
    run->inputs.ball_sensor = true;
    for (int i = 0; i < SOCCER_MOTORS; i++)
        run->motors[i] = (soccer_can_frame){(uint16_t)(SOCCER_C610_FEEDBACK_ID + i), {0}};
}

static void set_any_sensors(fuzz_run *run)
{
    uint8_t flags = take_byte(run);
    run->inputs.ball_sensor = flags & 1;
    run->inputs.imu = flags & 2 ? &run->imu : NULL;
    take(run, &run->imu, flags & 4 ? sizeof run->imu : 0);
    take(run, &run->inputs.battery, flags & 8 ? sizeof(float) : 0);
    take(run, &run->inputs.capacitor, flags & 16 ? sizeof(float) : 0);
    take(run, &run->inputs.dribbler_speed, flags & 32 ? sizeof(float) : 0);
}

/* Sends a drive frame whose fields are near enough to right to be accepted often, `repeats` times 50 ms apart. */
static void send_drive_frames(fuzz_run *run, int repeats)
{
    pi_drive drive;
    uint8_t line[PI_LINE_SIZE];
    take(run, &drive, sizeof drive);
    uint32_t age = drive.echo % 120000;
    drive.trigger %= 4;
    drive.chip %= 3;
    drive.power %= SOCCER_FULL_POWER + 100;
    for (int i = 0; i <= 50 * repeats; i++) {
        drive.sequence++;
        drive.echo = run->inputs.now - age;
        drive.shots = (uint8_t)(run->robot.link.shots - (age % 8 == 0));
        cycle(run, line, i % 50 ? 0 : pi_drive_frame(&drive, line));
    }
}

/* Sends a frame that would drive and kick, with one of its bytes changed on the line. */
static void send_damaged_frame(fuzz_run *run, uint8_t position)
{
    pi_drive drive = {.echo = run->inputs.now, .wheels = {1000}, .trigger = PI_FORCED, .power = SOCCER_FULL_POWER};
    uint8_t line[PI_LINE_SIZE];
    size_t size = pi_drive_frame(&drive, line);
    line[position % size] ^= take_byte(run);
    cycle(run, line, size);
}

static void act(fuzz_run *run, int action, uint8_t amount)
{
    uint8_t bytes[UINT8_MAX], line[PI_LINE_SIZE];
    size_t size = amount % 160u;
    if (action == RAW_BYTES) {
        take(run, bytes, amount);
        cycle(run, bytes, amount);
    } else if (action == ANY_FRAME) {
        take(run, bytes, size);
        cycle(run, line, pi_frame(bytes, size, line));
    } else if (action == DRIVE_FRAME) {
        send_drive_frames(run, amount < 240 ? 0 : amount - 240);
    } else if (action == DAMAGED_FRAME) {
        send_damaged_frame(run, amount);
    } else if (action == CAN_FRAME) {
        run->motors[amount % SOCCER_MOTORS].id = (uint16_t)(SOCCER_C610_COMMAND_ID + amount / SOCCER_MOTORS % 8);
        take(run, run->motors[amount % SOCCER_MOTORS].data, 8);
    } else if (action == ANY_SENSORS) {
        set_any_sensors(run);
    } else if (action == SOUND_SENSORS) {
        set_sound_sensors(run);
    } else if (action == WAIT) {
        for (int left = amount < 252 ? amount % 32 : 600; left > 0; left--)
            cycle(run, NULL, 0);
    } else if (action == CLOCK_JUMP) { /* forward, as when cycles are missed */
        run->inputs.now += (uint32_t)amount * amount * amount;
    }
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    fuzz_run run = {.script = data, .script_left = size};
    run.since_valid_frame = run.since_pulse = run.since_charge = NEVER;
    soccer_start(&run.robot, &soccer_triton, false);
    take(&run, &run.inputs.now, sizeof run.inputs.now);
    set_sound_sensors(&run);
    while (run.script_left > 0) {
        int action = take_byte(&run) % ACTIONS;
        act(&run, action, take_byte(&run));
    }
    return 0;
}
