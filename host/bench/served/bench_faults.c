#include "host/bench/served/bench_faults.h"

#include <string.h>

#include "host/base/text.h"

struct probe_wires probe_wires_for(const struct module_spec *module)
{
    struct probe_wires wires = {0};
    const signal_set ranks[] = {bus_signals(module->bus) | LINE(MARK), module->extra_pins};
    for (size_t rank = 0; rank < COUNT_OF(ranks); rank++) {
        for (signal_set rest = ranks[rank]; rest && wires.count < SERVED_CHANNELS;
             rest &= rest - 1) {
            enum signal signal = (enum signal)__builtin_ctz(rest);
            wires.signal_of_channel[wires.count] = signal;
            wires.pins_of_channel[wires.count++] = (pin_set)1 << signal_pin(signal);
        }
    }
    return wires;
}

uint16_t probe_wires_read(const struct probe_wires *wires, pin_set levels)
{
    unsigned sample = 0;
    for (int channel = 0; channel < wires->count; channel++) {
        pin_set pins = wires->pins_of_channel[channel];
        sample |= (unsigned)(pins && (levels & pins) == pins) << channel;
    }
    return (uint16_t)sample;
}

static pin_set *wire_named(struct probe_wires *wires, const char *name)
{
    for (int channel = 0; name && channel < wires->count; channel++) {
        if (strcmp(signal_name(wires->signal_of_channel[channel]), name) == 0) {
            return &wires->pins_of_channel[channel];
        }
    }
    return NULL;
}

static bool miswire(struct probe_wires *wires, char *const *words)
{
    guint count = g_strv_length((char **)words);
    pin_set *first = count >= 2 ? wire_named(wires, words[1]) : NULL;
    pin_set *second = count == 3 ? wire_named(wires, words[2]) : NULL;
    if (first && count == 2 && strcmp(words[0], "open-probe") == 0) {
        *first = 0;
    } else if (first && second && strcmp(words[0], "swapped-probes") == 0) {
        pin_set kept = *first;
        *first = *second;
        *second = kept;
    } else if (first && second && strcmp(words[0], "shorted-probes") == 0) {
        *first = *second = *first | *second;
    } else {
        return false;
    }
    return true;
}

bool bench_fault_plant(const char *text, unsigned *faults, struct probe_wires *wires,
                       GError **error)
{
    /* The plain names are in the order of their bits. */
    static const char *const names[] = {"pico-vanishes",
                                        "pico-garbage",
                                        "wrong-version",
                                        "analyzer-stalls",
                                        "analyzer-hangs-up",
                                        "small-memory",
                                        "samples-lost",
                                        "samples-lost-once",
                                        "open-probe=SIGNAL",
                                        "swapped-probes=SIGNAL,SIGNAL",
                                        "shorted-probes=SIGNAL,SIGNAL",
                                        NULL};
    for (unsigned i = 0; !strchr(names[i], '='); i++) {
        if (strcmp(text, names[i]) == 0) {
            *faults |= 1U << i;
            return true;
        }
    }
    g_auto(GStrv) words = g_strsplit_set(text, "=,", -1);
    g_autofree char *mend = suggest_name(text, names);
    return miswire(wires, words) ||
           input_error(error, "--fault %s: no such fault, or no such probe; %s", text, mend);
}
