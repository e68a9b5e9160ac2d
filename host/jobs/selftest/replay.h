/* A sound capture, held in memory and judged again with one thing spoiled. */
#pragma once

#include "decoders/analysis/analysis.h"
#include "host/base/error.h"

#define MAX_COMMANDS 256

typedef struct recording {
    GArray *edges;
    int64_t end_ps;
    struct analysis_setup setup;
} recording_t;

/* With no expected picture. The recording points to the module. */
struct recording *recording_load(const char *capture_path, const struct module_spec *module,
                                 GError **error);
void recording_free(struct recording *recording);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(recording_t, recording_free)

/* On each edge, the lines of `low` are cleared, and then those of `inverted` are turned over. */
struct miswiring {
    signal_set low;
    signal_set inverted;
};

enum mutation {
    DROP,
    DOUBLE,
    FLIP_BIT,
    MUTATION_COUNT
};

/* Counted in the bytes that the host writes, I2C addresses among them. */
struct byte_run {
    guint first;
    guint count;
};

struct sent_command {
    struct call call;
    struct byte_run bytes;
    bool before_picture; /* nothing but blanks had been written to RAM */
};

struct last_call {
    bool made;
    uint8_t opcode;
    uint8_t parameter_count;
    uint8_t parameters[MAX_PARAMETERS];
};

/* The caller fills in what is to be spoiled, and which lists it wants. All else starts as zero. */
struct replay {
    struct module_spec module; /* first, so that the model's pointer to it leads here */
    struct controller controller;
    const struct controller *sound_controller;

    struct miswiring miswiring;
    struct byte_run target; /* spoiled on its way into the controller, so the timing stays */
    enum mutation mutation;
    uint8_t bit;
    GArray *other_than_pixels; /* optional: gets the numbers of those bytes */
    GArray *commands;          /* optional: of struct sent_command */

    guint written;
    guint command_from;
    bool picture_begun;
    struct last_call last_calls[MAX_COMMANDS];
    GBytes *state;
    struct result *result;
};

void replay_play(struct replay *replay, const struct recording *recording);
void replay_clear(struct replay *replay);

/* Whether the glass at the end is certain, and dot for dot that of the sound capture. */
bool replay_shows_the_same(const struct replay *replay, const struct replay *sound);
