/* Lots and their units on standard output, from the JSON of opening.h and document.h. */
#pragma once

#include "host/base/json.h"
#include "host/jobs/run/run.h"

void print_lot_plan(json_object *plan);
void print_lot_list(json_object *list);
void print_lot_status(json_object *lot);

/* The counts of each class, and what is to be done next. */
void print_lot_progress(json_object *lot);

/* Its digest, or what has broken it. Nothing for NULL. */
void print_seal(json_object *seal);

/* Its state, with what was found wrong. */
void print_unit(json_object *unit);

/* Each test that did not pass; in full, also those that did, the margins and the shmoo plot. */
void print_unit_tests(const struct run *run, bool in_full);
