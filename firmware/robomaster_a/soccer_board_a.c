/* The tasks, and the queues that carry USB, CAN and the IMU to the control task. All memory is static. */
#include "soccer_board_a.h"

#include "FreeRTOS.h"
#include "main.h"
#include "queue.h"
#include "soccer_mpu6500.h"
#include "soccer_pins.h"
#include "soccer_robot.h"
#include "stream_buffer.h"
#include "task.h"
#include "usbd_cdc_if.h"

#include <string.h>

/* Control may interrupt all else. The IMU's task waits for its slow bus, and must never make control wait too. */
#define CONTROL_PRIORITY (configMAX_PRIORITIES - 1)
#define IMU_PRIORITY (configMAX_PRIORITIES - 2)
#define LAMP_PRIORITY (tskIDLE_PRIORITY + 1)
#define CONTROL_STACK 512 /* words */
#define SMALL_STACK 256

#define SERIAL_BUFFER 256 /* bytes */
#define CAN_BUFFER 16     /* frames; four come in each cycle */
#define IMU_TIMEOUT_MS 10
#define LAMP_PERIOD_MS 250

extern CAN_HandleTypeDef hcan1;
extern IWDG_HandleTypeDef hiwdg;
extern USBD_HandleTypeDef hUsbDeviceFS;

typedef struct {
    soccer_imu imu;
    TickType_t taken;
} imu_reading;

static soccer_robot robot;
static StreamBufferHandle_t serial_queue;
static QueueHandle_t can_queue, imu_mailbox;
static volatile uint16_t faults;

void soccer_board_a_receive(const uint8_t *bytes, uint32_t count)
{
    if (serial_queue)
        xStreamBufferSendFromISR(serial_queue, bytes, count, NULL);
}

/* The HAL calls this from the CAN interrupt, whose hardware queue holds only three frames. */
void HAL_CAN_RxFifo0MsgPendingCallback(CAN_HandleTypeDef *can)
{
    CAN_RxHeaderTypeDef header;
    soccer_can_frame frame;
    if (HAL_CAN_GetRxMessage(can, CAN_RX_FIFO0, &header, frame.data) != HAL_OK)
        return;
    frame.id = (uint16_t)header.StdId;
    if (header.IDE == CAN_ID_STD && header.RTR == CAN_RTR_DATA && header.DLC == sizeof frame.data)
        xQueueSendFromISR(can_queue, &frame, NULL);
}

/* Starts CAN1 with a filter that lets every frame through. If it fails, the core reports all motors lost. */
static void start_can(void)
{
    CAN_FilterTypeDef filter = {
        .FilterMode = CAN_FILTERMODE_IDMASK,
        .FilterScale = CAN_FILTERSCALE_32BIT,
        .FilterFIFOAssignment = CAN_FILTER_FIFO0,
        .FilterActivation = CAN_FILTER_ENABLE,
        .SlaveStartFilterBank = 14, /* half of the banks for each bus, as after reset */
    };
    HAL_CAN_ConfigFilter(&hcan1, &filter);
    HAL_CAN_Start(&hcan1);
    HAL_CAN_ActivateNotification(&hcan1, CAN_IT_RX_FIFO0_MSG_PENDING);
}

/* Sends the currents. Any that are still waiting for the bus are stale, and are withdrawn first. */
static void send_can(soccer_can_frame *frame)
{
    CAN_TxHeaderTypeDef header = {.StdId = frame->id, .IDE = CAN_ID_STD, .RTR = CAN_RTR_DATA, .DLC = 8};
    uint32_t mailbox;
    HAL_CAN_AbortTxRequest(&hcan1, CAN_TX_MAILBOX0 | CAN_TX_MAILBOX1 | CAN_TX_MAILBOX2);
    HAL_CAN_AddTxMessage(&hcan1, &header, frame->data, &mailbox);
}

/* Sends a report, unless USB is unplugged or busy. USB reads a buffer after the call returns, so two take turns. */
static void send_report(const uint8_t report[SOCCER_REPORT_SIZE])
{
    static uint8_t buffers[2][SOCCER_REPORT_SIZE];
    static bool turn;
    memcpy(buffers[turn], report, SOCCER_REPORT_SIZE);
    taskENTER_CRITICAL(); /* when the cable is pulled, the USB interrupt frees what CDC_Transmit_FS uses */
    if (hUsbDeviceFS.dev_state == USBD_STATE_CONFIGURED && hUsbDeviceFS.pClassData &&
        CDC_Transmit_FS(buffers[turn], SOCCER_REPORT_SIZE) == USBD_OK)
        turn = !turn;
    taskEXIT_CRITICAL();
}

static void run_cycle(void)
{
    static uint8_t serial[SERIAL_BUFFER];
    static soccer_can_frame frames[CAN_BUFFER];
    soccer_inputs inputs = {.serial = serial, .can = frames};
    inputs.serial_count = xStreamBufferReceive(serial_queue, serial, sizeof serial, 0);
    while (inputs.can_count < CAN_BUFFER && xQueueReceive(can_queue, &frames[inputs.can_count], 0))
        inputs.can_count++;
    imu_reading reading;
    if (xQueuePeek(imu_mailbox, &reading, 0) && xTaskGetTickCount() - reading.taken < pdMS_TO_TICKS(IMU_TIMEOUT_MS))
        inputs.imu = &reading.imu;
    soccer_pins_read(&inputs);

    soccer_outputs outputs;
    soccer_cycle(&robot, &inputs, &outputs);

    send_can(&outputs.can);
    soccer_pins_write(&outputs);
    if (outputs.has_report)
        send_report(outputs.report);
    if (outputs.feed_watchdog)
        HAL_IWDG_Refresh(&hiwdg);
    faults = outputs.faults;
}

static void control_task(void *unused)
{
    (void)unused;
    soccer_pins_start();
    start_can();
    for (TickType_t woken = xTaskGetTickCount();;) {
        vTaskDelayUntil(&woken, pdMS_TO_TICKS(1));
        run_cycle();
    }
}

/* Reads the IMU every millisecond, and sets it up again whenever it stops answering. */
static void imu_task(void *unused)
{
    (void)unused;
    for (imu_reading reading;;) {
        soccer_mpu6500_start();
        while (soccer_mpu6500_read(&reading.imu)) {
            reading.taken = xTaskGetTickCount();
            xQueueOverwrite(imu_mailbox, &reading);
            vTaskDelay(pdMS_TO_TICKS(1));
        }
    }
}

/* Blinks the green lamp, and lights the red one while there is a fault. Each lights when its pin is low. */
static void lamp_task(void *unused)
{
    (void)unused;
    for (;;) {
        HAL_GPIO_TogglePin(LED_GREEN_GPIO_Port, LED_GREEN_Pin);
        HAL_GPIO_WritePin(LED_RED_GPIO_Port, LED_RED_Pin, faults ? GPIO_PIN_RESET : GPIO_PIN_SET);
        vTaskDelay(pdMS_TO_TICKS(LAMP_PERIOD_MS));
    }
}

void soccer_board_a_start(void)
{
    static uint8_t serial_storage[SERIAL_BUFFER], can_storage[CAN_BUFFER * sizeof(soccer_can_frame)];
    static uint8_t imu_storage[sizeof(imu_reading)];
    static StaticStreamBuffer_t serial_state;
    static StaticQueue_t can_state, imu_state;
    static StackType_t control_stack[CONTROL_STACK], imu_stack[SMALL_STACK], lamp_stack[SMALL_STACK];
    static StaticTask_t control, imu, lamp;

    configASSERT(configTICK_RATE_HZ == 1000);
    soccer_start(&robot, &soccer_triton, __HAL_RCC_GET_FLAG(RCC_FLAG_IWDGRST));
    __HAL_RCC_CLEAR_RESET_FLAGS();
    serial_queue = xStreamBufferCreateStatic(sizeof serial_storage, 1, serial_storage, &serial_state);
    can_queue = xQueueCreateStatic(CAN_BUFFER, sizeof(soccer_can_frame), can_storage, &can_state);
    imu_mailbox = xQueueCreateStatic(1, sizeof(imu_reading), imu_storage, &imu_state);
    xTaskCreateStatic(control_task, "control", CONTROL_STACK, NULL, CONTROL_PRIORITY, control_stack, &control);
    xTaskCreateStatic(imu_task, "imu", SMALL_STACK, NULL, IMU_PRIORITY, imu_stack, &imu);
    xTaskCreateStatic(lamp_task, "lamp", SMALL_STACK, NULL, LAMP_PRIORITY, lamp_stack, &lamp);
}
