/* A bench file: what is wired to what. It is checked whole when loaded. See docs/bench.md. */
#pragma once

#include "host/bench/live/analyzer_entry.h"
#include "host/bench/live/meter_entry.h"
#include "host/judge/profile/profile.h"
#include "rig-fw/api/panelrig/board.h"

typedef struct bench_file {
    struct yaml_file *yaml; /* owns the texts, and takes the mistakes that only the devices show */
    const char *name;
    const char *pico_serial; /* with neither of these, the only Pico that is plugged in */
    char *pico_port;
    struct analyzer_entry analyzer;
    yaml_node_t *channel_of_pin[PANELRIG_PIN_COUNT]; /* NULL for a pin without a probe */
    enum signal signal_of_pin[PANELRIG_PIN_COUNT];   /* as the file calls it */
    GArray *meters;                                  /* of struct meter_entry */
    GPtrArray *profiles;
    GStrv modules;  /* the paths of those profiles */
    unsigned buses; /* bit n stands for enum bus n */
    double supply_volts;
    yaml_node_t *settings; /* a mapping, or NULL */
    int retries;
    int timeout_ms;
} bench_file_t;

struct bench_file *bench_file_load(const char *path, GError **error);
void bench_file_free(struct bench_file *file);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(bench_file_t, bench_file_free)

signal_set bench_file_probes(const struct bench_file *file, const struct module_spec *module);

/* Refuses a module that is not on this bench, and else gives its profile the bench's supply and
 * settings. */
bool bench_file_fit(const struct bench_file *file, struct profile *profile, GError **error);

/* Refuses a bus, by its name, that is not wired. */
bool bench_file_allows_bus(const struct bench_file *file, const char *name, GError **error);
