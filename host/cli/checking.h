/* `check`, for a command that makes its capture in place of opening one. */
#pragma once

#include "host/base/json.h"
#include "host/cli/capture_input.h"

#define GO_ON_CHECKING (-1)

struct capture_maker {
    const GOptionEntry *options;
    void *self;

    /* Opens the input; or else returns an exit status. */
    int (*make)(void *self, struct options *options, struct capture_input *input, GError **error);
    void (*inform)(void *self, struct capture *capture, struct analysis_setup *setup);
    bool (*amend)(void *self, struct analysis_setup setup, struct result *result, GError **error);
    void (*print_opening)(void *self, const struct result *result);
    void (*add_json)(void *self, json_object *document);
};

/* The maker may be NULL. */
int check_with(const struct capture_maker *maker, const struct cli_command *command,
               char ***arguments, GError **error);
