/* Start-up code and drivers. The registers are those of ARM's Cortex-M4 and of ST's reference manual RM0090. */
#include "chip.h"

#define REGISTER(address) (*(volatile uint32_t *)(address))
#define SYST_CSR REGISTER(0xE000E010)
#define SYST_RVR REGISTER(0xE000E014)
#define SYST_CVR REGISTER(0xE000E018)
#define NVIC_ISER1 REGISTER(0xE000E104)
#define SCB_AIRCR REGISTER(0xE000ED0C)
#define SCB_CPACR REGISTER(0xE000ED88)
#define USART1_SR REGISTER(0x40011000)
#define USART1_DR REGISTER(0x40011004)
#define USART1_CR1 REGISTER(0x4001100C)

enum { SYST_ENABLE = 1, SYST_TICKINT = 2, SYST_PROCESSOR_CLOCK = 4 };
enum { AIRCR_SYSTEM_RESET = 0x05FA0004, CPACR_FPU = 0xF << 20 };
enum { SR_RXNE = 1 << 5, SR_TXE = 1 << 7, CR1_RE = 1 << 2, CR1_TE = 1 << 3, CR1_RXNEIE = 1 << 5, CR1_UE = 1 << 13 };
enum { RESET = 1, NMI = 2, HARD_FAULT = 3, SYSTICK = 15, FIRST_IRQ = 16, USART1_IRQ = 37 };

extern uint32_t stack_top[], data_in_flash[], data_start[], data_end[], bss_start[], bss_end[]; /* from the linker */
int main(void);

static volatile uint32_t milliseconds;
static volatile uint8_t received[256], head, tail; /* a ring buffer, whose 8-bit indices wrap by themselves */

/* The compiler calls these two to clear and to copy structs. */
void *memset(void *to, int value, size_t count)
{
    for (uint8_t *at = to; count > 0; count--)
        *at++ = (uint8_t)value;
    return to;
}

void *memcpy(void *to, const void *from, size_t count)
{
    for (size_t i = 0; i < count; i++)
        ((uint8_t *)to)[i] = ((const uint8_t *)from)[i];
    return to;
}

void on_reset(void)
{
    SCB_CPACR |= CPACR_FPU;
    __asm__ volatile("dsb; isb");
    memcpy(data_start, data_in_flash, (uintptr_t)data_end - (uintptr_t)data_start);
    memset(bss_start, 0, (uintptr_t)bss_end - (uintptr_t)bss_start);
    SYST_RVR = CHIP_CLOCKS_PER_MS - 1;
    SYST_CVR = 0;
    SYST_CSR = SYST_ENABLE | SYST_TICKINT | SYST_PROCESSOR_CLOCK;
    USART1_CR1 = CR1_UE | CR1_TE | CR1_RE | CR1_RXNEIE;
    NVIC_ISER1 = 1u << (USART1_IRQ - 32);
    main();
    chip_reset();
}

static void on_systick(void)
{
    milliseconds++;
}

/* Queues the received byte, or drops it if the buffer is full. */
static void on_usart1(void)
{
    if (!(USART1_SR & SR_RXNE))
        return;
    received[head] = (uint8_t)USART1_DR;
    if ((uint8_t)(head + 1) != tail)
        head++;
}

__attribute__((section(".vectors"), used)) static const union {
    uint32_t *stack;
    void (*handler)(void);
} vectors[] = {
    {.stack = stack_top},
    [RESET] = {.handler = on_reset},
    [NMI] = {.handler = chip_reset},
    [HARD_FAULT] = {.handler = chip_reset},
    [SYSTICK] = {.handler = on_systick},
    [FIRST_IRQ + USART1_IRQ] = {.handler = on_usart1},
};

uint32_t chip_milliseconds(void)
{
    return milliseconds;
}

uint32_t chip_clocks_left(void)
{
    return SYST_CVR;
}

void chip_sleep(void)
{
    __asm__ volatile("wfi");
}

uint32_t chip_sleep_past(uint32_t last)
{
    while (milliseconds == last)
        chip_sleep();
    return milliseconds;
}

size_t chip_read(uint8_t *bytes, size_t most)
{
    size_t count = 0;
    for (; count < most && tail != head; tail++)
        bytes[count++] = received[tail];
    return count;
}

void chip_write(const uint8_t *bytes, size_t count)
{
    for (size_t i = 0; i < count; i++) {
        while (!(USART1_SR & SR_TXE)) {
        }
        USART1_DR = bytes[i];
    }
}

void chip_reset(void)
{
    SCB_AIRCR = AIRCR_SYSTEM_RESET;
    for (;;) {
    }
}
