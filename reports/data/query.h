/* The rows of a query as JSON. */
#pragma once

#include "host/base/json.h"
#include "host/store/sql.h"

/*
 * An array of objects, whose keys are the names of the columns. A column named "key:flag" becomes
 * true or false, and one named "key:json" is parsed.
 */
json_object *sql_objects(struct store *store, const char *sql, const struct sql_value *values);

/* The first of them, or NULL. */
json_object *sql_object(struct store *store, const char *sql, const struct sql_value *values);

/* An array of the values in the first column. */
json_object *sql_column(struct store *store, const char *sql, const struct sql_value *values);
