/* The parts of the command that repeats a case, quoted for a shell. */
#pragma once

#include "host/store/records.h"

char *repeat_run_arguments(const struct run_record *record);
char *repeat_profile_arguments(const struct profile *profile);

/* Adds a word, with a space before it unless it is the first. */
void command_add_word(GString *command, const char *word);

/* Adds both, or nothing if there is no value. */
void command_add_option(GString *command, const char *option, const char *value);
