#include "rig-fw/board/power.h"

#include <panelrig/board.h>
#include <panelrig/bus.h>
#include <pico/stdlib.h>

#define PIN_BIT(name) (1U << PANELRIG_PIN_##name)
#define DATA_PINS (0xFFU << PANELRIG_PIN_D0)
#define ALL_PINS ((1U << PANELRIG_PIN_COUNT) - 1)

/* The module or a transceiver may drive these, so they rest as inputs. */
#define RELEASED_PINS (DATA_PINS | PIN_BIT(BUSY))

/* Long enough for the slowest analyzer to see the steps of a power-down in their order. */
#define POWER_STEP_US 20

/* For the module and a transceiver to let go of the data lines: 256 ns at 125 MHz. */
#define TURNAROUND_CYCLES 32

static bool is_on;
static bool is_parallel;

/* Takes the pins from whichever block has them. */
static void take_pins(uint32_t pins, bool level, uint32_t outputs)
{
    gpio_put_masked(pins, level ? pins : 0);
    gpio_set_dir_masked(pins, outputs);
    for (uint pin = 0; pin < PANELRIG_PIN_COUNT; pin++) {
        if (pins & 1U << pin) {
            gpio_pull_down(pin);
            gpio_set_function(pin, GPIO_FUNC_SIO);
        }
    }
}

static void drive_pins(uint32_t pins, bool level)
{
    take_pins(pins, level, pins);
}

static void park_pins(uint32_t pins)
{
    take_pins(pins, false, ~RELEASED_PINS);
}

static void end_step(void)
{
    busy_wait_us_32(POWER_STEP_US);
}

void power_init(void)
{
    park_pins(ALL_PINS);
}

void panelrig_turn_data_lines(bool to_module)
{
    to_module &= is_on;
    if (to_module != gpio_get_out_level(PANELRIG_PIN_DIR)) {
        if (to_module) {
            busy_wait_at_least_cycles(TURNAROUND_CYCLES);
        }
        gpio_put(PANELRIG_PIN_DIR, to_module);
        busy_wait_at_least_cycles(TURNAROUND_CYCLES);
    }
}

void power_on(const struct link_module *module, uint32_t idle_high_pins)
{
    gpio_put(PANELRIG_PIN_VDD_EN, true);
    is_on = true;
    is_parallel = module->bus == PANELRIG_BUS_8080 || module->bus == PANELRIG_BUS_6800;
    board_wait_us(module->supply_settle_us);
    gpio_put(PANELRIG_PIN_STRAP0, module->straps[0]);
    gpio_put(PANELRIG_PIN_STRAP1, module->straps[1]);
    drive_pins(idle_high_pins & PIN_BIT(CS), true);
    drive_pins(idle_high_pins & (PIN_BIT(WR) | PIN_BIT(RD) | PIN_BIT(DC)), true);

    /* SDA rises while SCL is low, which is neither a START nor a STOP. */
    gpio_set_dir(PANELRIG_PIN_SDA, GPIO_IN);
    end_step();
    gpio_set_dir(PANELRIG_PIN_SCL, GPIO_IN);
}

/* CS and the strobes stay low: a driver that set them up from high would strobe a byte in. */
void power_ready_pins_for_driver(enum panelrig_bus bus)
{
    panelrig_turn_data_lines(true);
    if (bus == PANELRIG_BUS_SPI || bus == PANELRIG_BUS_SPI3) {
        drive_pins(DATA_PINS & ~(PIN_BIT(SCK) | PIN_BIT(MOSI)), true); /* as the rig's bus does */
    }
}

/* A transceiver's bus hold outdoes the Pico's pull-downs, so a line is left low before it is left.
 */
static void empty_data_lines(void)
{
    if (is_parallel) {
        drive_pins(PIN_BIT(CS), true);
        end_step();
    }
    panelrig_turn_data_lines(true);
    drive_pins(DATA_PINS, false);
    end_step();
}

/* WR falls after RD, and CS and SDA last, so that no skew makes a transfer of it. */
void power_off(void)
{
    const uint32_t last = PIN_BIT(CS) | PIN_BIT(SDA);
    park_pins(PIN_BIT(VCC_EN));
    end_step();
    park_pins(PIN_BIT(RES));
    end_step();
    if (is_on) {
        empty_data_lines();
    }
    park_pins(DATA_PINS);
    park_pins(PIN_BIT(DIR));
    const uint32_t order[] = {ALL_PINS & ~(PIN_BIT(WR) | last | PIN_BIT(VDD_EN) | PIN_BIT(MARK)),
                              PIN_BIT(WR), last, PIN_BIT(VDD_EN)};
    for (size_t i = 0; i < count_of(order); i++) {
        park_pins(order[i]);
        end_step();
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
