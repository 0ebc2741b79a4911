/* DJI's RoboMaster development board, type A (STM32F427), under FreeRTOS, in a project that STM32CubeMX generates.
 * NO BOARD HAS RUN THESE FILES. docs/robomaster-a.md gives the steps, the pins, and what to check first.
 */
#ifndef SOCCER_BOARD_A_H
#define SOCCER_BOARD_A_H

#include <stdint.h>

#ifdef __cplusplus
extern "C" {
#endif

/* Creates the firmware's tasks. Call it once, just before the scheduler starts. */
void soccer_board_a_start(void);

/* Queues bytes from the Pi. Call it from CDC_Receive_FS, which runs in the USB interrupt. */
void soccer_board_a_receive(const uint8_t *bytes, uint32_t count);

#ifdef __cplusplus
}
#endif

#endif
