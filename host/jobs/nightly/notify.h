/* Hands a summary to a command of the user's. No shell sees either. */
#pragma once

#include "host/base/error.h"
#include "reports/lab/summary.h"

typedef struct notifier {
    char *command; /* as the options give them; both may be NULL */
    char *occasion;
    GStrv words; /* NULL unless both are sound */
} notifier_t;

/* Checks the options, so that a slip shows before the night is spent. */
bool notifier_prepare(struct notifier *notifier, GError **error);
void notifier_clear(struct notifier *notifier);
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(notifier_t, notifier_clear)

/* Returns the status to exit with: a command that fails turns a pass into a bench error. */
int notifier_send(const struct notifier *notifier, struct summary summary, int status);

/* The same for a command that ends with this error. */
void notifier_send_error(const struct notifier *notifier, const char *command, const GError *error);
