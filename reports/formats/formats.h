/* The files that are made from report_load's data. */
#pragma once

#include "reports/data/fields.h"

struct report_format {
    const char *name;
    const char *file_name; /* when only a folder is given */
    char *(*render)(json_object *report);
};

/* HTML comes first, and an empty row last. */
extern const struct report_format report_formats[];

char *report_junit(json_object *report);
char *report_csv(json_object *report);

/* With the comma before it. `value` may be NULL. */
void csv_add_cell(GString *csv, json_object *value);
