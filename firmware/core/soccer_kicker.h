/* The kicker: charging, firing and discharging its capacitor, and the interlocks between them. */
#ifndef SOCCER_KICKER_H
#define SOCCER_KICKER_H

#include "soccer_board.h"
#include "soccer_config.h"

typedef enum {
    SOCCER_KICKER_DISCHARGING, /* the bleed resistor is connected; the starting state */
    SOCCER_KICKER_CHARGING,    /* the charger runs */
    SOCCER_KICKER_READY,       /* the capacitor is full, and the charger is off */
    SOCCER_KICKER_FIRING,      /* a solenoid has its pulse, and the charger is off */
    SOCCER_KICKER_BROKEN       /* like discharging, but until the next reset */
} soccer_kicker_state;

/* All zeros is the starting state. */
typedef struct {
    soccer_kicker_state state;
    uint16_t cycles;      /* in this state */
    uint16_t rest_cycles; /* left until the plunger is back, and may fire again */
} soccer_kicker;

/* Moves the kicker on by one cycle. While it is not `enabled`, it discharges. */
void soccer_kicker_update(soccer_kicker *kicker, const soccer_kicker_config *config, float voltage, bool enabled);

/* Returns whether it may fire in this cycle. */
bool soccer_kicker_is_ready(const soccer_kicker *kicker);

/* Returns this cycle's outputs, which fire `kick` if its power is above zero and the kicker is ready. */
soccer_kicker_outputs soccer_kicker_drive(soccer_kicker *kicker, const soccer_kicker_config *config, soccer_kick kick);

#endif
