#include "cog.h"

static void transmit(GPIO_PinState a0, const uint8_t *bytes, uint16_t count)
{
    HAL_GPIO_WritePin(COG_A0, a0);
    HAL_GPIO_WritePin(COG_CS, GPIO_PIN_RESET);
    HAL_SPI_Transmit(&hspi2, bytes, count, HAL_MAX_DELAY);
    HAL_GPIO_WritePin(COG_CS, GPIO_PIN_SET);
}

void cog_init(void)
{
    static const uint8_t set_up[] = {0xA2, 0xA0, 0xC8, 0x25, 0x81, 45, 0x2F, 0xAF};
    HAL_GPIO_WritePin(COG_RESET, GPIO_PIN_RESET);
    HAL_Delay(1);
    HAL_GPIO_WritePin(COG_RESET, GPIO_PIN_SET);
    HAL_Delay(1);
    transmit(GPIO_PIN_RESET, set_up, sizeof set_up);
}

void cog_show(const uint8_t pages[8 * 128])
{
    for (uint8_t page = 0; page < 8; page++) {
        transmit(GPIO_PIN_RESET, (const uint8_t[]){0xB0 | page, 0x10, 0x00}, 3);
        transmit(GPIO_PIN_SET, pages + 128 * page, 128);
    }
}
