#include "reports/data/history.h"

#include "reports/data/past.h"

#define RUNS_IN_A_TREND 60
#define RUNS_SEARCHED_FOR_FLIPS 14

/* The last ?2 runs up to run ?1. */
#define WITH_RECENT "WITH recent AS MATERIALIZED (SELECT r.*" PAST_RUNS " LIMIT ?2) "

/* Round a value: one for each recent run, oldest first, from its case `c` that is like `now`. */
#define FOR_EACH_RECENT "(SELECT json_group_array(value) FROM (SELECT ("
#define OF_THE_SAME_CASE                                                              \
    ") AS value FROM recent LEFT JOIN cases c ON (c.run_id, c.module, c.bus, c.name)" \
    " = (recent.id, now.module, now.bus, now.name) ORDER BY recent.started_at, recent.id))"

static const char previous_query[] =
    WITH_RECENT "SELECT id AS run FROM recent WHERE id <> ?1 AND kind = 'run' AND fault IS NULL "
                "AND verdict <> 'bench-error'"
                " AND planned_cases = (SELECT planned_cases FROM runs WHERE id = ?1)"
                " ORDER BY started_at DESC, id DESC";

/* One change is a regression or a mend. It takes two to flip. */
static const char flips_query[] = WITH_RECENT
    "SELECT module, bus, name AS 'case', flips, " FOR_EACH_RECENT "c.verdict" OF_THE_SAME_CASE
    " AS 'verdicts:json' FROM (SELECT module, bus, name, sum(changed) AS flips"
    " FROM (SELECT module, bus, name, c.verdict <> lag(c.verdict)"
    " OVER (PARTITION BY module, bus, name ORDER BY started_at, recent.id) AS changed"
    " FROM recent CROSS JOIN cases c ON run_id = recent.id WHERE c.verdict <> 'skipped')"
    " GROUP BY module, bus, name HAVING flips >= 2) AS now ORDER BY flips DESC, module, bus, name";

static const char runs_query[] = WITH_RECENT
    "SELECT id AS run, started_at, coalesce(verdict, 'interrupted') AS verdict FROM recent"
    " ORDER BY started_at, id";

static const char margins_query[] = WITH_RECENT
    "SELECT module, bus, symbol, name AS 'case', " FOR_EACH_RECENT "SELECT margin_ps / 1e3"
    " FROM measurements WHERE case_id = c.id AND symbol = now.symbol" OF_THE_SAME_CASE
    " AS 'margin_ns:json' FROM (SELECT module, bus, symbol, name, row_number() OVER"
    " (PARTITION BY module, bus, symbol ORDER BY margin_ps, name) AS place"
    " FROM cases JOIN measurements ON case_id = id WHERE run_id = ?1 AND margin_ps IS NOT NULL)"
    " AS now WHERE place = 1";

static const char frames_query[] = WITH_RECENT
    "SELECT module, bus, name AS 'case', " FOR_EACH_RECENT "SELECT duration_ps / 1e12 FROM frames"
    " WHERE case_id = c.id ORDER BY is_full DESC, position DESC" OF_THE_SAME_CASE
    " AS 'duration_s:json' FROM cases AS now WHERE run_id = ?1 AND name IN ('frame/full', 'check')";

int64_t history_previous_run(struct source *source, int64_t run)
{
    return query_run(source, previous_query, run, RUNS_IN_A_TREND);
}

json_object *history_flips(struct source *source, int64_t run)
{
    return query_rows(source, flips_query, run, RUNS_SEARCHED_FOR_FLIPS);
}

json_object *history_trends(struct source *source, int64_t run)
{
    json_object *trends = json_object_new_object();
    json_object_object_add(trends, "runs", query_rows(source, runs_query, run, RUNS_IN_A_TREND));
    json_object_object_add(trends, "margins",
                           query_rows(source, margins_query, run, RUNS_IN_A_TREND));
    json_object_object_add(trends, "frames",
                           query_rows(source, frames_query, run, RUNS_IN_A_TREND));
    return trends;
}
