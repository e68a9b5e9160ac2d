#pragma once

#include "reports/data/fields.h"

/* `flips` may be NULL. */
void comparison_print(json_object *comparison, json_object *flips);
