#include "soccer_link.h"

enum { KIND_DRIVE = 1, KIND_REPORT = 2 };
enum { TRIGGER_OFF, TRIGGER_ARMED, TRIGGER_FORCED };
enum { DRIVE_LENGTH = 31, REPORT_LENGTH = SOCCER_REPORT_SIZE - 3 }; /* before COBS, with the CRC */

/* Returns the CRC-16/CCITT-FALSE of the data. */
static uint16_t crc16(const uint8_t *data, size_t length)
{
    uint16_t crc = 0xFFFF;
    while (length--) {
        crc ^= (uint16_t)(*data++ << 8);
        for (int bit = 0; bit < 8; bit++)
            crc = (uint16_t)(crc & 0x8000 ? crc << 1 ^ 0x1021 : crc << 1);
    }
    return crc;
}

/* Decodes in place. Returns the new length, or 0 if the frame is broken. No frame is long enough for code 0xFF. */
static size_t cobs_decode(uint8_t *frame, size_t length)
{
    size_t from = 0, to = 0;
    while (from < length) {
        size_t end = from + frame[from];
        if (end > length)
            return 0;
        for (from++; from < end; from++)
            frame[to++] = frame[from];
        if (from < length)
            frame[to++] = 0;
    }
    return to;
}

/* Encodes in place: frame[0] is spare, and the data follows it. Each zero becomes the distance to the next. */
static void cobs_encode(uint8_t *frame, size_t length)
{
    size_t code = 0;
    for (size_t i = 1; i <= length + 1; i++)
        if (i > length || frame[i] == 0) {
            frame[code] = (uint8_t)(i - code);
            code = i;
        }
}

/* Returns the little-endian number of `size` bytes at `*at`, and moves `*at` past it. */
static uint32_t take(const uint8_t **at, int size)
{
    uint32_t value = 0;
    for (int i = 0; i < size; i++)
        value |= (uint32_t)*(*at)++ << 8 * i;
    return value;
}

static int16_t take_signed(const uint8_t **at)
{
    return (int16_t)((int32_t)(take(at, 2) ^ 0x8000) - 0x8000);
}

/* Writes a little-endian number of `size` bytes at `*at`, and moves `*at` past it. */
static void put(uint8_t **at, uint32_t value, int size)
{
    for (int i = 0; i < size; i++)
        *(*at)++ = (uint8_t)(value >> 8 * i);
}

static void put_triple(uint8_t **at, const int16_t values[3])
{
    for (int i = 0; i < 3; i++)
        put(at, (uint16_t)values[i], 2);
}

/* Forgets the last drive frame once it is 100 ms old, so that it cannot come back to life when the clock wraps. */
static void watchdog(soccer_link *link, uint32_t now)
{
    if (link->live && (uint32_t)(now - link->heard) >= SOCCER_WATCHDOG_US) {
        link->live = false;
        link->motors = (soccer_motors){{0}, 0, 0};
        link->trigger = TRIGGER_OFF;
    }
}

/* Follows a drive frame, unless it is out of range, late or out of order. */
static void accept_drive(soccer_link *link, const uint8_t *at, uint32_t now)
{
    soccer_motors motors;
    uint16_t sequence = (uint16_t)take(&at, 2);
    uint32_t echo = take(&at, 4);
    for (int i = 0; i < SOCCER_WHEELS; i++)
        motors.wheels[i] = take_signed(&at);
    uint8_t trigger = *at++;
    uint8_t chip = *at++;
    uint8_t shots = *at++;
    uint16_t power = (uint16_t)take(&at, 2);
    motors.dribbler_torque = take_signed(&at);
    motors.dribbler_voltage = take_signed(&at);

    uint16_t ahead = (uint16_t)(sequence - link->acknowledged);
    if (trigger > TRIGGER_FORCED || chip > 1 || power > SOCCER_FULL_POWER)
        return;
    if ((uint32_t)(now - echo) >= SOCCER_WATCHDOG_US) /* it lay in a buffer on the way */
        return;
    if (link->live && (ahead == 0 || ahead >= 0x8000)) /* after a silence, a new bridge may count afresh */
        return;

    link->live = true;
    link->heard = now;
    link->acknowledged = sequence;
    link->accepted++;
    link->motors = motors;
    link->trigger = shots == link->shots && power > 0 ? trigger : (uint8_t)TRIGGER_OFF;
    link->kick = (soccer_kick){power, chip == 1};
}

/* Decodes and checks the bytes that have gathered since the last zero. */
static void end_frame(soccer_link *link, uint32_t now)
{
    uint8_t *frame = link->frame;
    size_t length = link->length <= SOCCER_LONGEST_FRAME ? cobs_decode(frame, link->length) : 0;
    link->length = 0;
    if (length < DRIVE_LENGTH) /* a longer one is welcome: a later revision may add fields at the end */
        return;
    const uint8_t *crc = frame + length - 2;
    if (take(&crc, 2) == crc16(frame, length - 2) && frame[0] == SOCCER_VERSION && frame[1] == KIND_DRIVE)
        accept_drive(link, frame + 2, now);
}

void soccer_receive(soccer_link *link, const uint8_t *bytes, size_t count, uint32_t now)
{
    watchdog(link, now);
    for (size_t i = 0; i < count; i++) {
        if (bytes[i] == 0)
            end_frame(link, now);
        else if (link->length < SOCCER_LONGEST_FRAME)
            link->frame[link->length++] = bytes[i];
        else
            link->length = SOCCER_LONGEST_FRAME + 1;
    }
}

soccer_motors soccer_motors_now(soccer_link *link, uint32_t now)
{
    watchdog(link, now);
    return link->motors;
}

bool soccer_is_live(soccer_link *link, uint32_t now)
{
    watchdog(link, now);
    return link->live;
}

soccer_kick soccer_take_kick(soccer_link *link, const soccer_sensors *sensors, uint32_t now)
{
    watchdog(link, now);
    bool due = link->trigger == TRIGGER_FORCED || (link->trigger == TRIGGER_ARMED && sensors->has_ball);
    if (!due || !sensors->kicker_ready)
        return (soccer_kick){0, false};
    link->trigger = TRIGGER_OFF;
    link->shots++;
    return link->kick;
}

void soccer_report(soccer_link *link, const soccer_sensors *sensors, uint32_t now, uint8_t out[SOCCER_REPORT_SIZE])
{
    uint8_t *data = out + 2, *at = data;
    put(&at, SOCCER_VERSION, 1);
    put(&at, KIND_REPORT, 1);
    put(&at, link->reports++, 2);
    put(&at, now, 4);
    put(&at, link->acknowledged, 2);
    put(&at, link->accepted, 2);
    put(&at, link->shots, 1);
    put(&at, (sensors->has_ball ? 1u : 0u) | (sensors->kicker_ready ? 2u : 0u), 1);
    put(&at, sensors->faults, 2);
    for (int i = 0; i < SOCCER_WHEELS; i++)
        put(&at, sensors->encoders[i], 4);
    put_triple(&at, sensors->gyro);
    put_triple(&at, sensors->acceleration);
    put_triple(&at, sensors->compass);
    put(&at, (uint16_t)sensors->dribbler_speed, 2);
    put(&at, sensors->battery, 2);
    put(&at, sensors->capacitor, 2);
    put(&at, crc16(data, REPORT_LENGTH - 2), 2);
    cobs_encode(out + 1, REPORT_LENGTH);
    out[0] = out[SOCCER_REPORT_SIZE - 1] = 0;
}
