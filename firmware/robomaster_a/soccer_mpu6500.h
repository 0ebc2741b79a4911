/* Board A's gyro and accelerometer, an MPU-6500 on SPI5. Only one task may call these, and both block it. */
#ifndef SOCCER_MPU6500_H
#define SOCCER_MPU6500_H

#include "soccer_board.h"

/* Resets the chip and sets it up, which takes 0.3 s. */
void soccer_mpu6500_start(void);

/* Reads one sample, along the robot's axes. Returns false if the chip is missing, or has lost its set-up. */
bool soccer_mpu6500_read(soccer_imu *imu);

#endif
