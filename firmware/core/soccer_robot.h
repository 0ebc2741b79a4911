/* The whole firmware but for the board. It is C99, with no heap, and needs only memset and memcpy from outside.
 * docs/firmware.md explains it. Call both functions from one context.
 */
#ifndef SOCCER_ROBOT_H
#define SOCCER_ROBOT_H

#include "soccer_kicker.h"
#include "soccer_wheel.h"

#ifdef __cplusplus
extern "C" {
#endif

/* The state of one robot. It is private to the core. */
typedef struct {
    const soccer_config *config;
    soccer_link link;
    soccer_wheel wheels[SOCCER_MOTORS];
    soccer_kicker kicker;
    uint32_t last_now;
    uint16_t reset_fault;
    uint16_t silent_cycles;    /* since the link was last live */
    uint16_t stall_faults;     /* of the stall that the wheels are resting from */
    uint16_t wheel_rest_cycles, dribbler_rest_cycles, dribbler_stalled_cycles, ball_change_cycles;
    bool has_ball;
    float battery; /* V, low-pass filtered */
    bool is_battery_low, is_battery_empty;
    soccer_imu imu_sum; /* of the readings since the last report */
    uint8_t imu_readings, cycles_since_report;
} soccer_robot;

/* Starts a robot in its safe state. `config` must outlive it. The Pi is told if the watchdog caused this start. */
void soccer_start(soccer_robot *robot, const soccer_config *config, bool after_watchdog_reset);

/* Runs one control cycle. Call it every millisecond. */
void soccer_cycle(soccer_robot *robot, const soccer_inputs *inputs, soccer_outputs *outputs);

#ifdef __cplusplus
}
#endif

#endif
