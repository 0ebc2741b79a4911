/* The host's board: the core and the model as a shared library, for simulator_node/stm32/firmware.py.
 * That file repeats the two structs below, field by field.
 */
#include "soccer_model.h"

#include <string.h>

#define CYCLES 5 /* in one step, which therefore gives one report */
#define SERIAL_BUFFER 4096

/* What the field does to the robot during a step. */
typedef struct {
    soccer_imu imu;
    float battery;  /* V with no load */
    uint32_t now;   /* us on the board's clock, at the step's end */
    bool has_ball, is_charger_blocked;
} soccer_host_inputs;

/* What the robot does to the field. */
typedef struct {
    float wheel_speeds[SOCCER_MOTORS]; /* rad/s, as means over the step */
    float dribbler_torque;             /* N m */
    float kick_power;                  /* from 0 to 1; 0 is no kick */
    bool chip;
    uint8_t report[SOCCER_REPORT_SIZE];
} soccer_host_outputs;

typedef struct {
    soccer_robot robot;
    soccer_model model;
    uint8_t serial[SERIAL_BUFFER];
    size_t serial_count;
} soccer_host;

/* Returns the bytes that the caller must set aside for each board. */
size_t soccer_host_size(void)
{
    return sizeof(soccer_host);
}

void soccer_host_start(soccer_host *host)
{
    host->model = soccer_virtual_robot();
    host->serial_count = 0;
    soccer_start(&host->robot, host->model.config, false);
}

/* Queues bytes from the Pi for the next cycle. What does not fit is lost, as in a real port. */
void soccer_host_receive(soccer_host *host, const uint8_t *bytes, size_t count)
{
    size_t room = SERIAL_BUFFER - host->serial_count, taken = count < room ? count : room;
    memcpy(host->serial + host->serial_count, bytes, taken);
    host->serial_count += taken;
}

/* Runs the core against the model for 5 ms. */
void soccer_host_step(soccer_host *host, const soccer_host_inputs *field, soccer_host_outputs *result)
{
    soccer_model *model = &host->model;
    model->battery = field->battery;
    model->has_ball = field->has_ball;
    model->is_charger_blocked = field->is_charger_blocked;
    *result = (soccer_host_outputs){0};
    for (uint32_t left = CYCLES; left-- > 0;) {
        soccer_inputs inputs = {
            .now = field->now - left * SOCCER_CYCLE_US,
            .serial = host->serial,
            .serial_count = host->serial_count,
            .imu = &field->imu,
        };
        soccer_outputs outputs;
        soccer_model_sense(model, &inputs);
        soccer_cycle(&host->robot, &inputs, &outputs);
        soccer_model_advance(model, &outputs);
        host->serial_count = 0;
        for (int i = 0; i < SOCCER_MOTORS; i++)
            result->wheel_speeds[i] += model->wheels[i].speed / CYCLES;
        if (outputs.kicker.pulse_us > 0) {
            result->kick_power = outputs.kicker.pulse_us / model->config->kicker.longest_pulse_us;
            result->chip = outputs.kicker.chip;
        }
        if (outputs.has_report)
            memcpy(result->report, outputs.report, SOCCER_REPORT_SIZE);
    }
    result->dribbler_torque = soccer_model_dribbler_torque(model);
}

/* Returns the motors' order that the board follows at `now`, queued bytes included, and gives its trigger.
 * It works on a copy of the link, and so changes nothing. */
soccer_motors soccer_host_order(const soccer_host *host, uint32_t now, uint8_t *trigger)
{
    soccer_link link = host->robot.link;
    soccer_receive(&link, host->serial, host->serial_count, now);
    *trigger = link.trigger;
    return soccer_motors_now(&link, now);
}
