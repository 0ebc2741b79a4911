/* The STM32's side of the serial link: codec, watchdog and kick guard. C99, no allocation, no HAL.
 * docs/serial-protocol.md gives the frames, and a main loop to copy. core/ builds a whole firmware on it.
 *
 * Call every function from one context. From an interrupt, only queue the bytes for that context.
 * `now` is a clock in microseconds that wraps at 2^32.
 */
#ifndef SOCCER_LINK_H
#define SOCCER_LINK_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

#ifdef __cplusplus
extern "C" {
#endif

#define SOCCER_VERSION 1
#define SOCCER_WHEELS 6
#define SOCCER_LONGEST_FRAME 128
#define SOCCER_REPORT_SIZE 69
#define SOCCER_WATCHDOG_US 100000u
#define SOCCER_FULL_POWER 10000

enum {
    SOCCER_FAULT_MOTOR = 1,
    SOCCER_FAULT_ENCODER = 2,
    SOCCER_FAULT_DRIBBLER = 4,
    SOCCER_FAULT_KICKER = 8,
    SOCCER_FAULT_BALL_SENSOR = 16,
    SOCCER_FAULT_IMU = 32, /* also for a board that has none */
    SOCCER_FAULT_LOW_BATTERY = 64,
    SOCCER_FAULT_OVERHEATED = 128,
    SOCCER_FAULT_STALL = 256,
    SOCCER_FAULT_MOTOR_LOST = 512,
    SOCCER_FAULT_WATCHDOG_RESET = 1024,
    SOCCER_FAULT_WHEEL_0 = 4096 /* with a stall or a lost motor, this bit and the next three name the wheels */
};

typedef struct {
    int16_t wheels[SOCCER_WHEELS]; /* 0.01 rad/s; positive turns the robot anticlockwise */
    int16_t dribbler_torque;       /* 0.01 mN m, for a driver with a current loop */
    int16_t dribbler_voltage;      /* 0.01 V, for a driver without one */
} soccer_motors;

typedef struct {
    uint16_t power; /* 0 is no kick, and SOCCER_FULL_POWER the strongest */
    bool chip;
} soccer_kick;

typedef struct {
    bool has_ball;
    bool kicker_ready;
    uint16_t faults;
    uint32_t encoders[SOCCER_WHEELS]; /* 0.001 rad turned by each wheel since the start, wrapping */
    int16_t gyro[3];                  /* 0.001 rad/s about forward, left and up */
    int16_t acceleration[3];          /* 0.01 m/s^2; +981 upward at rest */
    int16_t compass[3];               /* 0.1 uT; zeros if there is none */
    int16_t dribbler_speed;           /* rad/s of the motor */
    uint16_t battery;                 /* 0.01 V */
    uint16_t capacitor;               /* 0.01 V */
} soccer_sensors;

/* Private. All zeros is the starting state, so a static one needs no set-up. */
typedef struct {
    uint8_t frame[SOCCER_LONGEST_FRAME];
    size_t length;
    bool live;
    uint32_t heard;
    uint16_t acknowledged, accepted, reports;
    uint8_t shots, trigger;
    soccer_motors motors;
    soccer_kick kick;
} soccer_link;

/* Takes bytes from the Pi, in pieces of any size. */
void soccer_receive(soccer_link *link, const uint8_t *bytes, size_t count, uint32_t now);

/* Returns what the motors are to do: all zeros once the Pi has been silent for 100 ms. Call it every control cycle. */
soccer_motors soccer_motors_now(soccer_link *link, uint32_t now);

/* Returns whether a drive frame has been accepted within the last 100 ms. */
bool soccer_is_live(soccer_link *link, uint32_t now);

/* Returns the kick that is due. If its power is above zero, fire at once. Each kick is handed out once only. */
soccer_kick soccer_take_kick(soccer_link *link, const soccer_sensors *sensors, uint32_t now);

/* Fills `out` with a frame for the Pi. Send one every 5 to 10 ms, whether or not the Pi is talking. */
void soccer_report(soccer_link *link, const soccer_sensors *sensors, uint32_t now, uint8_t out[SOCCER_REPORT_SIZE]);

#ifdef __cplusplus
}
#endif

#endif
