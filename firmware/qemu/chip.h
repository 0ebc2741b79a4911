/* The parts of an STM32F405 that QEMU's netduinoplus2 emulates: the Cortex-M4's core, SysTick and USART1.
 * QEMU runs it at 168 MHz from reset, and has neither a clock tree nor pins to set up, so this is not for real silicon.
 */
#ifndef CHIP_H
#define CHIP_H

#include <stddef.h>
#include <stdint.h>

#define CHIP_CLOCKS_PER_MS 168000u

/* Returns the SysTick interrupts since reset, which come every millisecond. */
uint32_t chip_milliseconds(void);

/* Returns the clock periods that are left until the next SysTick interrupt. */
uint32_t chip_clocks_left(void);

/* Sleeps until the next interrupt. */
void chip_sleep(void);

/* Sleeps until chip_milliseconds() is no longer `last`, and returns it. */
uint32_t chip_sleep_past(uint32_t last);

/* Moves up to `most` received bytes to `bytes`, and returns their number. */
size_t chip_read(uint8_t *bytes, size_t most);

void chip_write(const uint8_t *bytes, size_t count);

/* Resets the chip. It is also what any fault does. */
void chip_reset(void);

#endif
