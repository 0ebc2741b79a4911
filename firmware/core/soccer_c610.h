/* The CAN frames of DJI's C610 motor controller, by its user guide (v1.0, "CAN Communication Protocol").
 * The bus runs at 1 Mbit/s, and numbers are big-endian. Wheel 0's controller must have ID 1, and so on up to ID 4.
 */
#ifndef SOCCER_C610_H
#define SOCCER_C610_H

#include "soccer_board.h"

#define SOCCER_C610_COMMAND_ID 0x200  /* carries the currents of controllers 1 to 4 */
#define SOCCER_C610_FEEDBACK_ID 0x201 /* of controller 1; each sends its own, 1000 times a second */
#define SOCCER_C610_COUNTS 8192       /* in one turn of the rotor */

typedef struct {
    int wheel;      /* from 0 to 3 */
    uint16_t angle; /* of the rotor, in counts */
    int16_t rpm;    /* of the rotor */
} soccer_c610_feedback;

/* Returns the frame that asks each controller for its current, in A. */
soccer_can_frame soccer_c610_command(const float currents[SOCCER_MOTORS]);

/* Reads a controller's frame into `feedback`. Returns false for any other frame. */
bool soccer_c610_read(const soccer_can_frame *frame, soccer_c610_feedback *feedback);

#endif
