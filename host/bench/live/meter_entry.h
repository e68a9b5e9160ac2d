/* A bench file's `meters`: which instrument takes which reading. See docs/meters.md. */
#pragma once

#include "host/judge/profile/profile.h"

struct meter_entry {
    const char *reading;
    const char *driver;
    const char *connection; /* these three may be NULL */
    const char *serial_settings;
    const char *channel;
    double uncertainty; /* in the reading's unit; NAN if the file gives none */
    int settle_ms;
};

/* Of struct meter_entry. Each must name a reading of one of the profiles. */
GArray *meter_entries_read(struct yaml_file *yaml, yaml_node_t *mapping, const GPtrArray *profiles);

struct meter_unit {
    const char *name;
    bool is_current; /* else a voltage */
    double per_base_unit;
};

/* NULL for a reading that no meter can take. */
const struct meter_unit *meter_unit_of(const struct inspection_item *item);

/* NULL, with an error that names those which a meter can take, for any other. */
const struct inspection_item *meter_reading_named(const GPtrArray *profiles, const char *name,
                                                  GError **error);
