#include "host/bench/served/probes.h"

#include <string.h>

#define EVERY_THIRD_CHANNEL 0x9249U
#define DELAY_COUNT 3

struct arrival {
    int64_t at_ps;
    uint16_t flipped;
};

static void attach(struct probe_wires *wires, int channel, enum signal signal)
{
    wires->channels |= 1U << channel;
    wires->signal_of_channel[channel] = signal;
    wires->pins_of_channel[channel] = (pin_set)1 << signal_pin(signal);
}

static int first_free_channel(const struct probe_wires *wires)
{
    return __builtin_ctz(~wires->channels);
}

struct probe_wires probe_wires_for(const struct module_spec *module)
{
    struct probe_wires wires = {0};
    const signal_set ranks[] = {bus_signals(module->bus) | LINE(MARK), module->extra_pins};
    for (size_t rank = 0; rank < COUNT_OF(ranks); rank++) {
        for (signal_set rest = ranks[rank];
             rest && first_free_channel(&wires) < BEAGLELOGIC_CHANNELS; rest &= rest - 1) {
            attach(&wires, first_free_channel(&wires), (enum signal)__builtin_ctz(rest));
        }
    }
    return wires;
}

bool probe_wires_like(const struct bench_file *file, struct probe_wires *wires, GError **error)
{
    *wires = (struct probe_wires){0};
    for (int pin = 0; pin < PANELRIG_PIN_COUNT; pin++) {
        const char *name = yaml_text(file->yaml, file->channel_of_pin[pin], NULL);
        if (!name) {
            continue;
        }
        guint64 number = g_ascii_strtoull(name + strcspn(name, "0123456789"), NULL, 10);
        bool is_free = number < SERVED_CHANNELS && !(wires->channels >> number & 1);
        int channel = is_free ? (int)number : first_free_channel(wires);
        if (channel == SERVED_CHANNELS) {
            return input_error(error,
                               "%s: the served analyzer has only %d channels; leave some out",
                               file->yaml->path, SERVED_CHANNELS);
        }
        attach(wires, channel, file->signal_of_pin[pin]);
    }
    return true;
}

uint16_t probe_wires_read(const struct probe_wires *wires, pin_set levels)
{
    unsigned sample = 0;
    for (int channel = 0; channel < SERVED_CHANNELS; channel++) {
        pin_set pins = wires->pins_of_channel[channel];
        sample |= (unsigned)(pins && (levels & pins) == pins) << channel;
    }
    return (uint16_t)sample;
}

void skewed_probes_enter(struct skewed_probes *probes, int64_t at_ps, uint16_t levels)
{
    if (!probes->pending) {
        probes->pending = g_array_new(false, false, sizeof(struct arrival));
    }
    for (int delay = 0; delay < DELAY_COUNT; delay++) {
        struct arrival arrival = {
            at_ps + probes->skew_ps * delay / (DELAY_COUNT - 1),
            (uint16_t)((levels ^ probes->entered) & EVERY_THIRD_CHANNEL << delay)};
        guint place = probes->pending->len;
        while (place > 0 &&
               g_array_index(probes->pending, struct arrival, place - 1).at_ps > arrival.at_ps) {
            place--;
        }
        if (arrival.flipped) {
            g_array_insert_val(probes->pending, place, arrival);
        }
    }
    probes->entered = levels;
}

bool skewed_probes_next(struct skewed_probes *probes, int64_t until_ps, int64_t *at_ps)
{
    const struct arrival *first =
        probes->pending && probes->pending->len ? (void *)probes->pending->data : NULL;
    if (!first || first->at_ps > until_ps) {
        return false;
    }
    *at_ps = first->at_ps;
    probes->arrived ^= first->flipped;
    g_array_remove_index(probes->pending, 0);
    return true;
}

void skewed_probes_clear(struct skewed_probes *probes)
{
    g_clear_pointer(&probes->pending, g_array_unref);
}
