/* What a kind of bench provides. bench.c does all that the kinds have in common. */
#pragma once

#include "host/bench/bench.h"

struct bench_backend {
    /* Fills in all of the facts but the firmware's. */
    void *(*create)(const struct bench_choice *choice, struct bench_facts *facts, GError **error);
    void (*destroy)(void *self);

    /* Gives the link its port and its first sequence number. */
    bool (*connect)(void *self, struct link *link, GError **error);
    void (*disconnect)(void *self); /* also drops a capture that is under way */

    signal_set (*probes)(const void *self, const struct module_spec *module);

    /* Returns once the analyzer is sampling. */
    bool (*start_capture)(void *self, const struct stimulus *stimulus, GError **error);
    GBytes *(*finish_capture)(void *self, GError **error);
};

extern const struct bench_backend emulated_backend;
