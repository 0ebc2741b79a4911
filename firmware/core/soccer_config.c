#include "soccer_config.h"

/* The gains were chosen on a model of the M2006, and the pulse is a cautious guess: neither has met a robot. */
const soccer_config soccer_triton = {
    .wheel = {
        .gear_ratio = 36.0f,
        .proportional = 2.5f,
        .integral = 25.0f,
        .derivative = 0.001f,
        .peak_current = 8.0f,
        .continuous_current = 3.0f,
    },
    .kicker = {.full_voltage = 130.0f, .max_voltage = 150.0f, .longest_pulse_us = 5000.0f},
    .battery_cells = 6.0f,
};
