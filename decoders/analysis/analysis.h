/*
 * The pipeline from edges to a result. It streams: time grows with the traffic, and memory does
 * not grow at all, apart from the list of frames.
 */
#pragma once

#include "decoders/analysis/result.h"
#include "decoders/buses/bus_decoder.h"

/* Only the emulated bench can see two outputs fight, so it says so along with the capture. */
struct contention {
    uint64_t count;
    int64_t first_ps;
};

struct analysis_setup {
    const struct module_spec *module; /* NULL to decode the bus alone */
    enum bus bus;
    signal_set probed;
    struct resolution resolution;
    enum decision decision;
    struct byte_framing framing;
    bool lsb_first; /* no chip takes bytes so; it is for trying whether the host sends them so */
    struct contention contention;
    const struct findings *witnessed; /* optional: what only the inside of the host shows */
    bool whole;                     /* the capture is of a case, from before its start to its end */
    const struct picture *expected; /* optional; of the size of the glass */
    bool darkness_expected;         /* else no picture matches a glass that is dark */
    int64_t frame_budget_ps;        /* 0 for none */
    struct policy policy;
    struct observer observer;
};

struct analysis;

struct analysis *analysis_new(const struct analysis_setup *setup);
void analysis_feed(struct analysis *analysis, const struct edge *edges, size_t count);

/* The model as the edges so far have left it. */
const struct model *analysis_model(const struct analysis *analysis);

/* Once, and only with a module. The result points into the module and the waivers. */
struct result *analysis_finish(struct analysis *analysis, int64_t end_ps);
void analysis_free(struct analysis *analysis);
