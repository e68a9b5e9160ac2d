#include "host/bench/pin_map.h"

#include "rig-fw/api/panelrig/board.h"

int signal_pin(enum signal signal)
{
    static const int pins[SIGNAL_COUNT] = {
        [SIGNAL_CS] = PANELRIG_PIN_CS,         [SIGNAL_DC] = PANELRIG_PIN_DC,
        [SIGNAL_RES] = PANELRIG_PIN_RES,       [SIGNAL_WR] = PANELRIG_PIN_WR,
        [SIGNAL_RD] = PANELRIG_PIN_RD,         [SIGNAL_E] = PANELRIG_PIN_RD,
        [SIGNAL_RW] = PANELRIG_PIN_WR,         [SIGNAL_SCK] = PANELRIG_PIN_SCK,
        [SIGNAL_MOSI] = PANELRIG_PIN_MOSI,     [SIGNAL_SDA] = PANELRIG_PIN_SDA,
        [SIGNAL_SCL] = PANELRIG_PIN_SCL,       [SIGNAL_BUSY] = PANELRIG_PIN_BUSY,
        [SIGNAL_VDD_EN] = PANELRIG_PIN_VDD_EN, [SIGNAL_VCC_EN] = PANELRIG_PIN_VCC_EN,
        [SIGNAL_MARK] = PANELRIG_PIN_MARK,
    };
    return signal <= SIGNAL_D7 ? PANELRIG_PIN_D0 + (int)signal : pins[signal];
}

pin_set signal_pins(signal_set signals)
{
    pin_set pins = 0;
    for (; signals; signals &= signals - 1) {
        pins |= (pin_set)1 << signal_pin((enum signal)__builtin_ctz(signals));
    }
    return pins;
}

signal_set module_signals(const struct module_spec *module)
{
    return module_pins(module) | LINE(MARK);
}

void pin_translator_init(struct pin_translator *translator, signal_set signals)
{
    *translator = (struct pin_translator){0};
    for (int signal = 0; signal < SIGNAL_COUNT; signal++) {
        int pin = signal_pin((enum signal)signal);
        for (int levels = 0; levels < 256; levels++) {
            if (levels >> pin % 8 & 1) {
                translator->signals_of_byte[pin / 8][levels] |= signals & SIGNAL_BIT(signal);
            }
        }
    }
}
