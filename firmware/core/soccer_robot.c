#include "soccer_robot.h"

#include "soccer_math.h"

#define REPORT_CYCLES 5
#define BRAKING_CYCLES 1000      /* after the link is lost; then the wheels run free, so that the robot can be pushed */
#define KEEP_CHARGE_CYCLES 2000  /* after the link is lost, so that a short break does not cost a charge */
#define STALL_REST_CYCLES 1000   /* without current, before a stalled motor is tried again */
#define DEBOUNCE_CYCLES 2        /* for which the ball sensor must agree with itself */

#define DRIBBLER_STALL_CYCLES 500
#define DRIBBLER_STALL_SPEED 10.0f  /* rad/s, below which it counts as standing */
#define DRIBBLER_START_VOLTAGE 1.0f /* V, below which it need not turn */

#define BATTERY_TIME_CONSTANT 1.0f /* s; it rides out the dip of a hard acceleration */
#define CELL_EMPTY 3.0f            /* V at which the robot stops */
#define CELL_LOW 3.5f              /* V at which it warns */
#define CELL_RECOVERED 3.6f        /* V at which both end */
#define HIGHEST_BATTERY 100.0f     /* V */

void soccer_start(soccer_robot *robot, const soccer_config *config, bool after_watchdog_reset)
{
    *robot = (soccer_robot){
        .config = config,
        .reset_fault = after_watchdog_reset ? SOCCER_FAULT_WATCHDOG_RESET : 0,
        .silent_cycles = KEEP_CHARGE_CYCLES,
    };
}

/* Filters the battery's voltage, and judges it with hysteresis. Returns the fault bits. */
static unsigned watch_battery(soccer_robot *robot, float voltage)
{
    voltage = soccer_clamp(voltage, 0.0f, HIGHEST_BATTERY);
    if (robot->battery == 0.0f) /* the filter starts at the first reading */
        robot->battery = voltage;
    soccer_low_pass(&robot->battery, voltage, BATTERY_TIME_CONSTANT);
    float cell = robot->battery / robot->config->battery_cells;
    robot->is_battery_low = cell < (robot->is_battery_low ? CELL_RECOVERED : CELL_LOW);
    robot->is_battery_empty = cell < (robot->is_battery_empty ? CELL_RECOVERED : CELL_EMPTY);
    return robot->is_battery_low ? SOCCER_FAULT_LOW_BATTERY : 0u;
}

/* Reads the motor controllers' feedback. Returns the fault bits of those that are silent. */
static unsigned read_motors(soccer_robot *robot, const soccer_inputs *inputs)
{
    soccer_c610_feedback feedback;
    for (size_t i = 0; i < inputs->can_count; i++)
        if (soccer_c610_read(&inputs->can[i], &feedback))
            soccer_wheel_measure(&robot->wheels[feedback.wheel], &robot->config->wheel, &feedback);
    unsigned faults = 0;
    for (int i = 0; i < SOCCER_MOTORS; i++)
        if (!robot->wheels[i].is_heard)
            faults |= SOCCER_FAULT_MOTOR | SOCCER_FAULT_MOTOR_LOST | (unsigned)SOCCER_FAULT_WHEEL_0 << i;
    return faults;
}

/* Runs the four speed controllers. After a stall all four rest, since the other three would swing the robot round.
 * Returns the fault bits. */
static unsigned drive_wheels(soccer_robot *robot, const soccer_motors *wanted, soccer_can_frame *command)
{
    if (robot->wheel_rest_cycles > 0 && --robot->wheel_rest_cycles == 0)
        robot->stall_faults = 0;
    bool powered = robot->silent_cycles < BRAKING_CYCLES && robot->wheel_rest_cycles == 0;
    float currents[SOCCER_MOTORS];
    unsigned faults = 0;
    for (int i = 0; i < SOCCER_MOTORS; i++) {
        soccer_wheel *wheel = &robot->wheels[i];
        currents[i] = soccer_wheel_control(wheel, &robot->config->wheel, wanted->wheels[i] / 100.0f, powered);
        if (wheel->is_stalled) {
            robot->stall_faults |= (uint16_t)(SOCCER_FAULT_MOTOR | SOCCER_FAULT_STALL | SOCCER_FAULT_WHEEL_0 << i);
            robot->wheel_rest_cycles = STALL_REST_CYCLES;
        }
        if (wheel->is_hot)
            faults |= SOCCER_FAULT_OVERHEATED;
    }
    *command = soccer_c610_command(currents);
    return faults | robot->stall_faults;
}

/* Turns the dribbler's voltage into a throttle, and rests it after a stall. Returns the fault bits. */
static unsigned drive_dribbler(soccer_robot *robot, const soccer_motors *wanted, float speed, float *throttle)
{
    if (robot->dribbler_rest_cycles > 0)
        robot->dribbler_rest_cycles--;
    float voltage = robot->dribbler_rest_cycles > 0 ? 0.0f : wanted->dribbler_voltage / 100.0f;
    bool is_straining = voltage > DRIBBLER_START_VOLTAGE && !(soccer_abs(speed) >= DRIBBLER_STALL_SPEED);
    if (soccer_has_held(&robot->dribbler_stalled_cycles, is_straining, DRIBBLER_STALL_CYCLES))
        robot->dribbler_rest_cycles = STALL_REST_CYCLES;
    *throttle = voltage > 0.0f ? soccer_clamp(voltage / robot->battery, 0.0f, 1.0f) : 0.0f;
    return robot->dribbler_rest_cycles > 0 ? SOCCER_FAULT_DRIBBLER : 0u;
}

/* Runs the kicker, and fires the link's kick if it is due and `may_fire`. Returns the fault bits. */
static unsigned drive_kicker(soccer_robot *robot, const soccer_inputs *inputs, bool may_fire, soccer_sensors *sensors,
                             soccer_kicker_outputs *outputs)
{
    const soccer_kicker_config *config = &robot->config->kicker;
    if (soccer_has_held(&robot->ball_change_cycles, inputs->ball_sensor != robot->has_ball, DEBOUNCE_CYCLES)) {
        robot->has_ball = inputs->ball_sensor;
        robot->ball_change_cycles = 0;
    }
    bool enabled = robot->silent_cycles < KEEP_CHARGE_CYCLES && !robot->is_battery_empty;
    soccer_kicker_update(&robot->kicker, config, inputs->capacitor, enabled);
    sensors->has_ball = robot->has_ball;
    sensors->kicker_ready = may_fire && soccer_kicker_is_ready(&robot->kicker);
    *outputs = soccer_kicker_drive(&robot->kicker, config, soccer_take_kick(&robot->link, sensors, inputs->now));
    sensors->kicker_ready = may_fire && soccer_kicker_is_ready(&robot->kicker);
    return robot->kicker.state == SOCCER_KICKER_BROKEN ? SOCCER_FAULT_KICKER : 0u;
}

/* Adds a reading to the sums for the next report. Returns the fault bits. */
static unsigned add_imu_reading(soccer_robot *robot, const soccer_imu *imu)
{
    if (!imu)
        return SOCCER_FAULT_IMU;
    for (int axis = 0; axis < 3; axis++) {
        robot->imu_sum.gyro[axis] += imu->gyro[axis];
        robot->imu_sum.acceleration[axis] += imu->acceleration[axis];
        robot->imu_sum.compass[axis] += imu->compass[axis];
    }
    robot->imu_readings++;
    return 0;
}

static int16_t to_signed(float value)
{
    return (int16_t)soccer_round(value, -INT16_MAX, INT16_MAX);
}

static uint16_t to_unsigned(float value)
{
    return (uint16_t)soccer_round(value, 0.0f, UINT16_MAX);
}

/* Fills in the rest of `sensors` in the protocol's units, with the IMU's mean since the last report, and sends them. */
static void report(soccer_robot *robot, const soccer_inputs *inputs, soccer_sensors *sensors, soccer_outputs *outputs)
{
    for (int i = 0; i < SOCCER_MOTORS; i++)
        sensors->encoders[i] = robot->wheels[i].angle;
    float weight = robot->imu_readings ? 1.0f / robot->imu_readings : 0.0f;
    for (int axis = 0; axis < 3; axis++) {
        sensors->gyro[axis] = to_signed(1000.0f * weight * robot->imu_sum.gyro[axis]);
        sensors->acceleration[axis] = to_signed(100.0f * weight * robot->imu_sum.acceleration[axis]);
        sensors->compass[axis] = to_signed(10.0f * weight * robot->imu_sum.compass[axis]);
    }
    robot->imu_sum = (soccer_imu){{0}, {0}, {0}};
    robot->imu_readings = 0;
    sensors->faults = outputs->faults;
    sensors->dribbler_speed = to_signed(inputs->dribbler_speed);
    sensors->battery = to_unsigned(100.0f * robot->battery);
    sensors->capacitor = to_unsigned(100.0f * inputs->capacitor);
    soccer_report(&robot->link, sensors, inputs->now, outputs->report);
}

void soccer_cycle(soccer_robot *robot, const soccer_inputs *inputs, soccer_outputs *outputs)
{
    soccer_receive(&robot->link, inputs->serial, inputs->serial_count, inputs->now);
    soccer_has_held(&robot->silent_cycles, !soccer_is_live(&robot->link, inputs->now), KEEP_CHARGE_CYCLES);

    unsigned faults = robot->reset_fault | add_imu_reading(robot, inputs->imu);
    faults |= watch_battery(robot, inputs->battery);
    faults |= read_motors(robot, inputs);
    bool may_play = !robot->is_battery_empty && !(faults & SOCCER_FAULT_MOTOR_LOST);
    soccer_motors wanted = may_play ? soccer_motors_now(&robot->link, inputs->now) : (soccer_motors){{0}, 0, 0};

    soccer_sensors sensors = {0};
    faults |= drive_wheels(robot, &wanted, &outputs->can);
    faults |= drive_dribbler(robot, &wanted, inputs->dribbler_speed, &outputs->dribbler);
    faults |= drive_kicker(robot, inputs, may_play, &sensors, &outputs->kicker);
    outputs->faults = (uint16_t)faults;

    outputs->has_report = ++robot->cycles_since_report == REPORT_CYCLES;
    if (outputs->has_report) {
        robot->cycles_since_report = 0;
        report(robot, inputs, &sensors, outputs);
    }
    /* If the clock stopped, the link's watchdog could never trip, so the hardware's must. */
    outputs->feed_watchdog = inputs->now != robot->last_now;
    robot->last_now = inputs->now;
}
