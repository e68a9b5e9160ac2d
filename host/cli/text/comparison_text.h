#pragma once

#include "reports/data/fields.h"

/* `comparison` may be NULL. `report` is whatever holds the run's `failures` and `flips`. */
void comparison_print(json_object *comparison, json_object *report);
