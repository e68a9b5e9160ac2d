/* A profile's `inspection` section: how a lot of the module is judged. See docs/acceptance.md. */
#pragma once

#include "host/base/yaml_file.h"

#define ASSUMED_SOURCE "assumed"
#define MAX_PANELS 4

/* Results that are no item of a profile go under these ids. */
#define BUS_ITEM "bus"
#define OTHER_MAJOR_ITEM "other-major"
#define OTHER_MINOR_ITEM "other-minor"

enum defect_class {
    CLASS_MAJOR,
    CLASS_MINOR,
    CLASS_COUNT
};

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
    DURING_ALL_OFF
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
};

struct inspection {
    const char *part;                   /* NULL unless the unit has several panels */
    const char *panels[MAX_PANELS + 1]; /* their ids; the first one's profile rules the lot */
    int level;
    int aqls[CLASS_COUNT];
    const char *plan_source;
    const char *classes_source;
    const char *conditions;
    GArray *items; /* of struct inspection_item */
};

/* Gives assumed defaults for all that the section, which may be NULL, leaves out. */
void inspection_read(struct inspection *inspection, struct yaml_file *file, yaml_node_t *section);
void inspection_clear(struct inspection *inspection);
