#include "host/bench/live/wire_check.h"

#define NO_PIN (-1)

static int pin_meant_for(const struct live_bench *bench, int channel)
{
    for (int pin = 0; pin < PANELRIG_PIN_COUNT; pin++) {
        if (bench->wiring.channel_of_pin[pin] == channel) {
            return pin;
        }
    }
    return NO_PIN;
}

static const char *channel_name(const struct live_bench *bench, int channel)
{
    return offer_channel_name(analyzer_offer(bench->analyzer), channel);
}

static char *wire_text(const struct live_bench *bench, int channel)
{
    int pin = pin_meant_for(bench, channel);
    if (pin == NO_PIN) {
        return g_strdup_printf("the spare channel %s", channel_name(bench, channel));
    }
    return g_strdup_printf("%s (GPIO %d, channel %s)", signal_name(bench->file->signal_of_pin[pin]),
                           pin, channel_name(bench, channel));
}

/* A fault between two wires shows from both. It is told from the lower channel, and else is NULL.
 */
static char *diagnose_pin(const struct live_bench *bench, const struct wire_survey *survey, int pin)
{
    int own = bench->wiring.channel_of_pin[pin];
    uint32_t moved = survey->moved_channels[pin];
    uint32_t wired = wiring_channels(&bench->wiring, ~(signal_set)0);
    uint32_t others = moved & ~(1U << own) & (moved & 1U << own ? wired : ~0U);
    g_autofree char *wire = wire_text(bench, own);
    if (!moved) {
        return g_strdup_printf(
            "%s does not move: its wire is open, or shorted to a line that holds it", wire);
    }
    if (!others) {
        return NULL;
    }
    int other = __builtin_ctz(others);
    int other_pin = pin_meant_for(bench, other);
    bool mutual = other_pin != NO_PIN && survey->moved_channels[other_pin] & 1U << own;
    g_autofree char *other_wire = wire_text(bench, other);
    if (mutual && other < own) {
        return NULL;
    }
    if (moved & 1U << own) {
        return g_strdup_printf("%s and %s are shorted together", wire, other_wire);
    }
    return g_strdup_printf(mutual ? "%s and %s are swapped" : "%s shows up in place of %s", wire,
                           other_wire);
}

GPtrArray *wires_diagnose(const struct live_bench *bench, const struct wire_survey *survey)
{
    GPtrArray *faults = g_ptr_array_new_with_free_func(g_free);
    for (int pin = 0; pin < PANELRIG_PIN_COUNT; pin++) {
        char *fault = survey->tested_pins & 1U << pin ? diagnose_pin(bench, survey, pin) : NULL;
        if (fault) {
            g_ptr_array_add(faults, fault);
        }
    }
    return faults;
}
