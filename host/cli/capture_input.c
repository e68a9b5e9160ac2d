#include "host/cli/capture_input.h"

#include "host/capture/channel_map.h"

static bool use_bus(struct capture_input *input, const struct profile_bus *bus,
                    const struct options *options, GError **error)
{
    input->module = &bus->spec;
    input->bus = bus->bus;
    return channel_map_build(input->capture, bus->bus, options->map, &input->map, error);
}

/* The first of the module's buses whose signals are all there, else its default. */
static bool choose_bus_by_channels(struct capture_input *input, const struct options *options,
                                   GError **error)
{
    for (size_t i = 0; i < input->profile->bus_count; i++) {
        if (!use_bus(input, &input->profile->buses[i], options, error)) {
            return false;
        }
        if (!(bus_needed_signals(input->bus) & ~channel_map_signals(&input->map))) {
            return true;
        }
    }
    return use_bus(input, &input->profile->buses[0], options, error);
}

static bool choose_bus(struct capture_input *input, const struct options *options, GError **error)
{
    if (!input->profile) {
        return (bus_from_name(options->bus, &input->bus) ||
                input_error(error, "unknown bus '%s'; use spi, 8080, 6800 or i2c", options->bus)) &&
               channel_map_build(input->capture, input->bus, options->map, &input->map, error);
    }
    if (!options->bus) {
        return choose_bus_by_channels(input, options, error);
    }
    const struct profile_bus *bus = profile_choose_bus(input->profile, options->bus, error);
    return bus && use_bus(input, bus, options, error);
}

bool capture_input_open(struct capture_input *input, const struct options *options, GError **error)
{
    if (options->module) {
        input->profile = profile_load(options->module, error);
        if (!input->profile ||
            !profiles_apply_settings(&input->profile, 1, options->settings, error)) {
            return false;
        }
    } else if (options->settings) {
        return input_error(error, "--set changes a module's profile, so it needs --module");
    }
    input->capture = capture_open(options->operands[0], options->samplerate_hz, error);
    return input->capture && choose_bus(input, options, error);
}

void capture_input_clear(struct capture_input *input)
{
    capture_free(input->capture);
    profile_free(input->profile);
}
