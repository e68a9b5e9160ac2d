/* What a kind of bench provides. bench.c does all that the kinds have in common. */
#pragma once

#include "host/bench/bench.h"

/* One attempt to capture a stimulus. */
struct take {
    const struct module_spec *module;
    uint64_t rate_hz;
    uint32_t marked_us; /* the marker's length by the Pico's clock, once the program has run */
    bool emulated;
    const char *defects; /* of a virtual module, in place of those that the user chose */

    bool level_shifted;    /* for a virtual bench, as is the next */
    bool own_pins;         /* the driver does not use the rig's bus */
    bool read_against_dir; /* set by a backend that saw it, and let it pass */

    bool follows_calls;      /* for a user's driver */
    struct origins *origins; /* set by a backend that can do so */

    /* A backend that fails may set one of these. */
    int retries_allowed;     /* the analyzer slipped, and another attempt may go better */
    uint64_t slower_rate_hz; /* the capture would fit the analyzer's memory at this rate */
};

struct bench_backend {
    /* Fills in the facts, apart from those that the firmware gives. */
    void *(*create)(const struct bench_choice *choice, struct bench_facts *facts, GError **error);
    void (*destroy)(void *self);

    /* Gives the link its port, its timeout and its first sequence number. */
    bool (*connect)(void *self, struct link *link, GError **error);
    void (*disconnect)(void *self); /* also drops a capture that is under way */

    signal_set (*probes)(const void *self, const struct module_spec *module);

    /* Returns once the analyzer is sampling. */
    bool (*start_capture)(void *self, struct take *take, GError **error);
    GBytes *(*finish_capture)(void *self, struct take *take, GError **error);
};

extern const struct bench_backend emulated_backend;
extern const struct bench_backend live_backend;
