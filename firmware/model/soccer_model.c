#include "soccer_model.h"

#include "soccer_math.h"

#define CURRENT_TIME_CONSTANT 0.001f /* s, of a controller's current loop */
#define BATTERY_RESISTANCE 0.05f     /* ohm */
#define CHARGE_TIME 0.272f           /* s from empty to full (Triton 2021, table 1) */
#define BLEED_TIME_CONSTANT 0.5f     /* s */

/* The dribbler's motor is the one that the bridge's default settings describe. */
#define DRIBBLER_TORQUE_CONSTANT 0.008f /* N m for each A, and V for each rad/s */
#define DRIBBLER_RESISTANCE 1.2f        /* ohm */
#define DRIBBLER_TIME_CONSTANT 0.03f    /* s */
#define BALL_DRAG 2e-5f                 /* N m for each rad/s */

soccer_model soccer_virtual_robot(void)
{
    static soccer_config config;
    config = soccer_triton;
    config.wheel.gear_ratio = 10.0f;
    config.battery_cells = 4.0f;
    soccer_motor_model motor = {
        .torque_constant = 0.085f, .back_emf = 0.085f, .resistance = 0.95f, .inertia = 1.1e-3f, .friction = 0.02f};
    return (soccer_model){.config = &config, .motor = motor, .battery = 16.4f};
}

soccer_model soccer_triton_robot(void)
{
    /* 500 rpm at 24 V, 0.18 N m/A, 110 rpm less for each N m, and a time constant of 53 ms, plus a 2.5 kg robot. */
    soccer_motor_model motor = {
        .torque_constant = 0.18f, .back_emf = 0.458f, .resistance = 0.95f, .inertia = 5.4e-3f, .friction = 0.05f};
    return (soccer_model){.config = &soccer_triton, .motor = motor, .battery = 24.0f};
}

static float terminal_voltage(const soccer_model *model)
{
    return model->battery - BATTERY_RESISTANCE * model->battery_current;
}

static void put_big_endian(uint8_t *at, int32_t value)
{
    at[0] = (uint8_t)((uint16_t)value >> 8);
    at[1] = (uint8_t)value;
}

void soccer_model_sense(soccer_model *model, soccer_inputs *inputs)
{
    inputs->can = model->feedback;
    inputs->can_count = 0;
    for (int i = 0; i < SOCCER_MOTORS; i++) {
        const soccer_model_wheel *wheel = &model->wheels[i];
        if (wheel->is_unplugged)
            continue;
        soccer_can_frame *frame = &model->feedback[inputs->can_count++];
        float rpm = wheel->speed * model->config->wheel.gear_ratio * 60.0f / SOCCER_TAU;
        frame->id = (uint16_t)(SOCCER_C610_FEEDBACK_ID + i);
        put_big_endian(frame->data, (int32_t)(wheel->rotor_turns * SOCCER_C610_COUNTS) % SOCCER_C610_COUNTS);
        put_big_endian(frame->data + 2, soccer_round(rpm, -INT16_MAX, INT16_MAX));
        put_big_endian(frame->data + 4, soccer_round(1000.0f * wheel->current, -INT16_MAX, INT16_MAX));
    }
    inputs->battery = terminal_voltage(model);
    inputs->capacitor = model->capacitor;
    inputs->dribbler_speed = model->dribbler_speed;
    inputs->ball_sensor = model->has_ball;
}

/* Integrates J dw/dt = Kt i - friction, where the controller follows the current asked as far as the supply allows.
 * Returns the power that it draws. */
static float advance_wheel(const soccer_model *model, soccer_model_wheel *wheel, float asked, float supply)
{
    const soccer_motor_model *motor = &model->motor;
    float back_emf = motor->back_emf * wheel->speed;
    float voltage = soccer_clamp(back_emf + asked * motor->resistance, -supply, supply);
    float current = wheel->is_unplugged ? 0.0f : (voltage - back_emf) / motor->resistance;
    soccer_low_pass(&wheel->current, current, CURRENT_TIME_CONSTANT);

    float per_torque = SOCCER_CYCLE_S / motor->inertia, friction = motor->friction * per_torque;
    float before = wheel->speed, driven = before + motor->torque_constant * wheel->current * per_torque;
    wheel->speed = wheel->is_blocked ? 0.0f : driven - soccer_clamp(driven, -friction, friction);
    float turned = (before + wheel->speed) / 2.0f * SOCCER_CYCLE_S * model->config->wheel.gear_ratio / SOCCER_TAU;
    wheel->rotor_turns += turned;
    wheel->rotor_turns += wheel->rotor_turns < 0.0f ? 1.0f : wheel->rotor_turns >= 1.0f ? -1.0f : 0.0f;
    return voltage * wheel->current;
}

static void advance_dribbler(soccer_model *model, float throttle)
{
    float drag = model->has_ball ? BALL_DRAG * DRIBBLER_RESISTANCE / DRIBBLER_TORQUE_CONSTANT : 0.0f;
    model->dribbler_voltage = throttle * terminal_voltage(model);
    float settled = model->is_dribbler_blocked ? 0.0f : model->dribbler_voltage / (DRIBBLER_TORQUE_CONSTANT + drag);
    soccer_low_pass(&model->dribbler_speed, settled, DRIBBLER_TIME_CONSTANT);
}

/* Charges at a steady rate. A pulse takes the share of the voltage that it is of the longest pulse, squared. */
static void advance_capacitor(soccer_model *model, const soccer_kicker_outputs *outputs)
{
    const soccer_kicker_config *config = &model->config->kicker;
    float power = outputs->pulse_us / config->longest_pulse_us;
    model->capacitor *= 1.0f - power * power;
    if (outputs->charge && !model->is_charger_blocked)
        model->capacitor += config->full_voltage * SOCCER_CYCLE_S / CHARGE_TIME;
    if (outputs->discharge)
        soccer_low_pass(&model->capacitor, 0.0f, BLEED_TIME_CONSTANT);
}

void soccer_model_advance(soccer_model *model, const soccer_outputs *outputs)
{
    float supply = terminal_voltage(model), power = 0.0f;
    for (int i = 0; i < SOCCER_MOTORS; i++) {
        const uint8_t *at = outputs->can.data + 2 * i;
        float asked = (float)(((at[0] << 8 | at[1]) ^ 0x8000) - 0x8000) / 1000.0f;
        power += advance_wheel(model, &model->wheels[i], asked, supply);
    }
    model->battery_current = power / supply;
    advance_dribbler(model, outputs->dribbler);
    advance_capacitor(model, &outputs->kicker);
}

float soccer_model_dribbler_torque(const soccer_model *model)
{
    float current = (model->dribbler_voltage - DRIBBLER_TORQUE_CONSTANT * model->dribbler_speed) / DRIBBLER_RESISTANCE;
    float torque = DRIBBLER_TORQUE_CONSTANT * current, on_meeting = BALL_DRAG * model->dribbler_speed;
    return model->dribbler_voltage <= 0.0f ? 0.0f : torque > on_meeting ? torque : on_meeting;
}
