/* All that passes between the portable core and a board. A board fills in soccer_inputs, calls soccer_cycle, and
 * carries out soccer_outputs, once a millisecond. The core calls nothing back, and knows no pin and no vendor's header.
 */
#ifndef SOCCER_BOARD_H
#define SOCCER_BOARD_H

#include "soccer_link.h"

#define SOCCER_CYCLE_US 1000u
#define SOCCER_CYCLE_S 0.001f
#define SOCCER_MOTORS 4

/* A CAN data frame with a standard identifier and 8 bytes. The board drops any other. */
typedef struct {
    uint16_t id;
    uint8_t data[8];
} soccer_can_frame;

/* One reading of the inertial measurement unit, along the robot's forward, left and up axes. */
typedef struct {
    float gyro[3];         /* rad/s */
    float acceleration[3]; /* m/s^2; +9.81 upward at rest */
    float compass[3];      /* uT; zeros if there is none */
} soccer_imu;

typedef struct {
    uint32_t now;          /* us, wrapping at 2^32 */
    const uint8_t *serial; /* the bytes that have come from the Pi since the last cycle */
    size_t serial_count;
    const soccer_can_frame *can; /* the frames that have come from the motor controllers, oldest first */
    size_t can_count;
    const soccer_imu *imu; /* NULL if there is none, or it does not answer */
    float battery;         /* V */
    float capacitor;       /* V */
    float dribbler_speed;  /* rad/s of its motor */
    bool ball_sensor;      /* true while it sees a ball; the core debounces it */
} soccer_inputs;

typedef struct {
    bool charge;       /* run the capacitor's charger */
    bool discharge;    /* connect the bleed resistor, which empties the capacitor */
    uint16_t pulse_us; /* if above zero, fire a solenoid for this long, timed by hardware */
    bool chip;         /* that solenoid is the chip kicker's */
} soccer_kicker_outputs;

typedef struct {
    soccer_can_frame can; /* the four motors' currents; send it every cycle */
    float dribbler;       /* throttle, from 0 to 1 */
    soccer_kicker_outputs kicker;
    uint8_t report[SOCCER_REPORT_SIZE]; /* for the Pi, if has_report; drop it if the port is busy */
    bool has_report;
    bool feed_watchdog; /* the only thing that may refresh the hardware watchdog */
    uint16_t faults;    /* SOCCER_FAULT_ bits, for a lamp */
} soccer_outputs;

#endif
