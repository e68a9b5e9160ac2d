/* The version of a store's schema, and the steps from each version to the next. */
#pragma once

#include "cmake/embedded.h"
#include "host/store/store.h"

/*
 * The files of schema/, whose names begin with the version that they lead to. Once a version is
 * released its files never change: a change is a new file, with the next number.
 */
extern const struct embedded_file schema_files[];

bool store_is_older(struct store *store, const struct embedded_file *steps);

/* Applies the steps that the store has not had, all or none. */
bool store_migrate(struct store *store, const struct embedded_file *steps, GError **error);
