/* The night on which a failure or a regression began, and the last good one. */
#pragma once

#include "reports/compare/changes.h"
#include "reports/data/past.h"

#define NO_NIGHT SIZE_MAX

/* Nights are given by their age in the past. */
struct since {
    size_t first;
    size_t last_good; /* or NO_NIGHT */
    bool is_new;
    bool gradual;
};

/* For every kind but margins and frames, which scatter. */
struct since since_find(struct past *past, struct change change);

/* Whether the last night that can tell was free of it, or was not failed by it. */
bool since_is_new_failure(struct past *past, struct change change);

/* Adds `state`, `since`, `last_good`, and all three in words as `history`. */
void since_add(json_object *entry, struct past *past, struct since since);
