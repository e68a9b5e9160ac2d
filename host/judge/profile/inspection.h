/* A profile's `inspection` section: how a lot of the module is judged. See docs/criteria.md. */
#pragma once

#include "host/base/yaml_file.h"

#define ASSUMED_SOURCE "assumed"
#define MAX_PANELS 4

/* Results that are no item of a profile go under these ids. */
#define BUS_ITEM "bus"
extern const char *const other_defect_items[]; /* for each class */

enum defect_class {
    CLASS_MAJOR,
    CLASS_MINOR,
    CLASS_CRITICAL, /* it has no plan: one on any unit rejects the lot */
    CLASS_COUNT
};

#define SAMPLED_CLASS_COUNT CLASS_CRITICAL

/* All NULL-ended. A level and an AQL are places in their lists. */
extern const char *const class_names[];
extern const char *const level_names[];
extern const char *const aql_names[];

/* The place of a name in one of those lists, or -1. Case does not count, and 1 is 1.0. */
int sampling_name_index(const char *const *names, const char *name);

/* What the glass shows while the inspector makes a check. */
enum occasion {
    DURING_POWER_OFF,
    DURING_EVERY_PATTERN,
    DURING_ALL_ON,
    DURING_ALL_OFF,
    DURING_LABORATORY /* a reading that needs other equipment, and is not asked for at the bench */
};

extern const char *const occasion_names[];

/* A visual check, or a reading from another instrument. */
struct inspection_item {
    const char *id;
    const char *about;
    const char *source;
    enum defect_class class;
    enum occasion during;
    bool is_reading;
    const char *unit;
    double min; /* NAN for none */
    double max;
    const char *panel;      /* whose pattern a reading needs; NULL for any */
    const char *untestable; /* why a reading cannot be taken at the connector, or NULL */

    /* After a reliability test, as multiples of the reading before it; 0 for none. */
    double drift_over;
    double drift_under;
    bool is_required; /* of a reading, by the lot */
};

/* A reliability test, or something else that the datasheet asks and that is no item. */
struct requirement {
    const char *id;
    const char *about;
    const char *source;
    bool is_trial;
    const char *tested_by;  /* a unit case, or NULL */
    const char *untestable; /* why not, or NULL */
};

struct inspection {
    const char *part;                   /* NULL unless the unit has several panels */
    const char *panels[MAX_PANELS + 1]; /* their ids; the first one's profile rules the lot */
    int level;
    int aqls[SAMPLED_CLASS_COUNT];
    const char *plan_source;
    const char *classes_source;
    const char *conditions;
    const char *reliability_source; /* of the criteria */
    GArray *items;                  /* of struct inspection_item */
    GArray *requirements;           /* of struct requirement */
};

/* Gives assumed defaults for all that the section, which may be NULL, leaves out. */
void inspection_read(struct inspection *inspection, struct yaml_file *file, yaml_node_t *section);

/* Among an array of struct inspection_item; or NULL. Case does not count. */
struct inspection_item *inspection_item_named(const GArray *items, const char *id);

void inspection_clear(struct inspection *inspection);
