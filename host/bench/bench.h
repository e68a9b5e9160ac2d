/* A bench: a Pico with a module, and an analyzer on the wires between them. */
#pragma once

#include "decoders/analysis/result.h"
#include "host/bench/link.h"
#include "host/bench/program_edit.h"
#include "host/judge/profile/profile.h"

/* What the user asked for. Any part may be 0. */
struct bench_choice {
    const char *path; /* of a bench file; the emulated bench without one */
    uint64_t samplerate_hz;
    const char *fault;    /* defects of the virtual module */
    const char *firmware; /* a UF2 for the emulated bench, in place of the installed one */
};

struct bench_facts {
    const char *name;
    const char *analyzer;
    bool emulated;
    uint64_t rate_hz;
    struct resolution resolution;
    struct firmware_facts firmware;
};

/* One trip round the bench: the module starts off, runs the steps, and is switched off again. */
struct stimulus {
    const struct profile *profile;
    const struct profile_bus *bus;
    const char *driver;
    const GByteArray *steps;
    const struct program_edit *edit; /* or NULL */
    bool stay_on;                    /* for someone to look at the glass: see bench_keep_on */
    bool users_driver;
    bool board_resets; /* the rig resets the module after each power-up */
};

typedef struct response {
    GBytes *capture; /* a sigrok file */
    struct link_outcome outcome;
    struct link_timing achieved;
    double slowdown;         /* of the rig's bus, for the sake of a slow analyzer; at least 1 */
    GByteArray *output;      /* what the steps read */
    struct notes notes;      /* what the bench had to do to get it */
    struct origins *origins; /* on the emulated bench, until its next run; else NULL */
} response_t;

typedef struct bench bench_t;

/* The bench must be closed by the thread that opened it. */
struct bench *bench_open(const struct bench_choice *choice, GError **error);
void bench_close(struct bench *bench);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(bench_t, bench_close)

/* The next run connects again. An emulated Pico then starts afresh. */
void bench_disconnect(struct bench *bench);

const struct bench_facts *bench_facts(const struct bench *bench);

/* The signals of a module that the analyzer sees. */
signal_set bench_probes(const struct bench *bench, const struct module_spec *module);

/* Fails only for a fault of the rig. The next call then starts from a fresh connection. */
bool bench_run(struct bench *bench, const struct stimulus *stimulus, struct response *response,
               GError **error);

/* The firmware switches the module off unless it hears from us within LINK_SILENCE_MS. */
bool bench_keep_on(struct bench *bench, GError **error);
bool bench_switch_off(struct bench *bench, GError **error);

void response_clear(struct response *response);
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(response_t, response_clear)

/* A physical Pico gets no guess at a setting that can do harm. bench_run sees to that as well. */
bool firmware_may_drive(const struct firmware_facts *facts, const struct profile *profile,
                        GError **error);

/* What the image says of itself when it is booted on the emulator. */
bool firmware_image_facts(const char *path, struct firmware_facts *facts, GError **error);
