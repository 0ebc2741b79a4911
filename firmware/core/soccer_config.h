/* The numbers that describe one kind of robot. soccer_config.c has Triton's. */
#ifndef SOCCER_CONFIG_H
#define SOCCER_CONFIG_H

typedef struct {
    float gear_ratio;         /* rotor turns for each wheel turn; negative to reverse all four motors */
    float proportional;       /* A for each rad/s of the wheel's speed error */
    float integral;           /* A for each rad of that error's integral */
    float derivative;         /* A for each rad/s^2 of the wheel's acceleration */
    float peak_current;       /* A; a C610 takes 10 at most */
    float continuous_current; /* A that the motor can carry for good */
} soccer_wheel_config;

typedef struct {
    float full_voltage;     /* V at which charging stops */
    float max_voltage;      /* V above which the charger counts as broken */
    float longest_pulse_us; /* of a kick at full power; 20000 at most */
} soccer_kicker_config;

typedef struct {
    soccer_wheel_config wheel;
    soccer_kicker_config kicker;
    float battery_cells; /* lithium polymer cells in series */
} soccer_config;

/* Triton 2021's robot: M2006 motors on C610 controllers, a 130 V kicker and a 6-cell battery. */
extern const soccer_config soccer_triton;

#endif
