/* The Pi's side of the line, for the tests, the fuzzer and the measurement. It shares no code with soccer_link.c. */
#ifndef PI_H
#define PI_H

#include "soccer_board.h"

enum { PI_DRIVE_SIZE = 29, PI_LINE_SIZE = 260 }; /* a drive frame's content without its CRC; room for any frame */
enum { PI_OFF, PI_ARMED, PI_FORCED };

typedef struct {
    uint16_t sequence;
    uint32_t echo;
    int16_t wheels[SOCCER_MOTORS]; /* 0.01 rad/s */
    uint8_t trigger, chip, shots;
    uint16_t power;
    int16_t dribbler_voltage; /* 0.01 V */
} pi_drive;

uint16_t pi_crc(const uint8_t *data, size_t size);

/* Writes `size` bytes of content, 250 at most, to `line`: with CRC, in COBS, between zeros. Returns the size. */
size_t pi_frame(const uint8_t *content, size_t size, uint8_t line[PI_LINE_SIZE]);

/* Writes a drive frame to `line`, and returns its size. */
size_t pi_drive_frame(const pi_drive *drive, uint8_t line[PI_LINE_SIZE]);

/* Returns the current in mA that a C610 command frame asks of one motor. */
int pi_milliamperes(const soccer_can_frame *command, int motor);

#endif
