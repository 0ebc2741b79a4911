/* One wheel: its encoder, its PID speed controller, and the limits that protect its motor. */
#ifndef SOCCER_WHEEL_H
#define SOCCER_WHEEL_H

#include "soccer_c610.h"
#include "soccer_config.h"

/* All zeros is the starting state, in which the motor counts as lost. */
typedef struct {
    bool is_heard;   /* its controller has sent feedback within the last 20 ms */
    bool is_stalled; /* it has stood still at its current limit for half a second */
    bool is_hot;     /* it is held to its continuous current */
    float speed;     /* rad/s */
    uint32_t angle;  /* 0.001 rad since the start, wrapping */

    float angle_remainder; /* the fraction of 0.001 rad that `angle` leaves out */
    uint16_t rotor_angle;  /* in the last feedback */
    uint16_t silent_cycles, stalled_cycles;
    float integral;                 /* the PID's integral term, in A */
    float last_speed, acceleration; /* for its derivative term */
    float mean_square_current;      /* A^2, low-pass filtered: a measure of the winding's heat */
} soccer_wheel;

/* Updates the wheel's speed and angle from its controller's feedback. */
void soccer_wheel_measure(soccer_wheel *wheel, const soccer_wheel_config *config, const soccer_c610_feedback *feedback);

/* Returns the motor's current in A, for a target speed in rad/s. A wheel that is not `powered`, or lost, gets none. */
float soccer_wheel_control(soccer_wheel *wheel, const soccer_wheel_config *config, float target, bool powered);

#endif
