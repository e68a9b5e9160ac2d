/* The parts of the command that repeats a case, quoted for a shell. */
#pragma once

#include "host/store/records.h"

char *repeat_run_arguments(const struct run_record *record);
char *repeat_profile_arguments(const struct profile *profile);

/* Puts them together, under "repeat" in a case of a report. */
void repeat_add_command(const struct store *store, json_object *run, json_object *item);
