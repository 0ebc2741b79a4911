/* The core against the model of Triton's robot, a cycle at a time. `make test` runs it under the sanitizers. */
#include "pi.h"
#include "soccer_model.h"

#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#define CHECK(condition) ((condition) ? (void)0 : fail(__func__, __LINE__, #condition))

static soccer_robot robot;
static soccer_model model;
static soccer_outputs outputs;
static pi_drive drive; /* what the Pi sends every 10 ms, while it is `talking` */
static bool talking;
static uint32_t now;
static int kicks, last_pulse_us, most_milliamperes;
static double travel; /* rad that wheel 0 has really turned */

static void fail(const char *test, int line, const char *condition)
{
    fprintf(stderr, "%s, line %d: %s\n", test, line, condition);
    exit(1);
}

static void run(int milliseconds)
{
    static const soccer_imu upright = {.acceleration = {0.0f, 0.0f, 9.81f}};
    while (milliseconds-- > 0) {
        uint8_t line[PI_LINE_SIZE];
        soccer_inputs inputs = {.now = now += SOCCER_CYCLE_US, .serial = line, .imu = &upright};
        if (talking && now / SOCCER_CYCLE_US % 10 == 0) {
            drive.sequence++;
            drive.echo = now;
            inputs.serial_count = pi_drive_frame(&drive, line);
        }
        soccer_model_sense(&model, &inputs);
        soccer_cycle(&robot, &inputs, &outputs);
        double before = model.wheels[0].speed;
        soccer_model_advance(&model, &outputs);
        travel += (before + (double)model.wheels[0].speed) / 2000;
        if (outputs.kicker.pulse_us > 0) {
            kicks++;
            last_pulse_us = outputs.kicker.pulse_us;
        }
        if (abs(pi_milliamperes(&outputs.can, 0)) > most_milliamperes)
            most_milliamperes = abs(pi_milliamperes(&outputs.can, 0));
    }
}

static void ask_speed(int rad_per_s)
{
    for (int i = 0; i < SOCCER_MOTORS; i++)
        drive.wheels[i] = (int16_t)(100 * rad_per_s);
}

static void ask_kick(uint8_t trigger)
{
    drive.trigger = trigger;
    drive.power = SOCCER_FULL_POWER / 2;
}

static bool has_speed(int wheel, float rad_per_s)
{
    return fabsf(model.wheels[wheel].speed - rad_per_s) < 0.3f;
}

static bool has_no_current(void)
{
    return !memcmp(outputs.can.data, (uint8_t[8]){0}, 8);
}

/* Drives and dribbles with a charged kicker. */
static void play(void)
{
    ask_speed(20);
    drive.dribbler_voltage = 900;
    run(1000);
    CHECK(has_speed(0, 20) && outputs.dribbler > 0.3f && model.capacitor >= 130 && outputs.faults == 0);
}

static void c610_frames_are_those_of_the_user_guide(void)
{
    soccer_can_frame command = soccer_c610_command((float[]){1.0f, -1.0f, 25.0f, NAN});
    CHECK(command.id == 0x200 && !memcmp(command.data, "\x03\xE8\xFC\x18\x27\x10\0\0", 8));
    soccer_c610_feedback feedback;
    CHECK(soccer_c610_read(&(soccer_can_frame){0x203, {0x1F, 0xFF, 0xFC, 0x18}}, &feedback));
    CHECK(feedback.wheel == 2 && feedback.angle == 8191 && feedback.rpm == -1000);
    CHECK(!soccer_c610_read(&command, &feedback) && !soccer_c610_read(&(soccer_can_frame){0x205, {0}}, &feedback));
    CHECK(!soccer_c610_read(&(soccer_can_frame){0x201, {0x20, 0x00}}, &feedback));
}

static void at_reset_nothing_is_powered_and_a_charge_left_over_is_dumped(void)
{
    talking = false;
    model.capacitor = 130;
    model.wheels[0].speed = 10;
    run(3000);
    CHECK(most_milliamperes == 0 && outputs.dribbler == 0 && !outputs.kicker.charge && model.capacitor < 1);
}

static void a_watchdog_reset_is_reported(void)
{
    soccer_start(&robot, model.config, true);
    run(100);
    CHECK(outputs.faults == SOCCER_FAULT_WATCHDOG_RESET);
}

static void a_stopped_clock_starves_the_hardware_watchdog(void)
{
    run(1);
    CHECK(outputs.feed_watchdog);
    soccer_cycle(&robot, &(soccer_inputs){.now = now}, &outputs);
    CHECK(!outputs.feed_watchdog && outputs.faults & SOCCER_FAULT_IMU);
}

static void a_step_that_saturates_the_current_overshoots_little(void)
{
    float fastest = 0;
    ask_speed(40);
    for (int i = 0; i < 500; i++) {
        run(1);
        fastest = fmaxf(fastest, model.wheels[0].speed);
    }
    CHECK(most_milliamperes == 8000 && has_speed(0, 40) && fastest < 41);
}

static void a_speed_out_of_reach_winds_nothing_up(void)
{
    ask_speed(100);
    run(2000);
    ask_speed(30);
    run(250);
    CHECK(has_speed(0, 30));
}

static void the_integral_takes_out_a_steady_load(void)
{
    model.motor.friction = 0.45f; /* 2.5 A, for which the proportional term alone would leave 1 rad/s */
    ask_speed(10);
    run(1000);
    CHECK(fabsf(model.wheels[0].speed - 10) < 0.05f);
}

static void a_negative_gear_ratio_reverses_a_motor(void)
{
    soccer_wheel_config config = soccer_triton.wheel;
    config.gear_ratio = -36;
    soccer_wheel wheel = {0};
    soccer_wheel_measure(&wheel, &config, &(soccer_c610_feedback){.rpm = -360});
    CHECK(wheel.speed > 1 && soccer_wheel_control(&wheel, &config, 10, true) < 0);
}

static void the_encoder_keeps_count_at_full_speed_through_lost_frames(void)
{
    ask_speed(-48);
    for (int i = 0; i < 200; i++) {
        model.wheels[0].is_unplugged = true;
        run(i % 8);
        model.wheels[0].is_unplugged = false;
        run(10);
    }
    ask_speed(0);
    run(1000);
    CHECK(travel < -100 && fabs((int32_t)robot.wheels[0].angle / 1000.0 - travel) < 0.005);
}

static void a_silent_pi_brakes_then_frees_the_wheels_then_dumps_the_charge(void)
{
    play();
    talking = false;
    run(100);
    CHECK(outputs.dribbler == 0 && pi_milliamperes(&outputs.can, 0) < -7000);
    run(400);
    CHECK(has_speed(0, 0) && model.capacitor >= 130);
    model.wheels[0].speed = 50;
    run(600);
    CHECK(has_no_current());
    run(4000);
    CHECK(model.capacitor < 1);
}

static void a_lost_motor_is_named_and_stops_the_robot_until_it_is_back(void)
{
    play();
    model.wheels[2].is_unplugged = true;
    run(25);
    CHECK(outputs.faults == (SOCCER_FAULT_MOTOR | SOCCER_FAULT_MOTOR_LOST | SOCCER_FAULT_WHEEL_0 << 2));
    ask_kick(PI_FORCED);
    run(500);
    CHECK(has_speed(0, 0) && pi_milliamperes(&outputs.can, 2) == 0 && outputs.dribbler == 0 && kicks == 0);
    model.wheels[2].is_unplugged = false;
    run(500);
    CHECK(has_speed(0, 20) && has_speed(2, 20) && outputs.faults == 0);
}

static void a_stalled_wheel_is_named_and_all_rest_before_they_try_again(void)
{
    play();
    model.wheels[3].is_blocked = true;
    run(450);
    CHECK(outputs.faults == 0);
    run(100);
    CHECK(outputs.faults == (SOCCER_FAULT_MOTOR | SOCCER_FAULT_STALL | SOCCER_FAULT_WHEEL_0 << 3) && has_no_current());
    model.wheels[3].is_blocked = false;
    run(1500);
    CHECK(has_speed(3, 20) && outputs.faults == 0);
}

static void a_hot_motor_is_held_to_its_continuous_current_until_it_cools(void)
{
    for (int i = 0; i < 20; i++) {
        ask_speed(i % 2 ? 30 : -30);
        run(250);
    }
    most_milliamperes = 0;
    ask_speed(-30);
    run(250);
    CHECK(outputs.faults == SOCCER_FAULT_OVERHEATED && most_milliamperes == 3000);
    ask_speed(0);
    run(6000);
    CHECK(outputs.faults == 0);
}

static void a_low_battery_warns_and_an_empty_one_stops_the_robot(void)
{
    play();
    model.battery = 15;
    run(100);
    model.battery = 24;
    run(100);
    CHECK(outputs.faults == 0);
    model.battery = 20;
    run(5000);
    CHECK(outputs.faults == SOCCER_FAULT_LOW_BATTERY && has_speed(0, 20));
    model.battery = 17;
    run(3000);
    model.battery = 20; /* a battery recovers a little once its load is gone */
    ask_kick(PI_FORCED);
    run(5000);
    CHECK(outputs.faults == SOCCER_FAULT_LOW_BATTERY && has_speed(0, 0) && outputs.dribbler == 0);
    CHECK(model.capacitor < 1 && kicks == 0);
}

static void a_jammed_dribbler_is_named_and_rests(void)
{
    play();
    model.is_dribbler_blocked = true;
    run(800);
    CHECK(outputs.faults == SOCCER_FAULT_DRIBBLER && outputs.dribbler == 0 && has_speed(0, 20));
    model.is_dribbler_blocked = false;
    run(1000);
    CHECK(outputs.faults == 0 && model.dribbler_speed > 1000);
}

static void a_kick_waits_for_the_charge_and_fires_once(void)
{
    ask_kick(PI_FORCED);
    run(250);
    CHECK(kicks == 0 && outputs.kicker.charge);
    run(2000);
    CHECK(kicks == 1 && last_pulse_us == 2500 && model.capacitor >= 130);
}

static void an_armed_kick_ignores_a_glitch_and_fires_within_2_ms_of_the_ball(void)
{
    ask_kick(PI_ARMED);
    run(1000);
    model.has_ball = true;
    run(1);
    model.has_ball = false;
    run(100);
    CHECK(kicks == 0);
    model.has_ball = true;
    run(2);
    CHECK(kicks == 1);
}

static void a_charger_that_never_fills_the_capacitor_is_switched_off_for_good(void)
{
    model.is_charger_blocked = true;
    run(10100);
    model.is_charger_blocked = false;
    run(1000);
    CHECK(outputs.faults == SOCCER_FAULT_KICKER && !outputs.kicker.charge && outputs.kicker.discharge);
}

static void too_high_a_voltage_is_dumped_and_never_fired(void)
{
    play();
    model.capacitor = 160;
    ask_kick(PI_FORCED);
    run(3000);
    CHECK(outputs.faults == SOCCER_FAULT_KICKER && kicks == 0 && model.capacitor < 1 && has_speed(0, 20));
}

int main(void)
{
    void (*const tests[])(void) = {
        c610_frames_are_those_of_the_user_guide,
        at_reset_nothing_is_powered_and_a_charge_left_over_is_dumped,
        a_watchdog_reset_is_reported,
        a_stopped_clock_starves_the_hardware_watchdog,
        a_step_that_saturates_the_current_overshoots_little,
        a_speed_out_of_reach_winds_nothing_up,
        the_integral_takes_out_a_steady_load,
        a_negative_gear_ratio_reverses_a_motor,
        the_encoder_keeps_count_at_full_speed_through_lost_frames,
        a_silent_pi_brakes_then_frees_the_wheels_then_dumps_the_charge,
        a_lost_motor_is_named_and_stops_the_robot_until_it_is_back,
        a_stalled_wheel_is_named_and_all_rest_before_they_try_again,
        a_hot_motor_is_held_to_its_continuous_current_until_it_cools,
        a_low_battery_warns_and_an_empty_one_stops_the_robot,
        a_jammed_dribbler_is_named_and_rests,
        a_kick_waits_for_the_charge_and_fires_once,
        an_armed_kick_ignores_a_glitch_and_fires_within_2_ms_of_the_ball,
        a_charger_that_never_fills_the_capacitor_is_switched_off_for_good,
        too_high_a_voltage_is_dumped_and_never_fired,
    };
    size_t count = sizeof tests / sizeof *tests;
    for (size_t i = 0; i < count; i++) {
        model = soccer_triton_robot();
        soccer_start(&robot, model.config, false);
        drive = (pi_drive){0};
        talking = true;
        now = UINT32_MAX - 1500000; /* so that the clock wraps round in most tests */
        travel = kicks = most_milliamperes = 0;
        tests[i]();
    }
    printf("%zu tests passed\n", count);
    return 0;
}
