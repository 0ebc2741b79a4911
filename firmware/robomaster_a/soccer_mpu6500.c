#include "soccer_mpu6500.h"

#include "FreeRTOS.h"
#include "main.h"
#include "task.h"

/* Each row is one of the robot's axes (forward, left, up), in the chip's x, y and z. Set it for your mounting. */
static const float mounting[3][3] = {{1, 0, 0}, {0, 1, 0}, {0, 0, 1}};

enum {
    CONFIG = 0x1A,
    GYRO_CONFIG = 0x1B,
    ACCEL_CONFIG = 0x1C,
    ACCEL_CONFIG_2 = 0x1D,
    ACCEL_XOUT_H = 0x3B, /* then 14 bytes: acceleration x, y and z, temperature, gyro x, y and z */
    USER_CTRL = 0x6A,
    PWR_MGMT_1 = 0x6B,
    READ = 0x80 /* added to a register's address */
};
enum { DEVICE_RESET = 0x80, CLOCK_FROM_GYRO = 0x01, SPI_ONLY = 0x10, LOW_PASS_92_HZ = 0x02 };
enum { RANGE_2000_DPS = 0x18, RANGE_8_G = 0x10 };
enum { SAMPLE_SIZE = 14, GYRO_OFFSET = 8, SETTLING_MS = 100, SPI_TIMEOUT_MS = 2 };

#define RAD_S_PER_COUNT (2000.0f / 32768.0f * 0.017453293f)
#define M_S2_PER_COUNT (8.0f / 32768.0f * 9.80665f)

extern SPI_HandleTypeDef hspi5;

/* Sends the bytes, of which the first is an address, and replaces them by the chip's answer. */
static bool exchange(uint8_t *bytes, uint16_t count)
{
    HAL_GPIO_WritePin(IMU_SELECT_GPIO_Port, IMU_SELECT_Pin, GPIO_PIN_RESET);
    HAL_StatusTypeDef status = HAL_SPI_TransmitReceive(&hspi5, bytes, bytes, count, SPI_TIMEOUT_MS);
    HAL_GPIO_WritePin(IMU_SELECT_GPIO_Port, IMU_SELECT_Pin, GPIO_PIN_SET);
    return status == HAL_OK;
}

static void set_register(uint8_t address, uint8_t value, uint32_t then_wait_ms)
{
    exchange((uint8_t[]){address, value}, 2);
    vTaskDelay(pdMS_TO_TICKS(then_wait_ms));
}

void soccer_mpu6500_start(void)
{
    vTaskDelay(pdMS_TO_TICKS(SETTLING_MS));
    set_register(PWR_MGMT_1, DEVICE_RESET, SETTLING_MS);
    set_register(USER_CTRL, SPI_ONLY, 1);
    set_register(PWR_MGMT_1, CLOCK_FROM_GYRO, 1);
    set_register(CONFIG, LOW_PASS_92_HZ, 1);
    set_register(ACCEL_CONFIG, RANGE_8_G, 1);
    set_register(ACCEL_CONFIG_2, LOW_PASS_92_HZ, 1);
    set_register(GYRO_CONFIG, RANGE_2000_DPS, SETTLING_MS);
}

/* Turns three big-endian numbers along the chip's axes into a vector along the robot's. */
static void to_robot_axes(const uint8_t *bytes, float scale, float vector[3])
{
    for (int i = 0; i < 3; i++) {
        float value = scale * (int16_t)(bytes[2 * i] << 8 | bytes[2 * i + 1]);
        for (int axis = 0; axis < 3; axis++)
            vector[axis] += mounting[axis][i] * value;
    }
}

bool soccer_mpu6500_read(soccer_imu *imu)
{
    uint8_t range[2] = {READ | GYRO_CONFIG}, sample[1 + SAMPLE_SIZE] = {READ | ACCEL_XOUT_H};
    if (!exchange(range, sizeof range) || range[1] != RANGE_2000_DPS || !exchange(sample, sizeof sample))
        return false;
    *imu = (soccer_imu){{0}, {0}, {0}};
    to_robot_axes(sample + 1, M_S2_PER_COUNT, imu->acceleration);
    to_robot_axes(sample + 1 + GYRO_OFFSET, RAD_S_PER_COUNT, imu->gyro);
    return true;
}
