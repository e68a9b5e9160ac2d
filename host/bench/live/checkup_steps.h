/* What the checks of `panelrig doctor` have in common. */
#pragma once

#include "host/bench/live/live_bench.h"

/* A module on one of the buses that are wired. */
struct wired_bus {
    const struct profile *profile;
    const struct profile_bus *bus;
};

/* Of struct wired_bus. */
GArray *wired_buses(const struct bench_file *file);

/* A program that has chosen the module, with the reference driver on a slow bus. It is still off.
 */
GByteArray *checkup_program(struct wired_bus wired);
void checkup_add_delay(GByteArray *program, uint32_t time_us);

/* `outcome` may be NULL. */
bool checkup_run(struct link *link, const GByteArray *program, struct link_outcome *outcome,
                 GError **error);

/* Slow enough for any analyzer on all of its channels, and with no marker. */
struct acquisition checkup_slow_acquisition(const struct live_bench *bench);
