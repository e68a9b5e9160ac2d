/* A run and the earlier ones of its series, newest first, read only as far back as is asked. */
#pragma once

#include "reports/data/query.h"

/*
 * Joins `this` to each run `r` of its series up to itself. The bench of a check is its file, so
 * checks must share a name. A planted fault is no part of other runs' history.
 */
#define PAST_RUNS                                                                            \
    " FROM runs this JOIN runs r USING (kind, bench) WHERE this.id = ?1 AND (r.id = this.id" \
    " OR (SELECT series FROM run_series WHERE run_id = r.id)"                                \
    " = (SELECT series FROM run_series WHERE run_id = ?1))"                                  \
    " AND r.started_at <= this.started_at AND (r.started_at, r.id) <= (this.started_at, ?1)" \
    " AND (r.fault IS NULL OR r.fault = this.fault) ORDER BY r.started_at DESC, r.id DESC"

typedef struct past past_t;

struct past *past_new(struct source *source, int64_t run);
void past_free(struct past *past);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(past_t, past_free)

/* Its `run`, `started_at`, `driver_revision` and `code`. Age 0 is the run itself. NULL beyond. */
json_object *past_night(struct past *past, size_t age);

/* What is asked of each night. In `sql`, ?1 is that night's run. */
struct question {
    const char *sql;     /* static */
    json_object *item;   /* a case, whose module, bus, name and id are ?2 to ?5; may be NULL */
    const char *subject; /* ?6 */
    int64_t number;      /* ?7 */
};

/* Follows a SELECT, and names that night's same case `c`. */
#define FROM_THE_SAME_CASE \
    " FROM cases c WHERE (c.run_id, c.module, c.bus, c.name) = (?1, ?2, ?3, ?4)"

/* The first row, until the next call; NULL if there is none or its first column is NULL. */
sqlite3_stmt *past_ask(struct past *past, size_t age, const struct question *question);
sqlite3_stmt *past_next_row(struct past *past, sqlite3_stmt *row);
