/* A results folder: results.db, and the captures that it refers to. See docs/schema.md. */
#pragma once

#include "host/base/error.h"

enum store_mode {
    STORE_EXISTING,
    STORE_UNTOUCHED, /* it exists, and an older panelrig may still be using it */
    STORE_CREATE
};

typedef struct store store_t;

/*
 * Brings an older store up to date, or a passing copy of it if it may not be written. Refuses a
 * newer one, or another program's, untouched.
 */
struct store *store_open(const char *folder, enum store_mode mode, GError **error);
void store_close(struct store *store);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(store_t, store_close)

/* Whether this is its database, under any name. */
bool store_is_at(const struct store *store, const char *path);

/* Fails if another process has the store open. Else none can open it until it is closed. */
bool store_take_sole_use(struct store *store, GError **error);

/* A capture is kept under the SHA-256 of its contents. Both return the path of the kept copy. */
char *store_save_capture(const struct store *store, GBytes *sigrok_file, GError **error);

/* Of a folder, it keeps the files whose names begin with "digital". */
char *store_copy_capture(const struct store *store, const char *path, GError **error);
