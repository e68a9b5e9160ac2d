#include "host/jobs/trace/wiring.h"

#include "host/base/text.h"
#include "host/judge/capture/channel_names.h"

pin_set wiring_gpios(const struct wiring *wiring, signal_set signals)
{
    pin_set gpios = 0;
    for (int signal = 0; signal < SIGNAL_COUNT; signal++) {
        if (signals & wiring->signals & SIGNAL_BIT(signal)) {
            gpios |= (pin_set)1 << wiring->gpio_of[signal];
        }
    }
    return gpios;
}

static signal_set pins_of(const struct module_spec *module)
{
    return module_pins(module);
}

/* A signal goes by its own name, or by any that a capture's channel may have, such as A0 or RST. */
static bool find_signal(const char *name, const struct module_spec *module, enum signal *signal,
                        GError **error)
{
    if (!signal_from_name(name, signal) || !(pins_of(module) & SIGNAL_BIT(*signal))) {
        struct name_match match = channel_name_match(name, module->bus, false);
        *signal = match.score == NO_MATCH ? SIGNAL_MARK : match.signal;
    }
    return pins_of(module) & SIGNAL_BIT(*signal) ||
           input_error(error, "--pins: the module has no '%s' on %s; it has %s", name,
                       bus_name(module->bus), signal_set_text(pins_of(module)).text);
}

static bool connect(struct wiring *wiring, enum signal signal, guint64 gpio, GError **error)
{
    if (gpio >= GPIO_COUNT) {
        return input_error(error, "--pins: %s is past GPIO %d, the RP2040's last",
                           signal_name(signal), GPIO_COUNT - 1);
    }
    if (wiring->signals & SIGNAL_BIT(signal)) {
        return input_error(error, "--pins: %s is given twice", signal_name(signal));
    }
    if (wiring_gpios(wiring, wiring->signals) >> gpio & 1) {
        return input_error(error, "--pins: GPIO %d is given to two signals", (int)gpio);
    }
    wiring->signals |= SIGNAL_BIT(signal);
    wiring->gpio_of[signal] = (int)gpio;
    return true;
}

static bool add_pin(const char *text, struct wiring *wiring, GError **error)
{
    g_auto(GStrv) parts =
        g_regex_split_simple("^\\s*(\\S+?)\\s*=\\s*(?:gp(?:io)?)?(\\d{1,9}|none)\\s*$", text, 0, 0);
    if (g_strv_length(parts) < 3) {
        return input_error(error, "--pins %s: write SIGNAL=GPIO, such as cs=17", text);
    }
    enum signal signal = SIGNAL_D0;
    bool is_data_bus = g_str_equal(parts[1], "data") && pins_of(wiring->module) & DATA_LINES;
    if (!is_data_bus && !find_signal(parts[1], wiring->module, &signal, error)) {
        return false;
    }
    guint64 gpio = g_ascii_strtoull(parts[2], NULL, 10);
    for (int bit = 0; bit < (is_data_bus ? 8 : 1) && !g_str_equal(parts[2], "none"); bit++) {
        if (!connect(wiring, signal + bit, gpio + bit, error)) {
            return false;
        }
    }
    return true;
}

/* Also when it fails, the wiring holds the signals that were understood. */
static bool wire_to(const struct module_spec *module, char *const *pins, struct wiring *wiring,
                    GError **error)
{
    *wiring = (struct wiring){module};
    for (; *pins; pins++) {
        if (**pins && !add_pin(*pins, wiring, error)) {
            return false;
        }
    }
    signal_set missing = bus_needed_signals(module->bus) & ~wiring->signals;
    return !missing || input_error(error,
                                   "--pins: the %s bus also needs %s; leave --pins out to see what "
                                   "each GPIO does",
                                   bus_name(module->bus), signal_set_text(missing).text);
}

bool wiring_parse(char *const *texts, const struct profile *profile, const char *bus,
                  struct wiring *wiring, GError **error)
{
    g_autofree char *joined = g_strjoinv(",", (char **)texts);
    g_autofree char *lowered = g_ascii_strdown(joined, -1);
    g_autofree char *printable = printable_text(lowered);
    g_auto(GStrv) pins = g_strsplit(printable, ",", -1);
    const struct profile_bus *best = profile_choose_bus(profile, bus, error);
    int most_signals = 0;
    for (size_t i = 0; !bus && i < profile->bus_count; i++) {
        if (wire_to(&profile->buses[i].spec, pins, wiring, NULL)) {
            return true;
        }
        if (__builtin_popcount(wiring->signals) > most_signals) {
            most_signals = __builtin_popcount(wiring->signals);
            best = &profile->buses[i];
        }
    }
    return best && wire_to(&best->spec, pins, wiring, error);
}
