#include "soccer_wheel.h"

#include "soccer_math.h"

#define FEEDBACK_TIMEOUT_CYCLES 20
#define STALL_CYCLES 500
#define STALL_SPEED 1.0f               /* rad/s, below which a wheel counts as standing */
#define DERIVATIVE_TIME_CONSTANT 0.004f /* s; it keeps the steps of the measured speed out of the current */
#define THERMAL_TIME_CONSTANT 20.0f     /* s; a cautious guess for a winding of this size */
#define COOLED 0.8f                     /* share of the allowed heat, below which the peak current returns */

/* Returns the counts that the rotor has turned since its last feedback.
 * At full speed it turns 0.3 times a millisecond, so after a lost frame only its speed can tell the whole turns. */
static int32_t counts_turned(const soccer_wheel *wheel, const soccer_c610_feedback *feedback)
{
    const int32_t half_turn = SOCCER_C610_COUNTS / 2;
    int32_t expected = (int32_t)(feedback->rpm * wheel->silent_cycles * (SOCCER_C610_COUNTS * SOCCER_CYCLE_S / 60.0f));
    uint32_t surprise = (uint32_t)(feedback->angle - wheel->rotor_angle - expected + half_turn);
    return expected + (int32_t)(surprise % SOCCER_C610_COUNTS) - half_turn;
}

void soccer_wheel_measure(soccer_wheel *wheel, const soccer_wheel_config *config, const soccer_c610_feedback *feedback)
{
    float radians_per_turn = SOCCER_TAU / config->gear_ratio; /* of the wheel, for each turn of the rotor */
    wheel->speed = feedback->rpm / 60.0f * radians_per_turn;
    if (wheel->is_heard) {
        float turns = (float)counts_turned(wheel, feedback) / SOCCER_C610_COUNTS;
        float milliradians = wheel->angle_remainder + 1000.0f * turns * radians_per_turn;
        int32_t whole = (int32_t)milliradians;
        wheel->angle += (uint32_t)whole;
        wheel->angle_remainder = milliradians - (float)whole;
    } else {
        wheel->last_speed = wheel->speed;
    }
    wheel->rotor_angle = feedback->angle;
    wheel->silent_cycles = 0;
    wheel->is_heard = true;
}

/* Returns the current Kp e + Ki (integral of e) - Kd (acceleration), before any limit.
 * The derivative acts on the measured speed and not on the error, so that a step of the target causes no spike.
 * Against wind-up, the integral holds still while the error would push the current further beyond its limit. */
static float pid(soccer_wheel *wheel, const soccer_wheel_config *config, float error, float limit)
{
    float current = config->proportional * error + wheel->integral - config->derivative * wheel->acceleration;
    if (soccer_abs(current) < limit || current * error < 0.0f)
        wheel->integral += config->integral * error * SOCCER_CYCLE_S;
    wheel->integral = soccer_clamp(wheel->integral, -limit, limit);
    return current;
}

/* Updates the motor's heat by the I^2 t rule: the mean of the squared current must stay below the continuous one's. */
static void track_heat(soccer_wheel *wheel, const soccer_wheel_config *config, float current)
{
    float allowed = config->continuous_current * config->continuous_current;
    soccer_low_pass(&wheel->mean_square_current, current * current, THERMAL_TIME_CONSTANT);
    wheel->is_hot = wheel->mean_square_current > (wheel->is_hot ? COOLED * allowed : allowed);
}

float soccer_wheel_control(soccer_wheel *wheel, const soccer_wheel_config *config, float target, bool powered)
{
    if (soccer_has_held(&wheel->silent_cycles, true, FEEDBACK_TIMEOUT_CYCLES))
        wheel->is_heard = false;
    float acceleration = (wheel->speed - wheel->last_speed) / SOCCER_CYCLE_S;
    soccer_low_pass(&wheel->acceleration, acceleration, DERIVATIVE_TIME_CONSTANT);
    wheel->last_speed = wheel->speed;

    float limit = wheel->is_hot ? config->continuous_current : config->peak_current;
    float wanted = 0.0f;
    if (powered && wheel->is_heard)
        wanted = pid(wheel, config, target - wheel->speed, limit);
    else
        wheel->integral = 0.0f;
    bool is_straining = soccer_abs(wanted) >= limit && soccer_abs(wheel->speed) < STALL_SPEED;
    wheel->is_stalled = soccer_has_held(&wheel->stalled_cycles, is_straining, STALL_CYCLES);

    float current = soccer_clamp(wanted, -limit, limit);
    track_heat(wheel, config, current);
    return config->gear_ratio < 0.0f ? -current : current;
}
