#include "host/cli/capture_input.h"

#include "host/base/terminal.h"
#include "host/judge/capture/channel_map.h"
#include "host/judge/identify/channel_advice.h"

static bool use_bus(struct capture_input *input, const struct profile_bus *bus,
                    const struct options *options, GError **error)
{
    input->module = &bus->spec;
    input->bus = bus->bus;
    return channel_map_build_for(input->capture, bus->bus, bus->spec.extra_pins, options->map,
                                 &input->map, error);
}

/* Of buses that suit the channels equally well, the earlier in the profile is taken. */
static bool choose_bus_by_channels(struct capture_input *input, const struct options *options,
                                   GError **error)
{
    const struct profile_bus *best = &input->profile->buses[0];
    int best_fitness = 0;
    for (size_t i = 0; i < input->profile->bus_count; i++) {
        const struct profile_bus *bus = &input->profile->buses[i];
        int fitness = channel_map_fitness(input->capture, bus->bus, options->map);
        if (fitness > best_fitness) {
            best = bus;
            best_fitness = fitness;
        }
    }
    return use_bus(input, best, options, error);
}

static bool parse_bus(const char *name, enum bus *bus, GError **error)
{
    return bus_from_name(name, bus) ||
           input_error(error, "unknown bus '%s'; use " BUS_NAMES_TEXT, name);
}

static bool choose_bus(struct capture_input *input, const struct options *options, GError **error)
{
    if (!input->profile) {
        return parse_bus(options->bus, &input->bus, error) &&
               channel_map_build_for(input->capture, input->bus, 0, options->map, &input->map,
                                     error);
    }
    if (!options->bus) {
        return choose_bus_by_channels(input, options, error);
    }
    const struct profile_bus *bus = profile_choose_bus(input->profile, options->bus, error);
    return bus && use_bus(input, bus, options, error);
}

static bool open_files(struct capture_input *input, const struct options *options, GError **error)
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
    input->capture =
        capture_open_for(options->operands[0], options->samplerate_hz, options->map, error);
    return input->capture;
}

bool capture_input_open(struct capture_input *input, const struct options *options, GError **error)
{
    return open_files(input, options, error) && choose_bus(input, options, error);
}

bool capture_input_identify(struct capture_input *input, const struct options *options,
                            GError **error)
{
    if ((options->bus && !parse_bus(options->bus, &input->bus, error)) ||
        !open_files(input, options, error) ||
        !identify_capture(input->capture, options->bus ? 1U << input->bus : (1U << BUS_COUNT) - 1,
                          options->map, &input->identity, error)) {
        return false;
    }
    const struct candidate_module *best = identity_best(&input->identity);
    if (best) {
        input->bus = best->bus;
        input->map = best->map;
    }
    if (best && input->identity.state == IDENTITY_CLEAR) {
        input->profile = profile_load(best->profile->id, error);
        input->module = input->profile ? &profile_bus(input->profile, best->bus)->spec : NULL;
        return input->profile;
    }
    return true;
}

bool capture_input_advise(struct capture_input *input, signal_set missing, GError **error)
{
    struct channel_advice advice;
    if (!channel_advice(input->capture, input->bus, &input->map, &advice, error)) {
        return false;
    }
    say("%s: no channel's name says that it is %s, which the %s bus needs. The channels "
        "are:%s\n%s%s",
        input->capture->path, signal_set_text(missing).text, bus_name(input->bus), advice.listing,
        advice.suggestion ? "Going by their activity, try --map " : "Name them with --map ",
        advice.suggestion ? advice.suggestion : "SIGNAL=CHANNEL,...");
    g_free(advice.listing);
    g_free(advice.suggestion);
    return true;
}

void capture_input_clear(struct capture_input *input)
{
    capture_free(input->capture);
    profile_free(input->profile);
    identity_clear(&input->identity);
}
