/* The timers, the analogue inputs and the plain pins of board A. Only the control task may call these. */
#ifndef SOCCER_PINS_H
#define SOCCER_PINS_H

#include "soccer_board.h"

/* Starts the timers with the kicker and the dribbler off, and then powers the motors. */
void soccer_pins_start(void);

/* Fills in the clock, the voltages, the ball sensor and the dribbler's speed. */
void soccer_pins_read(soccer_inputs *inputs);

/* Drives the kicker and the dribbler. */
void soccer_pins_write(const soccer_outputs *outputs);

#endif
