#include "rig-fw/board/power.h"

#include <panelrig/board.h>
#include <panelrig/bus.h>
#include <pico/stdlib.h>

#define PIN_BIT(name) (1U << PANELRIG_PIN_##name)

/* The module may drive these, so they are only ever pulled low. */
#define RELEASED_PINS (0xFFU << PANELRIG_PIN_D0 | PIN_BIT(BUSY) | PIN_BIT(SDA) | PIN_BIT(SCL))
#define ALL_PINS ((1U << PANELRIG_PIN_COUNT) - 1)

/* Long enough for the slowest analyzer to see the steps of a power-down in their order. */
#define POWER_STEP_US 20

static bool is_on;

static void park_pins(uint32_t pins)
{
    gpio_clr_mask(pins);
    gpio_set_dir_masked(pins, ~RELEASED_PINS);
    for (uint pin = 0; pin < PANELRIG_PIN_COUNT; pin++) {
        if (pins & 1U << pin) {
            gpio_pull_down(pin);
            gpio_set_function(pin, GPIO_FUNC_SIO);
        }
    }
}

void power_init(void)
{
    park_pins(ALL_PINS);
}

void power_on(const struct link_module *module)
{
    gpio_put(PANELRIG_PIN_VDD_EN, true);
    is_on = true;
    board_wait_us(module->supply_settle_us);
    gpio_put(PANELRIG_PIN_STRAP0, module->straps[0]);
    gpio_put(PANELRIG_PIN_STRAP1, module->straps[1]);
}

void power_off(void)
{
    static const uint32_t order[] = {PIN_BIT(VCC_EN), PIN_BIT(RES),
                                     ALL_PINS & ~(PIN_BIT(VDD_EN) | PIN_BIT(MARK)),
                                     PIN_BIT(VDD_EN)};
    for (size_t i = 0; i < count_of(order); i++) {
        park_pins(order[i]);
        busy_wait_us_32(POWER_STEP_US);
    }
    is_on = false;
}

/* The overrides act after the function select, so this works whichever block has a pin. */
bool power_flip_pins(uint32_t pins, uint32_t time_us)
{
    uint32_t harmless = is_on ? ALL_PINS & ~(PIN_BIT(BUSY) | PIN_BIT(VCC_EN)) : PIN_BIT(VDD_EN);
    if (pins & ~harmless) {
        return false;
    }
    uint32_t controls[PANELRIG_PIN_COUNT];
    for (uint pin = 0; pin < PANELRIG_PIN_COUNT; pin++) {
        bool open_drain = 1U << pin & (PIN_BIT(SDA) | PIN_BIT(SCL));
        controls[pin] = io_bank0_hw->io[pin].ctrl;
        if (pins & 1U << pin) {
            gpio_set_outover(pin, open_drain ? GPIO_OVERRIDE_LOW : GPIO_OVERRIDE_INVERT);
            gpio_set_oeover(pin, GPIO_OVERRIDE_HIGH);
        }
    }
    board_wait_us(time_us);
    for (uint pin = 0; pin < PANELRIG_PIN_COUNT; pin++) {
        io_bank0_hw->io[pin].ctrl = controls[pin];
    }
    return true;
}

void power_hold_pins(struct link_hold hold)
{
    for (uint pin = 0; pin < PANELRIG_PIN_COUNT; pin++) {
        bool high = hold.high_pins & 1U << pin;
        bool low = hold.low_pins & 1U << pin;
        gpio_set_outover(pin, high  ? GPIO_OVERRIDE_HIGH
                              : low ? GPIO_OVERRIDE_LOW
                                    : GPIO_OVERRIDE_NORMAL);
        gpio_set_oeover(pin, high || low ? GPIO_OVERRIDE_HIGH : GPIO_OVERRIDE_NORMAL);
    }
}

bool power_is_on(void)
{
    return is_on;
}

void panelrig_set_reset(bool level)
{
    gpio_put(PANELRIG_PIN_RES, level && is_on);
}

void panelrig_set_panel_supply(bool on)
{
    gpio_put(PANELRIG_PIN_VCC_EN, on && is_on);
}

bool board_is_busy(void)
{
    return gpio_get(PANELRIG_PIN_BUSY);
}

/* The timer counts whole microseconds, and the present one is partly over. */
void board_wait_us(uint32_t time_us)
{
    sleep_us((uint64_t)time_us + 1);
}
