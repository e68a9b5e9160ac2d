#include "host/bench/live/analyzer_offer.h"

#include <inttypes.h>
#include <string.h>

#include "host/base/text.h"
#include "host/bench/pin_map.h"

/* These drivers list rates that hold only for a few channels, and check none of it. */
static const struct device_limit {
    const char *driver;
    enum {
        STREAMING = 1,
        BUFFERED = 2
    } modes;
    uint64_t bits_per_s;  /* shared by any channels; or 0, and then: */
    uint64_t rates_hz[3]; /* with channels 0 to 3 alone, with 0 to 7, and with any */
} device_limits[] = {
    {"fx2lafw", STREAMING | BUFFERED, 0, {24000000, 24000000, 12000000}},
    {"saleae-logic16", STREAMING, 300000000},
    {"dreamsourcelab-dslogic", STREAMING, 320000000},
    {"dreamsourcelab-dslogic", BUFFERED, 0, {400000000, 200000000, 100000000}},
};

const char *offer_channel_name(json_object *offer, int channel)
{
    return json_object_get_string(
        json_object_array_get_idx(json_object_object_get(offer, "channels"), (size_t)channel));
}

/* With a free choice of rate, only the dividers of the highest are real. */
static uint64_t divided_rate_up_to(json_object *offer, uint64_t rate_hz)
{
    uint64_t max_hz = (uint64_t)json_integer(offer, "max_rate_hz");
    uint64_t min_hz = (uint64_t)MAX(json_integer(offer, "min_rate_hz"), 1);
    for (uint64_t divider = (max_hz + rate_hz - 1) / rate_hz; divider && max_hz / divider >= min_hz;
         divider++) {
        if (max_hz % divider == 0) {
            return max_hz / divider;
        }
    }
    return 0;
}

uint64_t offer_rate_up_to(json_object *offer, uint64_t rate_hz)
{
    json_object *rates = json_object_object_get(offer, "rates_hz");
    if (!rates) {
        return rate_hz ? divided_rate_up_to(offer, rate_hz) : 0;
    }
    uint64_t best_hz = 0;
    for (size_t i = 0; i < json_object_array_length(rates); i++) {
        uint64_t offered_hz = (uint64_t)json_object_get_int64(json_object_array_get_idx(rates, i));
        best_hz = offered_hz <= rate_hz ? MAX(best_hz, offered_hz) : best_hz;
    }
    return best_hz;
}

/* A name comes before a number, since some devices name their channels with numbers. */
static int find_channel(json_object *offer, struct yaml_file *yaml, yaml_node_t *node)
{
    const char *wanted = yaml_text(yaml, node, "");
    const char *names[ANALYZER_MAX_CHANNELS + 1] = {NULL};
    size_t count = 0;
    for (int channel = 0; channel < ANALYZER_MAX_CHANNELS; channel++) {
        const char *name = offer_channel_name(offer, channel);
        if (name && g_ascii_strcasecmp(name, wanted) == 0) {
            return channel;
        }
        names[count] = name;
        count += name != NULL;
    }
    guint64 number = 0;
    if (g_ascii_string_to_unsigned(wanted, 10, 0, ANALYZER_MAX_CHANNELS - 1, &number, NULL) &&
        offer_channel_name(offer, (int)number)) {
        return (int)number;
    }
    g_autofree char *mend = suggest_name(wanted, names);
    yaml_fail(yaml, node, "the analyzer has no channel '%s'; %s", wanted, mend);
    return UNWIRED;
}

static void find_channels(json_object *offer, const struct bench_file *file, struct wiring *wiring)
{
    for (int pin = 0; pin < PANELRIG_PIN_COUNT; pin++) {
        yaml_node_t *node = file->channel_of_pin[pin];
        int channel = node ? find_channel(offer, file->yaml, node) : UNWIRED;
        for (int other = 0; other < pin && channel != UNWIRED; other++) {
            if (wiring->channel_of_pin[other] == channel) {
                yaml_fail(file->yaml, node, "%s and %s are on the same channel; give each its own",
                          signal_name(file->signal_of_pin[other]),
                          signal_name(file->signal_of_pin[pin]));
            }
        }
        wiring->channel_of_pin[pin] = channel;
    }
}

static uint64_t highest_rate_hz(const struct bench_file *file, uint32_t channels)
{
    for (size_t i = 0; i < COUNT_OF(device_limits) && channels; i++) {
        const struct device_limit *limit = &device_limits[i];
        if (strcmp(limit->driver, file->analyzer.driver) != 0 ||
            !(limit->modes & (file->analyzer.depth_samples ? BUFFERED : STREAMING))) {
            continue;
        }
        if (limit->bits_per_s) {
            return limit->bits_per_s / (uint64_t)__builtin_popcount(channels);
        }
        return limit->rates_hz[(channels > 0x0F) + (channels > 0xFF)];
    }
    return UINT64_MAX;
}

static void check_rate(json_object *offer, const struct bench_file *file, uint32_t channels)
{
    const struct analyzer_entry *entry = &file->analyzer;
    uint64_t possible_hz =
        offer_rate_up_to(offer, MIN(entry->rate_hz, highest_rate_hz(file, channels)));
    if (possible_hz == entry->rate_hz) {
        return;
    }
    int count = __builtin_popcount(channels);
    uint32_t lowest = (uint32_t)((UINT64_C(1) << count) - 1);
    bool moving_helps =
        offer_rate_up_to(offer, MIN(entry->rate_hz, highest_rate_hz(file, lowest))) ==
        entry->rate_hz;
    yaml_fail(file->yaml, entry->rate_node, "the analyzer does not offer %s on %d channels; %s%s%s",
              rate_text((double)entry->rate_hz).text, count,
              possible_hz ? "use " : "use a higher rate",
              possible_hz ? rate_text((double)possible_hz).text : "",
              moving_helps ? ", or move the probes to its lowest channels" : "");
}

/* Only the channels of one bus are sampled at a time. */
static void check_rate_of_each_bus(json_object *offer, const struct bench_file *file,
                                   const struct wiring *wiring)
{
    for (size_t i = 0; i < file->profiles->len; i++) {
        const struct profile *profile = file->profiles->pdata[i];
        for (size_t k = 0; k < profile->bus_count; k++) {
            if (file->buses & 1U << profile->buses[k].bus) {
                check_rate(offer, file,
                           wiring_channels(wiring, module_signals(&profile->buses[k].spec)));
            }
        }
    }
}

uint32_t wiring_channels(const struct wiring *wiring, signal_set signals)
{
    uint32_t channels = 0;
    for (int signal = 0; signal < SIGNAL_COUNT; signal++) {
        int channel = wiring->channel_of_pin[signal_pin((enum signal)signal)];
        channels |= signals & SIGNAL_BIT(signal) && channel != UNWIRED ? 1U << channel : 0;
    }
    return channels;
}

bool offer_check(json_object *offer, const struct bench_file *file, struct wiring *wiring,
                 GError **error)
{
    const struct analyzer_entry *entry = &file->analyzer;
    find_channels(offer, file, wiring);
    check_rate_of_each_bus(offer, file, wiring);
    uint64_t max_samples = (uint64_t)json_integer(offer, "max_samples");
    if (entry->depth_samples && !json_integer(offer, "takes_limit")) {
        yaml_fail(file->yaml, entry->depth_node,
                  "this analyzer only streams; remove depth_samples");
    } else if (max_samples && entry->depth_samples > max_samples) {
        yaml_fail(file->yaml, entry->depth_node, "the analyzer holds only %" PRIu64 " samples",
                  max_samples);
    }
    return yaml_file_ok(file->yaml, error);
}
