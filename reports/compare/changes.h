/* A list of changes. One that shows in many cases of a module and bus is listed once. */
#pragma once

#include "reports/data/fields.h"

/* The gravest come first. */
enum change_kind {
    CHANGE_INTERRUPTED,
    CHANGE_VERDICT,
    CHANGE_TIMING, /* only among failures */
    CHANGE_FINDING,
    CHANGE_VANISHED,
    CHANGE_PICTURE,
    CHANGE_INIT,
    CHANGE_UNMEASURED,
    CHANGE_FRAME,
    CHANGE_MARGIN,
    CHANGE_NEW_CASE,
    CHANGE_KIND_COUNT
};

struct change {
    enum change_kind kind;
    json_object *item;   /* the case; NULL for the whole run */
    const char *subject; /* the symbol, rule or verdict, if any */
    double weight;       /* of the cases that share a change, the heaviest speaks for all */
    json_object *before; /* the same case in the base run, if any */
};

typedef struct changes {
    GHashTable *by_key;
    GPtrArray *of_kind[CHANGE_KIND_COUNT];
} changes_t;

struct changes changes_new(void);
void changes_clear(struct changes *changes);
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(changes_t, changes_clear)

/* Returns the entry, for further details, if this case now speaks for it; else NULL. */
json_object *changes_add(struct changes *changes, struct change change, const char *format, ...)
    PRINTF_LIKE(3);
json_object *changes_add_list(struct changes *changes, struct change change, const char *format,
                              va_list arguments) G_GNUC_PRINTF(3, 0);

/* By kind, and then by weight. */
json_object *changes_json(struct changes *changes);
