/* The capture, module, bus and channels that `check` and `decode` are pointed at. */
#pragma once

#include "host/cli/cli.h"
#include "host/judge/identify/identify.h"

#define CAPTURE_OPTIONS \
    (OPTION_MODULE | OPTION_BUS | OPTION_SET | OPTION_MAP | OPTION_SAMPLERATE | OPTION_JSON)

typedef struct capture_input {
    struct capture *capture;
    struct profile *profile; /* NULL if none is given or found, and then so is the module */
    const struct module_spec *module;
    enum bus bus;
    struct channel_map map;
    struct identity identity; /* has no list of candidates unless it was asked for */
} capture_input_t;

bool capture_input_open(struct capture_input *input, const struct options *options, GError **error);

/* Without --module: takes the module that clearly fits, or else the likeliest bus, if any. */
bool capture_input_identify(struct capture_input *input, const struct options *options,
                            GError **error);

/* Lists the channels with their activity on standard error, and suggests a --map. */
bool capture_input_advise(struct capture_input *input, signal_set missing, GError **error);

void capture_input_clear(struct capture_input *input);
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(capture_input_t, capture_input_clear)
