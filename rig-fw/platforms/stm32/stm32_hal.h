/*
 * The blocking part of the STM32 HAL that display drivers use. Every family's header leads here.
 * Calls that end in _DMA or _IT are left out: to finish them at once would hide a missing wait.
 */
#pragma once

#include "../hardware.h"

#ifdef __cplusplus
extern "C" {
#endif

#define HAL_MAX_DELAY 0xFFFFFFFFU
#define UNUSED(value) ((void)(value))

/* NOLINTBEGIN(bugprone-reserved-identifier): libraries ask for these names */
#define __IO volatile
#define __ASM __asm
#define __NOP() __asm volatile("nop")
/* NOLINTEND(bugprone-reserved-identifier) */

typedef enum {
    HAL_OK,
    HAL_ERROR,
    HAL_BUSY,
    HAL_TIMEOUT
} HAL_StatusTypeDef;
typedef enum {
    GPIO_PIN_RESET,
    GPIO_PIN_SET
} GPIO_PinState;
typedef enum {
    HAL_SPI_STATE_READY = 1
} HAL_SPI_StateTypeDef;
typedef enum {
    HAL_I2C_STATE_READY = 0x20
} HAL_I2C_StateTypeDef;

/* It has no registers, so code that writes to BSRR or ODR fails to build, and not in silence. */
typedef struct {
    uint32_t rig_pins[16];
} GPIO_TypeDef;

extern GPIO_TypeDef panelrig_stm32_ports[8];
#define GPIOA (&panelrig_stm32_ports[0])
#define GPIOB (&panelrig_stm32_ports[1])
#define GPIOC (&panelrig_stm32_ports[2])
#define GPIOD (&panelrig_stm32_ports[3])
#define GPIOE (&panelrig_stm32_ports[4])
#define GPIOF (&panelrig_stm32_ports[5])
#define GPIOG (&panelrig_stm32_ports[6])
#define GPIOH (&panelrig_stm32_ports[7])

#define GPIO_PIN_0 0x0001U
#define GPIO_PIN_1 0x0002U
#define GPIO_PIN_2 0x0004U
#define GPIO_PIN_3 0x0008U
#define GPIO_PIN_4 0x0010U
#define GPIO_PIN_5 0x0020U
#define GPIO_PIN_6 0x0040U
#define GPIO_PIN_7 0x0080U
#define GPIO_PIN_8 0x0100U
#define GPIO_PIN_9 0x0200U
#define GPIO_PIN_10 0x0400U
#define GPIO_PIN_11 0x0800U
#define GPIO_PIN_12 0x1000U
#define GPIO_PIN_13 0x2000U
#define GPIO_PIN_14 0x4000U
#define GPIO_PIN_15 0x8000U
#define GPIO_PIN_All 0xFFFFU

enum {
    GPIO_MODE_INPUT,
    GPIO_MODE_OUTPUT_PP,
    GPIO_MODE_OUTPUT_OD,
    GPIO_MODE_AF_PP,
    GPIO_MODE_AF_OD
};
enum {
    GPIO_NOPULL,
    GPIO_PULLUP,
    GPIO_PULLDOWN
};
enum {
    GPIO_SPEED_FREQ_LOW,
    GPIO_SPEED_FREQ_MEDIUM,
    GPIO_SPEED_FREQ_HIGH,
    GPIO_SPEED_FREQ_VERY_HIGH
};
enum {
    I2C_MEMADD_SIZE_8BIT = 1,
    I2C_MEMADD_SIZE_16BIT
};

typedef struct {
    uint32_t Pin, Mode, Pull, Speed, Alternate;
} GPIO_InitTypeDef;

/* The adapter defines the handles, with what CubeMX would have set. */
typedef struct {
    uint32_t clock_hz;
    unsigned mode; /* 0 to 3 */
} SPI_HandleTypeDef;

typedef struct {
    uint32_t clock_hz;
} I2C_HandleTypeDef;

void HAL_Delay(uint32_t time_ms);
uint32_t HAL_GetTick(void);

void HAL_GPIO_Init(GPIO_TypeDef *port, const GPIO_InitTypeDef *init);
void HAL_GPIO_WritePin(GPIO_TypeDef *port, uint16_t pins, GPIO_PinState state);
void HAL_GPIO_TogglePin(GPIO_TypeDef *port, uint16_t pins);
GPIO_PinState HAL_GPIO_ReadPin(GPIO_TypeDef *port, uint16_t pins);

HAL_StatusTypeDef HAL_SPI_Transmit(SPI_HandleTypeDef *spi, const uint8_t *bytes, uint16_t count,
                                   uint32_t timeout_ms);
#define HAL_SPI_GetState(spi) ((void)(spi), HAL_SPI_STATE_READY)

/* An address is shifted left by one, as it goes on the wire. */
HAL_StatusTypeDef HAL_I2C_Mem_Write(I2C_HandleTypeDef *i2c, uint16_t address, uint16_t place,
                                    uint16_t place_size, const uint8_t *bytes, uint16_t count,
                                    uint32_t timeout_ms);
#define HAL_I2C_Master_Transmit(i2c, address, bytes, count, timeout_ms) \
    HAL_I2C_Mem_Write(i2c, address, 0, 0, bytes, count, timeout_ms)
#define HAL_I2C_IsDeviceReady(i2c, address, trials, timeout_ms) \
    HAL_I2C_Mem_Write(i2c, address, 0, 0, NULL, 0, timeout_ms)
#define HAL_I2C_GetState(i2c) ((void)(i2c), HAL_I2C_STATE_READY)

#ifdef __cplusplus
}
#endif
