/* What a capture was taken for, when no module was given. */
#pragma once

#include "host/base/json.h"
#include "host/cli/cli.h"
#include "host/judge/identify/identify.h"

#include <stdio.h>

/* The command line that asked. */
struct question {
    const char *command;
    const struct options *options;
    const struct capture *capture;
};

/* With the whole command for each candidate. Unless it is clear, it opens with why it is not. */
void identity_print(const struct identity *identity, struct question question, FILE *out);

/* Adds "identity". */
void json_add_identity(json_object *document, const struct identity *identity,
                       struct question question);
