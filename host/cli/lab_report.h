/* `report --lab`. */
#pragma once

#include "host/cli/report_options.h"

typedef struct lab_options {
    gboolean wanted;
    GStrv expected;
    GStrv retired;
    GStrv modules;
    char *max_age_hours;
    char *nights;
    struct notifier notifier;
} lab_options_t;

void lab_options_clear(struct lab_options *lab);
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(lab_options_t, lab_options_clear)

/* For usage.more. Free it with g_free. */
GOptionEntry *lab_option_entries(struct lab_options *lab);

/* Refuses them without --lab. */
bool lab_options_check(struct lab_options *lab, GError **error);

struct lab_output {
    const char *results_folder;
    const char *path; /* NULL for standard output */
    bool json;
    double tolerance_percent;
};

/* Returns the exit status. */
int lab_report(const struct lab_options *lab, struct lab_output output, GError **error);
