/* A model of a robot's hardware: four motors behind C610 controllers, a dribbler, a kicker and a battery.
 * The host board, the emulated board and the tests run the core against it. It does not go on a real robot.
 */
#ifndef SOCCER_MODEL_H
#define SOCCER_MODEL_H

#include "soccer_robot.h"

/* A DC motor, with all figures at the wheel. */
typedef struct {
    float torque_constant; /* N m for each A */
    float back_emf;        /* V for each rad/s */
    float resistance;      /* ohm */
    float inertia;         /* kg m^2, of the rotor and of the wheel's share of the robot */
    float friction;        /* N m */
} soccer_motor_model;

typedef struct {
    float current;     /* A */
    float speed;       /* rad/s */
    float rotor_turns; /* from 0 to 1 */
    bool is_blocked, is_unplugged;
} soccer_model_wheel;

typedef struct {
    const soccer_config *config;
    soccer_motor_model motor;
    soccer_model_wheel wheels[SOCCER_MOTORS];
    soccer_can_frame feedback[SOCCER_MOTORS];
    float battery, battery_current; /* V with no load, and A */
    float capacitor;                /* V */
    float dribbler_voltage, dribbler_speed;
    bool has_ball, is_charger_blocked, is_dribbler_blocked;
} soccer_model;

/* Returns the built-in field's robot, at rest. It has Triton's gains and limits, but faster motors and 4 cells. */
soccer_model soccer_virtual_robot(void);

/* Returns Triton's robot at rest, with the M2006's published figures. */
soccer_model soccer_triton_robot(void);

/* Fills in the inputs that come from the model: CAN, the voltages, the dribbler's speed and the ball sensor. */
void soccer_model_sense(soccer_model *model, soccer_inputs *inputs);

/* Moves the model on by one cycle, under the core's outputs. */
void soccer_model_advance(soccer_model *model, const soccer_outputs *outputs);

/* Returns the dribbler's torque on a ball, in N m: what it has, or what it would have on meeting one. */
float soccer_model_dribbler_torque(const soccer_model *model);

#endif
