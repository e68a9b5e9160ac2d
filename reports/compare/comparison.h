/* What the parts of a comparison share. */
#pragma once

#include "reports/compare/compare.h"
#include "reports/compare/since.h"

struct comparison {
    struct changes *worse;
    struct changes *better;
    const struct compare_rules *rules;
    json_object *base;
    json_object *before; /* the case at hand in the base run; NULL if it did not run there */
    json_object *after;
};

/* With the night on which it began. Returns what changes_add does. */
json_object *add_regression(const struct comparison *at, struct change change, const char *format,
                            ...) PRINTF_LIKE(3);

/* The margins and the frames of the case at hand. */
void compare_times(const struct comparison *at);
