#include "soccer_c610.h"

#include "soccer_math.h"

#define MAX_MILLIAMPERES 10000.0f

soccer_can_frame soccer_c610_command(const float currents[SOCCER_MOTORS])
{
    soccer_can_frame frame = {.id = SOCCER_C610_COMMAND_ID};
    for (int i = 0; i < SOCCER_MOTORS; i++) {
        uint16_t milliamperes = (uint16_t)soccer_round(1000.0f * currents[i], -MAX_MILLIAMPERES, MAX_MILLIAMPERES);
        frame.data[2 * i] = (uint8_t)(milliamperes >> 8);
        frame.data[2 * i + 1] = (uint8_t)milliamperes;
    }
    return frame;
}

bool soccer_c610_read(const soccer_can_frame *frame, soccer_c610_feedback *feedback)
{
    const uint8_t *data = frame->data;
    feedback->wheel = frame->id - SOCCER_C610_FEEDBACK_ID;
    feedback->angle = (uint16_t)(data[0] << 8 | data[1]);
    feedback->rpm = (int16_t)(((data[2] << 8 | data[3]) ^ 0x8000) - 0x8000);
    return feedback->wheel >= 0 && feedback->wheel < SOCCER_MOTORS && feedback->angle < SOCCER_C610_COUNTS;
}
