#include "host/jobs/lot/document.h"

#include "host/jobs/lot/decision.h"
#include "host/jobs/lot/names.h"
#include "host/jobs/lot/trial.h"
#include "host/jobs/lot/untested.h"
#include "host/store/seal.h"

#define EARLIER_LOTS_SHOWN "5"
#define SERIALS_PROPOSED 200

static const char heading[] =
    "SELECT name AS lot, id, supplier, part, part_name, settings, size, standard, level, "
    "code_letter,"
    " plan_source, classes_source, conditions, uses_bench AS 'uses_bench:flag',"
    " rehearsal AS 'rehearsal:flag', (SELECT name FROM lots AS first WHERE id = lots.resubmits)"
    " AS resubmits, opened_at, opened_by, closed_at, closed_by, decision, closing_note, rules,"
    " reliability_source, has_concession AS 'has_concession:flag', wording"
    " FROM lots JOIN lot_rehearsals ON lot_rehearsals.lot_id = id JOIN lot_decisions USING (lot_id)"
    " WHERE id = ?";

static const char units[] =
    "SELECT id, position, serial, state, state NOT IN ('major', 'critical') AND EXISTS (SELECT 1 "
    "FROM"
    " lot_silent_panels WHERE unit_id = lot_sample.id) AS 'silent:flag' FROM lot_sample WHERE "
    "lot_id = ?1 AND (?2 IS NULL OR"
    " id = (SELECT id FROM lot_units WHERE lot_id = ?1 AND serial_key = ?2)) ORDER BY position";

/* The finding is what went wrong in words, or the reading. */
static const char results_of_unit[] =
    "SELECT result.id, result.item, result.class, verdict, value, note, run_id AS run,"
    " retest_reason, origin, inspector, recorded_at, result.is_current AS 'current:flag',"
    " (SELECT counts FROM lot_defects WHERE result_id = result.id) AS 'counts:flag',"
    " EXISTS (SELECT 1 FROM lot_concessions WHERE result_id = result.id) AS 'conceded:flag',"
    " CASE WHEN is_reading AND value IS NULL THEN note WHEN is_reading THEN trim(format('%s: %g "
    "%s', about, value, unit)) ||"
    "   iif(value < min, format(', under %g', min), '') || iif(value > max, format(', over %g', "
    "max), '')"
    " WHEN verdict = 'pass' THEN NULL"
    " WHEN run_id IS NOT NULL THEN coalesce((SELECT group_concat("
    "   iif(lots.part = test.module, '', test.module || ': ') || message ||"
    "   coalesce(', but ' || doubt, ''), '; ') FROM lot_tests AS test"
    "   WHERE result_id = result.id AND test.verdict NOT IN ('pass', 'skipped')), 'the tests did "
    "not finish')"
    " ELSE coalesce('not met: ' || about, 'a defect that the checklist does not name') END AS "
    "finding"
    " FROM lot_verdicts AS result JOIN lots ON lots.id = ?1"
    " LEFT JOIN lot_items AS listed ON listed.lot_id = ?1 AND listed.item = result.item"
    " WHERE result.unit_id = ?2 ORDER BY result.id";

static const char known_good[] =
    "SELECT run_id AS run, serial, waiver, waived_by, started_at, verdict, bench, emulated AS "
    "'emulated:flag',"
    " analyzer, board_id, firmware_build, version FROM lot_known_good JOIN runs ON runs.id = run_id"
    " WHERE lot_id = ? ORDER BY run_id";

static const char concessions[] =
    "SELECT DISTINCT coalesce(unit.serial, trial.serial) AS serial, coalesce(item, test) AS item,"
    " reason, conceded_by, conceded_at FROM lot_concessions AS concession"
    " LEFT JOIN lot_results AS result ON result.id = result_id"
    " LEFT JOIN lot_units AS unit ON unit.id = unit_id"
    " LEFT JOIN lot_trials AS trial ON trial.id = trial_id WHERE concession.lot_id = ?"
    " ORDER BY concession.id";

/* With ?2, the pictures themselves. */
static const char photographs[] =
    "SELECT result_id AS result, serial, item, name, media_type, sha256, attached_by, attached_at,"
    " iif(?2, image, NULL) AS image FROM lot_photographs AS photograph JOIN lot_results AS result"
    " ON result.id = result_id JOIN lot_units ON lot_units.id = unit_id WHERE lot_id = ?1"
    " ORDER BY position, photograph.id";

/* The figures of the current bus results: of this lot, and of the part's last lots before it. */
static const char figures[] =
    "WITH this AS (SELECT * FROM lots JOIN lot_rehearsals ON lot_id = id WHERE id = ?1),"
    " shown AS (SELECT * FROM (SELECT lots.id, lots.name, lots.supplier, lots.closing_order"
    "   FROM lots JOIN lot_rehearsals AS kind ON kind.lot_id = lots.id, this"
    "   WHERE lots.part = this.part AND kind.rehearsal = this.rehearsal AND lots.uses_bench"
    "   AND lots.closing_order < coalesce(this.closing_order, 1e18)"
    "   ORDER BY lots.closing_order DESC LIMIT " EARLIER_LOTS_SHOWN ")"
    "  UNION ALL SELECT id, name, supplier, 1e18 FROM this)"
    " SELECT shown.name AS lot, supplier, module, figure.name,"
    " json_group_array(json(figure)) AS 'units:json' FROM shown"
    " JOIN lot_units ON lot_id = shown.id JOIN lot_verdicts AS result ON unit_id = lot_units.id"
    " JOIN unit_figures AS figure USING (run_id) WHERE item = 'bus' AND is_current"
    " AND (shown.id = ?1 OR figure.name <> 'shmoo') GROUP BY shown.id, module, figure.name"
    " ORDER BY module, figure.name, closing_order DESC";

/* The hash is of the hashes of the run's captures, each on a line, in the order of the tests. */
static void add_tests(struct store *store, json_object *holder)
{
    const struct sql_value *run = SQL_VALUES(sql_integer(json_integer(holder, "run")));
    json_object *tests = sql_objects(store,
                                     "SELECT module, bus, name, verdict, message, capture_sha256"
                                     " FROM cases WHERE run_id = ? ORDER BY id",
                                     run);
    g_autoptr(GString) hashes = g_string_new(NULL);
    for (size_t i = 0; i < json_object_array_length(tests); i++) {
        const char *hash = json_text(json_object_array_get_idx(tests, i), "capture_sha256");
        if (hash) {
            g_string_append_printf(hashes, "%s\n", hash);
        }
    }
    g_autofree char *evidence = g_compute_checksum_for_string(G_CHECKSUM_SHA256, hashes->str, -1);
    json_set_text(holder, "evidence_sha256", hashes->len ? evidence : NULL);
    json_object_object_add(holder, "tests", tests);
    json_object_object_add(
        holder, "figures",
        sql_column(store,
                   "SELECT json_set(figure, '$.module', module) AS 'f:json' FROM unit_figures"
                   " WHERE run_id = ? ORDER BY rowid",
                   run));
}

static json_object *units_of(const struct lot *lot, const char *serial_key)
{
    json_object *list =
        sql_objects(lot->store, units, SQL_VALUES(sql_integer(lot->id), sql_text(serial_key)));
    /* One statement for all units, since preparing it takes longer than running it. */
    g_autoptr(sqlite3_stmt) row =
        sql_query(lot->store, results_of_unit, SQL_VALUES(sql_integer(lot->id)));
    FOR_EACH_ITEM (unit, list) {
        json_object *results = json_add_array(unit, "results");
        sqlite3_reset(row);
        sqlite3_bind_int64(row, 2, json_integer(unit, "id"));
        while (sql_next_row(lot->store, row)) {
            json_object *result = row_as_json(row);
            json_object_array_add(results, result);
            if (field_is(result, "item", BUS_ITEM)) {
                add_tests(lot->store, result);
            }
        }
    }
    return list;
}

json_object *lot_unit_document(const struct lot *lot, const char *serial)
{
    g_autofree char *key = name_key(serial);
    g_autoptr(json_object) list = units_of(lot, key);
    return json_object_get(json_object_array_get_idx(list, 0));
}

json_object *lot_known_good_document(const struct lot *lot)
{
    json_object *list = sql_objects(lot->store, known_good, SQL_VALUES(sql_integer(lot->id)));
    for (size_t i = 0; i < json_object_array_length(list); i++) {
        add_tests(lot->store, json_object_array_get_idx(list, i));
    }
    return list;
}

char *lot_bench_suspicion(const struct lot *lot)
{
    g_autoptr(sqlite3_stmt) row = sql_query(
        lot->store,
        "WITH since AS (SELECT unit_id, run_id FROM lot_verdicts JOIN lot_units"
        " ON lot_units.id = unit_id WHERE lot_id = ?1 AND is_current"
        " AND run_id > (SELECT max(run_id) FROM lot_known_good WHERE lot_id = ?1))"
        " SELECT name FROM since JOIN cases USING (run_id) WHERE verdict = 'fail' AND unit_id IN ("
        " SELECT unit_id FROM since GROUP BY unit_id ORDER BY max(run_id) DESC LIMIT ?2)"
        " GROUP BY module, name HAVING count(DISTINCT unit_id) = ?2",
        SQL_VALUES(sql_integer(lot->id), sql_integer(SAME_FAULT_UNITS)));
    return sql_next_row(lot->store, row)
               ? g_strdup_printf(
                     "The last %d units all failed %s, as they would with a loose wire, and"
                     " the known-good unit has not been tested since.",
                     SAME_FAULT_UNITS, sql_column_text(row, 0))
               : NULL;
}

json_object *lot_drawn_serials(const struct lot *lot, int most)
{
    return sql_column(
        lot->store,
        "SELECT serial FROM lot_units WHERE lot_id = ? AND position IS NULL AND serial_key NOT IN ("
        " SELECT name_key(serial) FROM lot_known_good WHERE lot_id = ?1 AND serial IS NOT NULL)"
        " ORDER BY draw LIMIT ?",
        SQL_VALUES(sql_integer(lot->id), sql_integer(MAX(most, 0))));
}

static bool has_critical_item(const struct lot *lot)
{
    return sql_run(lot->store, "SELECT 1 FROM lot_items WHERE lot_id = ? AND class = 'critical'",
                   SQL_VALUES(sql_integer(lot->id)));
}

static void add_standing(const struct lot *lot, json_object *document)
{
    struct standing standing = lot_standing(lot);
    int to_test =
        lot->decision || standing.outcome ? 0 : MAX(0, lot_sample_size(lot) - standing.units);
    json_set_text(document, "outcome", outcome_names[standing.outcome]);
    json_set_integer(document, "to_test", to_test);
    json_set_integer(document, "unsettled", standing.unsettled);
    json_set_integer(document, "trials_failed", standing.trials_failed);
    json_set_integer(document, "trials_unfinished", standing.trials_unfinished);
    if (!lot->decision) {
        bool conceded =
            standing.outcome == OUTCOME_ACCEPTED && field_flag(document, "has_concession");
        json_set_text(document, "wording",
                      conceded ? BY_CONCESSION : outcome_names[standing.outcome]);
    }
    json_object_object_add(document, "drawn",
                           lot_drawn_serials(lot, MIN(to_test, SERIALS_PROPOSED)));
    json_object *classes = json_add_object(document, "classes");
    for (int class = 0; class < CLASS_COUNT; class ++) {
        const struct class_standing *counts = &standing.classes[class];
        if (class == CLASS_CRITICAL && !counts->defectives && !counts->conceded &&
            !has_critical_item(lot)) {
            continue;
        }
        json_object *entry =
            sql_object(lot->store,
                       "SELECT aql, severity, ordered AS 'ordered:flag', why, sample_size AS "
                       "table_sample_size FROM lot_classes WHERE lot_id = ? AND class = ?",
                       SQL_VALUES(sql_integer(lot->id), sql_text(class_names[class])));
        entry = entry ? entry : json_object_new_object();
        json_set_integer(entry, "accept", lot->plans[class].accept);
        json_set_integer(entry, "reject", lot->plans[class].reject);
        json_set_integer(entry, "conceded", counts->conceded);
        json_object_object_add(classes, class_names[class], entry);
        json_set_integer(entry, "sample_size", counts->sample_size);
        json_set_integer(entry, "inspected", counts->inspected);
        json_set_integer(entry, "defectives", counts->defectives);
        json_set_text(entry, "outcome", outcome_names[counts->outcome]);
    }
}

json_object *lot_document(const struct lot *lot, enum document_depth depth, GError **error)
{
    struct store *store = lot->store;
    const struct sql_value *id = SQL_VALUES(sql_integer(lot->id));
    g_autoptr(json_object) document = json_new_document();
    sql_run_script(store, "BEGIN"); /* so that all of it is of one moment */
    g_autoptr(json_object) head = sql_object(store, heading, id);
    if (head) {
        json_object_object_foreach(head, key, value)
        {
            json_object_object_add(document, key, json_object_get(value));
        }
    }
    add_standing(lot, document);
    json_object_object_add(document, "units", units_of(lot, NULL));
    int silent = 0;
    FOR_EACH_ITEM (unit, field(document, "units")) {
        silent += field_flag(unit, "silent");
    }
    json_set_integer(document, "silent_units", silent);
    json_object_object_add(document, "concessions", sql_objects(store, concessions, id));
    json_object_object_add(document, "photographs",
                           sql_objects(store, photographs,
                                       SQL_VALUES(sql_integer(lot->id),
                                                  sql_integer(depth == DOCUMENT_WITH_EVIDENCE))));
    json_object_object_add(document, "trials", trials_document(lot));
    json_object_object_add(document, "requirements", lot_requirements(lot));
    json_object_object_add(
        document, "seal",
        seal_check(store, lot->id,
                   depth == DOCUMENT_WITH_EVIDENCE ? SEAL_RECORDS_AND_FILES : SEAL_RECORDS));
    json_object_object_add(document, "known_good", lot_known_good_document(lot));
    json_object_object_add(document, "figures", sql_objects(store, figures, id));
    json_object_object_add(document, "not_tested", lot_untested(lot));
    json_object_object_add(
        document, "checklist",
        sql_objects(
            store,
            "SELECT item, about, source, class, is_reading AS 'is_reading:flag', unit, min, max,"
            " is_required AS 'required:flag', drift_over, drift_under FROM lot_items WHERE lot_id "
            "= ? ORDER BY position",
            id));
    g_autofree char *suspicion = lot_bench_suspicion(lot);
    json_set_text(document, "bench_suspicion", suspicion);
    return sql_commit(store, error) ? g_steal_pointer(&document) : NULL;
}

json_object *lots_list(struct store *store, GError **error)
{
    g_autoptr(json_object) document = json_new_document();
    json_object_object_add(
        document, "lots",
        sql_objects(store,
                    "SELECT name AS lot, supplier, part, size, opened_at, decision, wording,"
                    " rehearsal AS 'rehearsal:flag', (SELECT count(position) FROM lot_units"
                    " WHERE lot_id = lots.id) AS tested, (SELECT group_concat(DISTINCT severity)"
                    " FROM lot_classes WHERE lot_id = lots.id) AS severity"
                    " FROM lots JOIN lot_rehearsals ON lot_rehearsals.lot_id = id JOIN "
                    "lot_decisions USING (lot_id)"
                    " ORDER BY id DESC",
                    NULL));
    return sql_ok(store, error) ? g_steal_pointer(&document) : NULL;
}
