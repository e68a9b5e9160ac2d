#include "host/bench/served/bench_faults.h"

#include <string.h>

#include "host/base/text.h"

static pin_set *wire_named(struct probe_wires *wires, const char *name)
{
    for (int channel = 0; name && channel < SERVED_CHANNELS; channel++) {
        if (wires->channels >> channel & 1 &&
            strcmp(signal_name(wires->signal_of_channel[channel]), name) == 0) {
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

static bool set_amount(struct bench_faults *faults, char *const *words)
{
    const struct {
        const char *name;
        double *amount;
        double min;
        double max;
    } amounts[] = {{"skew", &faults->skew_ns, 0, 1000},
                   {"clock-off", &faults->clock_ppm, -900000, 900000},
                   {"slow-supply", &faults->rail_rise_us, 0, 1000000}};
    double value = 0;
    for (size_t i = 0; g_strv_length((char **)words) == 2 && i < COUNT_OF(amounts); i++) {
        if (strcmp(words[0], amounts[i].name) == 0 && parse_number(words[1], &value) &&
            value >= amounts[i].min && value <= amounts[i].max) {
            *amounts[i].amount = value;
            return true;
        }
    }
    return false;
}

bool bench_fault_plant(const char *text, struct bench_faults *faults, GError **error)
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
                                        "treated-as-physical",
                                        "skew=NS",
                                        "clock-off=PPM",
                                        "slow-supply=US",
                                        "open-probe=SIGNAL",
                                        "swapped-probes=SIGNAL,SIGNAL",
                                        "shorted-probes=SIGNAL,SIGNAL",
                                        NULL};
    for (unsigned i = 0; !strchr(names[i], '='); i++) {
        if (strcmp(text, names[i]) == 0) {
            faults->flags |= 1U << i;
            return true;
        }
    }
    g_auto(GStrv) words = g_strsplit_set(text, "=,", -1);
    g_autofree char *mend = suggest_name(text, names);
    return miswire(&faults->wires, words) || set_amount(faults, words) ||
           input_error(error, "--fault %s: no such fault, probe or amount; %s", text, mend);
}
