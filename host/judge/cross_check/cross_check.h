/* A second opinion on the bytes of a capture, from sigrok's stock bus decoders. */
#pragma once

#include "host/judge/check.h"

struct second_opinion {
    const char *decoder;
    uint64_t agreed_bytes;
    char difference[200]; /* the first, or empty */
};

/* Decodes the capture again, both ways. It fails only if that cannot be done. */
bool cross_check(struct capture *capture, const struct channel_map *map,
                 const struct module_spec *module, struct second_opinion *opinion, GError **error);
