#include "pi.h"

uint16_t pi_crc(const uint8_t *data, size_t size)
{
    unsigned crc = 0xFFFF;
    for (size_t i = 0; i < size; i++) { /* polynomial 0x1021, a byte at a time */
        unsigned x = (crc >> 8 ^ data[i]) & 0xFF;
        x ^= x >> 4;
        crc = (crc << 8 ^ x << 12 ^ x << 5 ^ x) & 0xFFFF;
    }
    return (uint16_t)crc;
}

size_t pi_frame(const uint8_t *content, size_t size, uint8_t line[PI_LINE_SIZE])
{
    uint16_t crc = pi_crc(content, size);
    size_t code = 1, end = 2;
    line[0] = 0;
    for (size_t i = 0; i < size + 2; i++) {
        line[end] = (uint8_t)(i < size ? content[i] : crc >> 8 * (i - size));
        if (line[end] == 0) {
            line[code] = (uint8_t)(end - code);
            code = end;
        }
        end++;
    }
    line[code] = (uint8_t)(end - code);
    line[end] = 0;
    return end + 1;
}

static void put(uint8_t *at, uint32_t value, int size)
{
    for (int i = 0; i < size; i++)
        at[i] = (uint8_t)(value >> 8 * i);
}

size_t pi_drive_frame(const pi_drive *drive, uint8_t line[PI_LINE_SIZE])
{
    uint8_t content[PI_DRIVE_SIZE] = {SOCCER_VERSION, 1, [20] = drive->trigger, drive->chip, drive->shots};
    put(content + 2, drive->sequence, 2);
    put(content + 4, drive->echo, 4);
    for (int i = 0; i < SOCCER_MOTORS; i++)
        put(content + 8 + 2 * i, (uint16_t)drive->wheels[i], 2);
    put(content + 23, drive->power, 2);
    put(content + 27, (uint16_t)drive->dribbler_voltage, 2);
    return pi_frame(content, sizeof content, line);
}

int pi_milliamperes(const soccer_can_frame *command, int motor)
{
    return (int16_t)(command->data[2 * motor] << 8 | command->data[2 * motor + 1]);
}
