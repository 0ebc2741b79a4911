#include "soccer_kicker.h"

#include "soccer_math.h"

#define LONGEST_PULSE_US 20000.0f
#define FIRING_CYCLES 25           /* outlasts the longest pulse, so that the charger never feeds a solenoid */
#define REST_CYCLES 200            /* between two kicks */
#define CHARGE_TIMEOUT_CYCLES 10000
#define TOP_UP_BELOW 0.97f         /* share of the full voltage */

static void enter(soccer_kicker *kicker, soccer_kicker_state state)
{
    if (state != kicker->state)
        kicker->cycles = 0;
    kicker->state = state;
}

/* Returns the state for this cycle. A voltage of NaN breaks the kicker, as one that is too high does. */
static soccer_kicker_state next_state(const soccer_kicker *kicker, const soccer_kicker_config *config, float voltage,
                                      bool enabled)
{
    if (kicker->state == SOCCER_KICKER_FIRING && kicker->cycles < FIRING_CYCLES)
        return SOCCER_KICKER_FIRING; /* the voltage is not read meanwhile, since a solenoid's current disturbs it */
    if (kicker->state == SOCCER_KICKER_BROKEN || !(voltage <= config->max_voltage))
        return SOCCER_KICKER_BROKEN;
    if (!enabled)
        return SOCCER_KICKER_DISCHARGING;
    bool is_charging = kicker->state == SOCCER_KICKER_CHARGING;
    if (voltage >= config->full_voltage * (is_charging ? 1.0f : TOP_UP_BELOW))
        return SOCCER_KICKER_READY;
    return is_charging && kicker->cycles >= CHARGE_TIMEOUT_CYCLES ? SOCCER_KICKER_BROKEN : SOCCER_KICKER_CHARGING;
}

void soccer_kicker_update(soccer_kicker *kicker, const soccer_kicker_config *config, float voltage, bool enabled)
{
    if (kicker->cycles < UINT16_MAX)
        kicker->cycles++;
    if (kicker->rest_cycles > 0)
        kicker->rest_cycles--;
    enter(kicker, next_state(kicker, config, voltage, enabled));
}

bool soccer_kicker_is_ready(const soccer_kicker *kicker)
{
    /* It waits out its first cycle, so that the charger has stopped before a solenoid starts. */
    return kicker->state == SOCCER_KICKER_READY && kicker->cycles > 0 && kicker->rest_cycles == 0;
}

soccer_kicker_outputs soccer_kicker_drive(soccer_kicker *kicker, const soccer_kicker_config *config, soccer_kick kick)
{
    soccer_kicker_outputs outputs = {
        .charge = kicker->state == SOCCER_KICKER_CHARGING,
        .discharge = kicker->state == SOCCER_KICKER_DISCHARGING || kicker->state == SOCCER_KICKER_BROKEN,
    };
    if (kick.power > 0 && soccer_kicker_is_ready(kicker)) {
        float pulse_us = config->longest_pulse_us * kick.power / SOCCER_FULL_POWER;
        outputs.pulse_us = (uint16_t)soccer_round(pulse_us, 0.0f, LONGEST_PULSE_US);
        outputs.chip = kick.chip;
        kicker->rest_cycles = REST_CYCLES;
        enter(kicker, SOCCER_KICKER_FIRING);
    }
    return outputs;
}
