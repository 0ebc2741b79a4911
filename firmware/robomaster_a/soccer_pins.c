#include "soccer_pins.h"

#include "main.h"

#include <math.h>

/* These describe your own circuits. Check each with a meter before you connect the kicker. */
#define BATTERY_DIVIDER 11.0f    /* the battery's voltage over that at PA0 */
#define CAPACITOR_DIVIDER 101.0f /* the capacitor's voltage over that at PA1 */
#define BALL_SEEN GPIO_PIN_SET
#define DRIBBLER_SPEED_CONSTANT 102.6f /* rad/s for each V: Triton's 980 KV motor */

#define ADC_VOLTS_PER_COUNT (3.3f / 4095.0f)
#define ADC_TIMEOUT_MS 2
#define TIMER_PRESCALER (84 - 1) /* TIM2, TIM4 and TIM5 are clocked at 84 MHz, so they count microseconds */
#define ESC_PERIOD_US 2500
#define ESC_STOP_US 1000
#define ESC_FULL_US 2000
#define FLAT_CHANNEL TIM_CHANNEL_1
#define CHIP_CHANNEL TIM_CHANNEL_2
#define NEVER UINT32_MAX /* a compare value that the counter does not reach */

extern ADC_HandleTypeDef hadc1;
extern TIM_HandleTypeDef htim2, htim4, htim5; /* the clock, the dribbler, and the kicker's pulse */

static float dribbler_throttle;

/* Sets a timer to count microseconds from 0 to `last`, and makes its buffered registers take effect. */
static void set_period(TIM_HandleTypeDef *timer, uint32_t last)
{
    __HAL_TIM_SET_PRESCALER(timer, TIMER_PRESCALER);
    __HAL_TIM_SET_AUTORELOAD(timer, last);
    HAL_TIM_GenerateEvent(timer, TIM_EVENTSOURCE_UPDATE);
}

void soccer_pins_start(void)
{
    set_period(&htim2, UINT32_MAX);
    HAL_TIM_Base_Start(&htim2);

    TIM_OC_InitTypeDef throttle = {.OCMode = TIM_OCMODE_PWM1, .Pulse = ESC_STOP_US};
    HAL_TIM_PWM_ConfigChannel(&htim4, &throttle, TIM_CHANNEL_1);
    set_period(&htim4, ESC_PERIOD_US - 1);
    HAL_TIM_PWM_Start(&htim4, TIM_CHANNEL_1);

    /* In PWM mode 2 a pin is high from the compare value to the period's end. In one-pulse mode the counter then stops
     * at 0, so the hardware ends each pulse, even if the firmware hangs. */
    TIM_OC_InitTypeDef solenoid = {.OCMode = TIM_OCMODE_PWM2, .Pulse = NEVER};
    HAL_TIM_PWM_ConfigChannel(&htim5, &solenoid, FLAT_CHANNEL);
    HAL_TIM_PWM_ConfigChannel(&htim5, &solenoid, CHIP_CHANNEL);
    SET_BIT(htim5.Instance->CR1, TIM_CR1_OPM);
    set_period(&htim5, 1);
    HAL_TIM_PWM_Start(&htim5, FLAT_CHANNEL);
    HAL_TIM_PWM_Start(&htim5, CHIP_CHANNEL);

    HAL_GPIO_WritePin(GPIOH, GPIO_PIN_2 | GPIO_PIN_3 | GPIO_PIN_4 | GPIO_PIN_5, GPIO_PIN_SET); /* the 24 V outputs */
}

/* Returns the voltage at an analogue pin, or NaN, which the core takes for a fault. It takes about 8 us. */
static float read_volts(uint32_t channel)
{
    ADC_ChannelConfTypeDef setup = {.Channel = channel, .Rank = 1, .SamplingTime = ADC_SAMPLETIME_144CYCLES};
    if (HAL_ADC_ConfigChannel(&hadc1, &setup) != HAL_OK || HAL_ADC_Start(&hadc1) != HAL_OK ||
        HAL_ADC_PollForConversion(&hadc1, ADC_TIMEOUT_MS) != HAL_OK)
        return NAN;
    return (float)HAL_ADC_GetValue(&hadc1) * ADC_VOLTS_PER_COUNT;
}

void soccer_pins_read(soccer_inputs *inputs)
{
    inputs->now = __HAL_TIM_GET_COUNTER(&htim2);
    inputs->battery = BATTERY_DIVIDER * read_volts(ADC_CHANNEL_0);
    inputs->capacitor = CAPACITOR_DIVIDER * read_volts(ADC_CHANNEL_1);
    inputs->ball_sensor = HAL_GPIO_ReadPin(BALL_SENSOR_GPIO_Port, BALL_SENSOR_Pin) == BALL_SEEN;
    /* Triton's dribbler has no speed sensor, so this is its speed with no load. If yours has one, read it here. */
    inputs->dribbler_speed = dribbler_throttle * inputs->battery * DRIBBLER_SPEED_CONSTANT;
}

void soccer_pins_write(const soccer_outputs *outputs)
{
    const soccer_kicker_outputs *kicker = &outputs->kicker;
    HAL_GPIO_WritePin(KICKER_CHARGE_GPIO_Port, KICKER_CHARGE_Pin, kicker->charge ? GPIO_PIN_SET : GPIO_PIN_RESET);
    /* Low is to discharge, so that a chip in reset leaves the capacitor empty. */
    HAL_GPIO_WritePin(KICKER_HOLD_GPIO_Port, KICKER_HOLD_Pin, kicker->discharge ? GPIO_PIN_RESET : GPIO_PIN_SET);
    if (kicker->pulse_us > 0) {
        __HAL_TIM_SET_COMPARE(&htim5, FLAT_CHANNEL, kicker->chip ? NEVER : 1);
        __HAL_TIM_SET_COMPARE(&htim5, CHIP_CHANNEL, kicker->chip ? 1 : NEVER);
        set_period(&htim5, kicker->pulse_us);
        __HAL_TIM_ENABLE(&htim5);
    }
    dribbler_throttle = outputs->dribbler;
    uint32_t width = ESC_STOP_US + (uint32_t)(dribbler_throttle * (ESC_FULL_US - ESC_STOP_US));
    __HAL_TIM_SET_COMPARE(&htim4, TIM_CHANNEL_1, width);
}
