/* For the adapter of an STM32 HAL driver. Including this brings the HAL layer into the build. */
#pragma once

#include <stm32_hal.h>

#ifdef __cplusplus
extern "C" {
#endif

/* Pins of a port, lowest first, lead to the rig's pins from this one of <panelrig/board.h> up. */
struct panelrig_stm32_wire {
    GPIO_TypeDef *port;
    uint16_t pins;
    unsigned rig_pin;
};

/* In place of CubeMX's start-up. The list ends with a null port. */
void panelrig_stm32_attach(const struct panelrig_stm32_wire *wires);

/*
 * Once in a file. The functions are `void begin(void)` and `void draw(const uint8_t *pixels)`.
 * The wires follow, such as {GPIOB, GPIO_PIN_12, PANELRIG_PIN_CS}; {0} if there are none.
 */
#define PANELRIG_STM32_DRIVER(name, controller, bus, begin, draw, ...)        \
    static void panelrig_attach_wires(void)                                   \
    {                                                                         \
        static const struct panelrig_stm32_wire wires[] = {__VA_ARGS__, {0}}; \
        panelrig_stm32_attach(wires);                                         \
    }                                                                         \
    PANELRIG_LIBRARY_DRIVER(name, controller, bus, panelrig_attach_wires, begin, draw)

#ifdef __cplusplus
}
#endif
