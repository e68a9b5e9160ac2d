#include "host/jobs/lot/untested.h"

#include "host/jobs/lot/unit_ranks.h"

#define WITH_CURRENT                                                                              \
    "WITH sample AS (SELECT * FROM lot_units WHERE lot_id = ?1 AND position IS NOT NULL),"        \
    " current AS (SELECT result.* FROM sample JOIN lot_verdicts AS result ON unit_id = sample.id" \
    " WHERE is_current), tests AS (SELECT cases.* FROM current JOIN cases USING (run_id)"         \
    " WHERE item = 'bus') "

#define OF_SAMPLE " || ' of ' || (SELECT count(*) FROM sample) || ' units'"

static const char *const queries[] = {
    "SELECT 'Nothing was tested on the rig: the lot was opened for inspection without a bench.'"
    " FROM lots WHERE id = ?1 AND NOT uses_bench",

    WITH_CURRENT "SELECT DISTINCT module || ' was tested over ' || upper(bus) || ', on which it is"
                 " only written. That proves little: its RAM, its identity and its timing margins "
                 "were not tested,"
                 " and only the eye can tell that it shows what it is sent.' FROM tests WHERE bus "
                 "IN ('spi', 'i2c')",

    WITH_CURRENT
    "SELECT module || ' ' || name || ' was left out on ' || count(*)" OF_SAMPLE
    " || ': ' || message || '.' FROM tests WHERE verdict = 'skipped' AND message NOT GLOB '" CUT_OFF
    "*'"
    " GROUP BY module, name, message",

    WITH_CURRENT
    "SELECT 'A failed test ended the later ones on ' || count(DISTINCT run_id)" OF_SAMPLE
    " || '.' FROM tests WHERE message GLOB '" CUT_OFF "unit/*' HAVING count(*)",

    WITH_CURRENT
    "SELECT 'The rig showed no test patterns on ' || count(DISTINCT unit_id)" OF_SAMPLE
    " || ': their visual results were given by flags or in a file.' FROM current JOIN lot_items "
    "USING (item)"
    " WHERE lot_id = ?1 AND during = 'every-pattern' AND run_id IS NULL HAVING count(*)",

    WITH_CURRENT
    "SELECT 'Some visual checks were not made on ' || count(DISTINCT sample.id)" OF_SAMPLE " || '.'"
    " FROM lot_items AS listed, sample WHERE listed.lot_id = ?1 AND NOT is_reading AND NOT EXISTS ("
    " SELECT 1 FROM lot_results WHERE unit_id = sample.id AND item = listed.item) HAVING count(*)",

    WITH_CURRENT "SELECT about || ' was not measured on ' || count(*)" OF_SAMPLE " || '.'"
                 " FROM lot_items AS listed, sample WHERE listed.lot_id = ?1 AND is_reading"
                 " AND during <> 'laboratory' AND NOT EXISTS ("
                 " SELECT 1 FROM lot_results WHERE unit_id = sample.id AND item = listed.item)"
                 " GROUP BY item ORDER BY listed.position",

    "SELECT 'These laboratory readings were taken on no unit: ' || group_concat(item, ', ') || '.'"
    " FROM (SELECT item FROM lot_items WHERE lot_id = ?1 AND during = 'laboratory' AND item NOT IN "
    "("
    " SELECT item FROM lot_results JOIN lot_units ON lot_units.id = unit_id WHERE lot_id = ?1)"
    " ORDER BY position) HAVING count(*)",

    WITH_CURRENT "SELECT 'Measured on ' || module || ' but not judged, since its datasheet gives no"
                 " limit: ' || replace(group_concat(DISTINCT name), ',', ', ') || '.' FROM current"
                 " JOIN unit_figures USING (run_id) WHERE item = 'bus' AND name <> 'shmoo'"
                 " AND figure ->> 'limit_ns' IS NULL GROUP BY module",

    "SELECT 'The rig does not test logic levels, rise times, RAM beyond the glass, other buses "
    "than the"
    " one that is wired, ' || iif(EXISTS (SELECT 1 FROM lot_trials WHERE lot_id = ?1),"
    " 'or other supplies or temperatures than those of the bench.',"
    " 'other supplies or temperatures than those of the bench, or reliability.')"
    " FROM lots WHERE id = ?1 AND uses_bench",
};

json_object *lot_untested(const struct lot *lot)
{
    json_object *sentences = json_object_new_array();
    for (size_t i = 0; i < COUNT_OF(queries); i++) {
        g_autoptr(sqlite3_stmt) row =
            sql_query(lot->store, queries[i], SQL_VALUES(sql_integer(lot->id)));
        while (sql_next_row(lot->store, row)) {
            json_append_text(sentences, sql_column_text(row, 0));
        }
    }
    return sentences;
}

/* Each with the number of units on which it was tested, and of those on which it failed. */
static const char requirements[] =
    "WITH sample AS (SELECT * FROM lot_units WHERE lot_id = ?1 AND position IS NOT NULL),"
    " judged AS (SELECT item AS name, unit_id, verdict FROM sample JOIN lot_verdicts"
    "  ON unit_id = sample.id WHERE verdict IN ('pass', 'fail')"
    "  UNION ALL SELECT asked.name, unit_id, test.verdict FROM lot_requirements AS asked, sample"
    "  JOIN lot_results AS result ON unit_id = sample.id JOIN lot_tests AS test"
    "  ON result_id = result.id WHERE asked.lot_id = ?1 AND test.name GLOB tested_by"
    "  AND test.verdict IN ('pass', 'fail') AND doubt IS NULL"
    "  UNION ALL SELECT test, id, state FROM lot_trial_states WHERE lot_id = ?1"
    "  AND state <> 'incomplete'),"
    " counts AS (SELECT name, count(DISTINCT unit_id) AS units,"
    "  count(DISTINCT iif(verdict = 'fail', unit_id, NULL)) AS failed FROM judged GROUP BY name),"
    " asked AS (SELECT 0 AS part, position, item AS name, iif(is_reading, 'reading', 'check') AS "
    "kind,"
    "  about, source, untestable FROM lot_items WHERE lot_id = ?1"
    "  UNION ALL SELECT 1, position, name, iif(is_trial, 'trial', 'other'), about, source, "
    "untestable"
    "  FROM lot_requirements WHERE lot_id = ?1)"
    " SELECT name, kind, about, source, untestable, coalesce(units, 0) AS units,"
    " coalesce(failed, 0) AS failed, CASE WHEN units THEN 'tested' WHEN untestable IS NULL"
    " THEN 'not tested' ELSE 'not testable here' END AS status"
    " FROM asked LEFT JOIN counts USING (name) ORDER BY part, position";

json_object *lot_requirements(const struct lot *lot)
{
    return sql_objects(lot->store, requirements, SQL_VALUES(sql_integer(lot->id)));
}
