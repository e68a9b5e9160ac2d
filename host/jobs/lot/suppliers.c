#include "host/jobs/lot/suppliers.h"

#include "host/base/text.h"
#include "host/jobs/lot/names.h"
#include "host/store/seal.h"
#include "host/store/sql.h"

/* Without accents, punctuation or the legal form. */
static char *core_of(const char *name)
{
    g_autofree char *split = g_utf8_normalize(name, -1, G_NORMALIZE_NFKD);
    g_autofree char *folded = g_utf8_casefold(split ? split : "", -1);
    g_autoptr(GRegex) noise = g_regex_new(
        "(?<=[ ,.])(ltd|limited|inc|incorporated|corp|corporation|co|company|llc|plc|gmbh|ag|kg|"
        "s\\.?a|b\\.?v|pte|pty|and)\\b|[^\\p{L}\\p{N}]",
        0, 0, NULL);
    return g_regex_replace_literal(noise, folded, -1, 0, "", 0, NULL);
}

json_object *supplier_twins(struct store *store, const char *supplier)
{
    json_object *twins = json_object_new_array();
    g_autofree char *key = name_key(supplier);
    g_autofree char *core = core_of(supplier);
    g_autoptr(sqlite3_stmt) row = sql_query(
        store, "SELECT supplier, min(id) FROM lots WHERE supplier_key <> ? GROUP BY supplier_key",
        SQL_VALUES(sql_text(key)));
    while (sql_next_row(store, row)) {
        g_autofree char *other = core_of(sql_column_text(row, 0));
        g_autofree char *suggestion = suggest_name(core, (const char *const[]){other, NULL});
        if (g_str_has_prefix(suggestion, "did you mean")) {
            json_append_text(twins, sql_column_text(row, 0));
        }
    }
    return twins;
}

#define WITH_CLOSED                                                                     \
    "WITH closed AS (SELECT lots.*, wording FROM lots JOIN lot_rehearsals AS kind"      \
    " ON kind.lot_id = id JOIN lot_decisions USING (lot_id) WHERE decision IS NOT NULL" \
    " AND rehearsal = ?2 AND (?1 IS NULL OR supplier_key = ?1)) "

/* A lot that came again was sorted first, so it says nothing of what the supplier makes. */
static const char totals[] = WITH_CLOSED
    "SELECT supplier, supplier_key, min(id) AS first_lot, count(*) AS closed,"
    " sum(wording = 'accepted' AND resubmits IS NULL) AS accepted,"
    " sum(wording = 'accepted by concession' AND resubmits IS NULL) AS by_concession,"
    " sum(wording = 'rejected' AND resubmits IS NULL) AS rejected,"
    " sum(wording = 'withdrawn' AND resubmits IS NULL) AS withdrawn,"
    " count(resubmits) AS resubmitted,"
    " avg(iif(wording <> 'withdrawn' AND resubmits IS NULL, wording = 'accepted', NULL))"
    " AS acceptance_rate, sum((SELECT count(position) FROM lot_units WHERE lot_id = closed.id))"
    " AS units FROM closed GROUP BY supplier_key ORDER BY supplier_key";

static const char lots[] = WITH_CLOSED
    "SELECT id, name AS lot, part, size, closed_at, wording, resubmits IS NOT NULL AS"
    " 'resubmitted:flag', (SELECT count(position) FROM lot_units WHERE lot_id = closed.id) AS "
    "units,"
    " (SELECT count(DISTINCT unit_id) FROM lot_defects WHERE lot_id = closed.id"
    "  AND (counts OR is_conceded)) AS defective,"
    " (SELECT count(DISTINCT unit_id) FROM lot_silent_panels JOIN lot_sample AS unit"
    "  ON unit.id = unit_id WHERE unit.lot_id = closed.id AND state NOT IN ('major', 'critical'))"
    " AS silent_units FROM closed ORDER BY closing_order";

/* The kind of a failed bus test is that test's name. Defects that were conceded are among them. */
static const char defects[] = WITH_CLOSED
    ", found AS (SELECT part, coalesce(test.name, item) AS kind, class, unit_id, closed.id AS lot"
    " FROM closed JOIN lot_defects AS defect ON lot_id = closed.id LEFT JOIN lot_tests AS test"
    " ON test.result_id = defect.result_id AND item = 'bus' AND test.verdict = 'fail'"
    " AND doubt IS NULL WHERE counts OR is_conceded"
    " UNION ALL SELECT part, test, 'reliability', trial.id, closed.id FROM closed"
    " JOIN lot_trial_states AS trial ON lot_id = closed.id WHERE state = 'fail')"
    " SELECT part, kind, class, count(DISTINCT unit_id) AS units, count(DISTINCT lot) AS lots"
    " FROM found GROUP BY 1, 2, 3 ORDER BY units DESC, 1, 2";

/* For each lot, how far its units lie inside a limit: the bus times, and the readings. */
static const char margins[] = WITH_CLOSED
    ", taken AS (SELECT closed.name AS lot, closing_order, part, closed.id AS lot_id, result.*"
    "  FROM closed JOIN lot_units ON lot_units.lot_id = closed.id"
    "  JOIN lot_verdicts AS result ON unit_id = lot_units.id),"
    " each AS (SELECT lot, closing_order, module AS part, name, 'ns' AS unit,"
    "  (figure ->> 'limit_ns') - (figure ->> 'value_ns') AS margin FROM taken"
    "  JOIN unit_figures USING (run_id) WHERE item = 'bus' AND is_current AND name <> 'shmoo'"
    "  UNION ALL SELECT lot, closing_order, part, item, unit,"
    "  min(coalesce(max - value, value - min), coalesce(value - min, max - value)) FROM taken"
    "  JOIN lot_items USING (lot_id, item)),"
    " by_lot AS (SELECT part, name, unit, json_object('lot', lot, 'units', count(*),"
    "  'least', round(min(margin), 6), 'mean', round(avg(margin), 6), 'most', round(max(margin), "
    "6))"
    "  AS point FROM each WHERE margin IS NOT NULL GROUP BY part, name, unit, closing_order"
    "  ORDER BY part, name, unit, closing_order)"
    " SELECT part, name, unit, json_group_array(json(point)) AS 'lots:json' FROM by_lot"
    " GROUP BY part, name, unit";

static void add_record(struct store *store, json_object *supplier, bool rehearsals)
{
    g_autofree char *key = g_strdup(json_text(supplier, "supplier_key"));
    const struct sql_value *values = SQL_VALUES(sql_text(key), sql_integer(rehearsals));
    json_object_object_del(supplier, "supplier_key");
    json_object_object_del(supplier, "first_lot");
    json_object_object_add(supplier, "twins",
                           supplier_twins(store, json_text(supplier, "supplier")));
    json_object_object_add(supplier, "lots", sql_objects(store, lots, values));
    json_object_object_add(supplier, "defects", sql_objects(store, defects, values));
    json_object_object_add(supplier, "margins", sql_objects(store, margins, values));
    FOR_EACH_ITEM (lot, field(supplier, "lots")) {
        g_autoptr(json_object) seal = seal_check(store, json_integer(lot, "id"), SEAL_RECORDS);
        json_set_flag(lot, "seal_intact", field_flag(seal, "intact"));
    }
}

json_object *suppliers_document(struct store *store, const char *supplier, bool rehearsals,
                                GError **error)
{
    g_autoptr(json_object) document = json_new_document();
    g_autofree char *key = supplier ? name_key(supplier) : NULL;
    sql_run_script(store, "BEGIN"); /* so that all of it is of one moment */
    json_object *suppliers =
        sql_objects(store, totals, SQL_VALUES(sql_text(key), sql_integer(rehearsals)));
    json_set_flag(document, "rehearsal", rehearsals);
    json_object_object_add(document, "suppliers", suppliers);
    FOR_EACH_ITEM (entry, suppliers) {
        add_record(store, entry, rehearsals);
    }
    if (!sql_commit(store, error)) {
        return NULL;
    }
    if (supplier && item_count(suppliers) == 0) {
        error_set(error, EXIT_BAD_INPUT,
                  "'%s' has no closed lot; 'panelrig lot list' shows the suppliers", supplier);
        return NULL;
    }
    return g_steal_pointer(&document);
}
