#include <panelrig/stm32.h>
#include <pico/stdlib.h>
#include <string.h>

#define I2C_PINS (1U << PANELRIG_PIN_SDA | 1U << PANELRIG_PIN_SCL)

GPIO_TypeDef panelrig_stm32_ports[8];
static uint32_t open_drain_pins;

static uint32_t rig_pins_of(const GPIO_TypeDef *port, uint32_t pins)
{
    uint32_t rig_pins = 0;
    for (const uint32_t *next = port->rig_pins; pins & GPIO_PIN_All; pins >>= 1, next++) {
        rig_pins |= pins & 1 ? *next : 0;
    }
    return rig_pins;
}

void panelrig_stm32_attach(const struct panelrig_stm32_wire *wires)
{
    panelrig_pins_attach();
    memset(panelrig_stm32_ports, 0, sizeof panelrig_stm32_ports);
    open_drain_pins = I2C_PINS;
    for (; wires->port; wires++) {
        for (unsigned pin = 0, rig_pin = wires->rig_pin; pin < 16; pin++) {
            if (wires->pins >> pin & 1) {
                wires->port->rig_pins[pin] = 1U << rig_pin++;
            }
        }
        panelrig_pins_direct(rig_pins_of(wires->port, wires->pins) & ~I2C_PINS, true);
    }
}

void HAL_Delay(uint32_t time_ms)
{
    panelrig_delay_us(1000 * time_ms);
}

uint32_t HAL_GetTick(void)
{
    return to_ms_since_boot(get_absolute_time());
}

void HAL_GPIO_Init(GPIO_TypeDef *port, const GPIO_InitTypeDef *init)
{
    uint32_t pins = rig_pins_of(port, init->Pin);
    open_drain_pins &= ~pins;
    open_drain_pins |= init->Mode == GPIO_MODE_OUTPUT_OD ? pins : 0;
    panelrig_pins_direct(pins, init->Mode == GPIO_MODE_OUTPUT_PP);
}

static void write_pins(uint32_t pins, bool level)
{
    if (pins & open_drain_pins) {
        panelrig_pins_direct(pins & open_drain_pins, !level);
    }
    if (pins & ~open_drain_pins || !pins) {
        panelrig_pins_write(pins & ~open_drain_pins, level);
    }
}

void HAL_GPIO_WritePin(GPIO_TypeDef *port, uint16_t pins, GPIO_PinState state)
{
    write_pins(rig_pins_of(port, pins), state != GPIO_PIN_RESET);
}

void HAL_GPIO_TogglePin(GPIO_TypeDef *port, uint16_t pins)
{
    uint32_t rig_pins = rig_pins_of(port, pins);
    uint32_t high =
        (panelrig_pins_written() & ~open_drain_pins) | (~sio_hw->gpio_oe & open_drain_pins);
    if (rig_pins & high) {
        write_pins(rig_pins & high, false);
    }
    if (rig_pins & ~high) {
        write_pins(rig_pins & ~high, true);
    }
}

GPIO_PinState HAL_GPIO_ReadPin(GPIO_TypeDef *port, uint16_t pins)
{
    return panelrig_pins_read() & rig_pins_of(port, pins) ? GPIO_PIN_SET : GPIO_PIN_RESET;
}

static uint32_t given_clock_hz(uint32_t clock_hz)
{
    if (clock_hz == 0) {
        panic("a HAL handle has no clock: give it {.clock_hz = ...} in the adapter");
    }
    return clock_hz;
}

HAL_StatusTypeDef HAL_SPI_Transmit(SPI_HandleTypeDef *spi, const uint8_t *bytes, uint16_t count,
                                   uint32_t timeout_ms)
{
    (void)timeout_ms;
    /* CubeMX's code would have set the clock idling before CS fell, so the module must not see it.
     */
    bool selected = !(panelrig_pins_written() & 1U << PANELRIG_PIN_CS);
    bool hidden =
        selected && spi->mode >= 2 && gpio_get_function(PANELRIG_PIN_SCK) != GPIO_FUNC_SPI;
    gpio_xor_mask((uint32_t)hidden << PANELRIG_PIN_CS);
    panelrig_spi_configure(given_clock_hz(spi->clock_hz), spi->mode, false);
    gpio_xor_mask((uint32_t)hidden << PANELRIG_PIN_CS);
    panelrig_spi_write(bytes, count);
    return count ? HAL_OK : HAL_ERROR;
}

HAL_StatusTypeDef HAL_I2C_Mem_Write(I2C_HandleTypeDef *i2c, uint16_t address, uint16_t place,
                                    uint16_t place_size, const uint8_t *bytes, uint16_t count,
                                    uint32_t timeout_ms)
{
    (void)timeout_ms;
    const uint8_t head[] = {(uint8_t)(place >> 8), (uint8_t)place};
    size_t head_size = MIN(place_size, sizeof head);
    panelrig_i2c_configure(given_clock_hz(i2c->clock_hz));
    return panelrig_i2c_write((uint8_t)(address >> 1),
                              (struct panelrig_bytes){head + sizeof head - head_size, head_size},
                              (struct panelrig_bytes){bytes, count}, true)
               ? HAL_OK
               : HAL_ERROR;
}
