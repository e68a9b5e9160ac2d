/* What a lot consists of: a module, or a unit of several panels with a profile each. */
#pragma once

#include "host/judge/profile/profile.h"

typedef struct part {
    const char *id;
    char *name;
    char *module;      /* finds it again from any folder */
    GPtrArray *panels; /* of struct profile */
    const struct inspection *inspection;
} part_t;

/* Takes a module's id or path, which may be any one of the panels, or the id of the whole. */
struct part *part_load(const char *module, GError **error);
void part_free(struct part *part);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(part_t, part_free)

GStrv part_profile_paths(const struct part *part);
