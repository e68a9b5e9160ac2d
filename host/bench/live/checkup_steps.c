#include "host/bench/live/checkup_steps.h"

#include "host/bench/program.h"
#include "host/bench/timing_plan.h"

#define STEP_TIMEOUT_MS 10000
#define SURVEY_RATE_HZ 1000000

GArray *wired_buses(const struct bench_file *file)
{
    GArray *all = g_array_new(false, false, sizeof(struct wired_bus));
    for (size_t i = 0; i < file->profiles->len; i++) {
        const struct profile *profile = file->profiles->pdata[i];
        for (size_t k = 0; k < profile->bus_count; k++) {
            struct wired_bus wired = {profile, &profile->buses[k]};
            if (file->buses & 1U << wired.bus->bus) {
                g_array_append_val(all, wired);
            }
        }
    }
    return all;
}

GByteArray *checkup_program(struct wired_bus wired)
{
    const struct resolution coarse = {PS_PER_US, 0};
    struct link_timing timing = timing_plan(&wired.bus->spec, coarse, PS_PER_NS);
    GByteArray *program = g_byte_array_new();
    program_add_setup(program, wired.profile, wired.bus, REFERENCE_DRIVER, &timing);
    return program;
}

void checkup_add_delay(GByteArray *program, uint32_t time_us)
{
    program_add(program, STEP_DELAY, 0, &time_us, sizeof time_us);
}

bool checkup_run(struct link *link, const GByteArray *program, struct link_outcome *outcome,
                 GError **error)
{
    struct link_outcome unwanted;
    outcome = outcome ? outcome : &unwanted;
    return link_load(link, program, error) &&
           link_run(link, (struct link_run){program->len, STEP_TIMEOUT_MS},
                    link->reply_timeout_ms + 3 * STEP_TIMEOUT_MS, outcome, error) &&
           (outcome->stop != STOP_BAD_STEP ||
            bench_error(error, "the firmware refused to %s", step_description(outcome->step_type)));
}

static uint32_t all_channels(json_object *offer)
{
    uint32_t channels = 0;
    for (int channel = 0; channel < ANALYZER_MAX_CHANNELS; channel++) {
        channels |= (uint32_t)(offer_channel_name(offer, channel) != NULL) << channel;
    }
    return channels;
}

/* A buffered analyzer sends nothing until it is full, so it is given just a second to fill. */
struct acquisition checkup_slow_acquisition(const struct live_bench *bench)
{
    const struct analyzer_entry *entry = &bench->file->analyzer;
    json_object *offer = analyzer_offer(bench->analyzer);
    uint64_t depth = entry->depth_samples;
    uint64_t rate_hz = offer_rate_up_to(offer, depth ? MIN(depth, SURVEY_RATE_HZ) : SURVEY_RATE_HZ);
    rate_hz = rate_hz ? rate_hz : entry->rate_hz;
    return (struct acquisition){rate_hz, all_channels(offer), -1, MIN(depth, rate_hz)};
}
