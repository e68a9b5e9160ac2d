/* A small ST7565P driver on the STM32 HAL. It knows nothing of panelrig. */
#pragma once

#include "stm32f4xx_hal.h"

#define COG_CS GPIOB, GPIO_PIN_12
#define COG_A0 GPIOB, GPIO_PIN_14
#define COG_RESET GPIOA, GPIO_PIN_8

extern SPI_HandleTypeDef hspi2;

void cog_init(void);
void cog_show(const uint8_t pages[8 * 128]);
