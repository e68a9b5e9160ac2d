/* A user's file of known failures. See docs/verdicts.md. */
#pragma once

#include "decoders/analysis/result.h"
#include "host/base/json.h"

#define MAX_WAIVERS 1000

struct waiver_list {
    struct yaml_file *file; /* owns the texts */
    struct waiver *items;
    bool *used;
    size_t count;
};

/* `today` is a date such as 2027-06-30. */
struct waiver_list *waivers_load(const char *path, const char *today, GError **error);

/* All of these take NULL for no list. */
void waivers_free(struct waiver_list *list);
const char *waivers_path(const struct waiver_list *list);
struct policy waivers_policy(const struct waiver_list *list, bool strict);
void waivers_note_use(struct waiver_list *list, const struct result *result);

/* Points out those that have expired, or that matched nothing. */
void waivers_print_idle(const struct waiver_list *list);
void json_add_waivers(json_object *document, const struct waiver_list *list);
