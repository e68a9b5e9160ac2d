/* Runs a program to its end. What it says goes to standard error, and is kept for the report. */
#pragma once

#include "host/base/error.h"

typedef struct step {
    int status;      /* 128 plus the signal, if one ended it */
    GString *output; /* its standard output, if that was asked for */
    GString *said;
} step_t;

/* `what` names the step in the error, which ends with the last lines that the program said. */
bool step_run(const char *what, const char *const *argv, GError **error);

struct step step_with_output(const char *const *argv);
void step_blame(const struct step *step, const char *what, enum exit_status status, GError **error);
void step_clear(struct step *step);
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(step_t, step_clear)

/* Its standard output, or NULL if it fails. Nothing is shown. */
char *step_quietly(const char *const *argv);
