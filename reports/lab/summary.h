/*
 * A night or a lab in a few lines of plain text, for mail or chat. The first line can stand alone.
 * Every line begins with our own words, and has no control character.
 */
#pragma once

#include "reports/data/fields.h"

struct summary {
    char *text;
    bool has_news; /* something broke since the night before, or a bench is missed */
};

/* `page` is the path of the full report, or NULL. */
struct summary summary_of_night(json_object *report, const char *page);
struct summary summary_of_lab(json_object *lab, const char *page);

/* For a command that could make no report. */
struct summary summary_of_error(const char *command, const char *message);

/* Its place, and the first line of its message. */
char *problem_text(json_object *problem);
