/* Small numeric helpers, in place of a maths library. */
#ifndef SOCCER_MATH_H
#define SOCCER_MATH_H

#include "soccer_board.h"

#define SOCCER_TAU 6.2831853f

/* Returns `value`, held between `low` and `high`, which must enclose zero. NaN gives zero. */
static inline float soccer_clamp(float value, float low, float high)
{
    return value >= 0.0f ? (value < high ? value : high) : value < 0.0f ? (value > low ? value : low) : 0.0f;
}

static inline float soccer_abs(float value)
{
    return value < 0.0f ? -value : value;
}

/* Returns the whole number nearest to `value`, held between `low` and `high`, which must enclose zero. */
static inline int32_t soccer_round(float value, float low, float high)
{
    return (int32_t)(soccer_clamp(value, low, high) + (value < 0.0f ? -0.5f : 0.5f));
}

/* Moves a first-order low-pass filter on by one cycle: y <- y + (x - y) dt / (time constant + dt). */
static inline void soccer_low_pass(float *filtered, float value, float time_constant)
{
    *filtered += (value - *filtered) * (SOCCER_CYCLE_S / (time_constant + SOCCER_CYCLE_S));
}

/* Counts the cycles for which a condition has held without a break. Returns whether they have reached `cycles`. */
static inline bool soccer_has_held(uint16_t *count, bool condition, uint16_t cycles)
{
    *count = !condition ? 0 : *count < cycles ? (uint16_t)(*count + 1) : cycles;
    return *count == cycles;
}

#endif
