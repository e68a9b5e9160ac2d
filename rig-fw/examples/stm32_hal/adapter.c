/* All that panelrig needs to run cog.c: panelrig run pcog12864p --driver stm32-hal */
#include <panelrig/stm32.h>

#include "cog.h"

SPI_HandleTypeDef hspi2 = {.clock_hz = 5250000, .mode = 3};

PANELRIG_STM32_DRIVER("stm32-hal", "st7565p", PANELRIG_BUS_SPI, cog_init, cog_show,
                      {COG_CS, PANELRIG_PIN_CS}, {COG_A0, PANELRIG_PIN_DC},
                      {COG_RESET, PANELRIG_PIN_RES})
