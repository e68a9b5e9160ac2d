/* What the commands share. Each file in commands/ defines `<file>_command`; CMake lists them. */
#pragma once

#include "decoders/core/timing.h"
#include "host/base/error.h"

struct cli_command {
    const char *name;
    int rank; /* its place in --help */
    const char *arguments;
    const char *summary;
    const char *details; /* after the options, in its own --help */

    /* Returns the exit status. With an error set, that error's status counts instead. */
    int (*run)(const struct cli_command *command, char ***arguments, GError **error);
};

/* The options that mean the same to every command that takes them. */
enum shared_option {
    OPTION_JSON = 1 << 0,
    OPTION_RESULTS = 1 << 1,
    OPTION_SET = 1 << 2,
    OPTION_DECISION = 1 << 3,
    OPTION_MAP = 1 << 4,
    OPTION_SAMPLERATE = 1 << 5,
    OPTION_MODULE = 1 << 6,
    OPTION_BUS = 1 << 7,
    OPTION_LABEL = 1 << 8,
    OPTION_POLICY = 1 << 9,
    OPTION_ORIGIN = 1 << 10,
};

typedef struct options {
    gboolean json;
    char *results; /* NULL if not given: see options_results_folder */
    char **settings;
    char **map;
    char *module;
    char *bus;
    char *label;
    char *bench_name;
    char *revision;
    enum decision decision;
    uint64_t samplerate_hz; /* 0 if not given */
    gboolean strict;
    struct waiver_list *waivers; /* NULL if not given */

    char **operands; /* what is left when the options are taken out */
    size_t operand_count;

    char *decision_text;
    char *samplerate_text;
    char *waivers_path;
} options_t;

struct usage {
    unsigned shared;         /* of enum shared_option */
    const GOptionEntry *own; /* optional */
    size_t min_operands;
    size_t max_operands;
    const GOptionEntry *more; /* optional; listed first */
};

bool options_parse(const struct cli_command *command, struct usage usage, char ***arguments,
                   struct options *options, GError **error);
void options_clear(struct options *options);
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(options_t, options_clear)

const char *options_results_folder(const struct options *options);

/* Texts are taken as file names, which GLib passes through as they are in any locale. */
#define TEXT_OPTION(name, target, help, placeholder)                 \
    {                                                                \
        name, 0, 0, G_OPTION_ARG_FILENAME, target, help, placeholder \
    }
#define FLAG_OPTION(name, target, help)                   \
    {                                                     \
        name, 0, 0, G_OPTION_ARG_NONE, target, help, NULL \
    }
