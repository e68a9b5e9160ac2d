#include "host/store/merge_lots.h"

#include "host/store/merge_rows.h"
#include "host/store/seal.h"
#include "reports/data/fields.h"

/*
 * What has been recorded of a lot, without row ids. An open lot only gains such records, so of two
 * copies, one that has all of the other's is the same lot further on. "@" is the schema, "#" the
 * id.
 */
static const char records[] =
    "WITH unit AS (SELECT * FROM @.lot_units WHERE lot_id = #),"
    " trial AS (SELECT * FROM @.lot_trials WHERE lot_id = #),"
    " good AS (SELECT * FROM @.lot_known_good JOIN @.runs r ON r.id = run_id WHERE lot_id = #)"
    " SELECT json_array('unit', number, serial) FROM unit"
    " UNION ALL SELECT json_array('good', uuid) FROM good"
    " UNION ALL SELECT json_array('waiver', uuid, waiver) FROM good WHERE waiver IS NOT NULL"
    " UNION ALL SELECT json_array('result', number, item, verdict, value, note, recorded_at,"
    "  row_number() OVER (PARTITION BY number ORDER BY r.id))"
    "  FROM unit JOIN @.lot_results r ON unit_id = unit.id"
    " UNION ALL SELECT json_array('look', number, item, module, pattern, recorded_at)"
    "  FROM unit JOIN @.lot_looks ON unit_id = unit.id"
    " UNION ALL SELECT json_array('photograph', number, sha256, attached_at) FROM unit"
    "  JOIN @.lot_results r ON unit_id = unit.id JOIN @.lot_photographs ON result_id = r.id"
    " UNION ALL SELECT json_array('trial', test, serial_key, stage, item, value, verdict,"
    "  recorded_at) FROM trial LEFT JOIN @.lot_trial_results ON trial_id = trial.id"
    " UNION ALL SELECT json_array('concession', reason, conceded_at,"
    "  row_number() OVER (ORDER BY id)) FROM @.lot_concessions WHERE lot_id = #"
    " UNION ALL SELECT json_array('closing', decision, closed_at, sha256) FROM @.lots"
    "  LEFT JOIN @.lot_seals ON lot_id = id WHERE id = # AND decision IS NOT NULL";

/*
 * A run that is still going on is named by no result yet, but by its label. It comes now, so that
 * the lot's runs keep their order.
 */
static const char its_runs[] =
    "SELECT id FROM other.runs WHERE id IN " RUNS_OF_THEIR_LOT " OR kind = 'unit'"
    " AND instr(label, (SELECT 'lot ' || name || ': ' FROM other.lots WHERE id = ?1)) = 1"
    " ORDER BY id";

static const char facts[] =
    "SELECT o.name, o.decision IS NOT NULL AS 'is_closed:flag', " OUR_LOT " AS ours,"
    " m.decision IS NOT NULL AS 'ours_is_closed:flag', m.supplier AS our_supplier,"
    " m.opened_at AS our_opening, (SELECT first.name FROM other.lots first"
    "  LEFT JOIN main.lots here " SAME_LOT " WHERE first.id = o.resubmits"
    "  AND here.decision IS NOT first.decision) AS missing_first"
    " FROM other.lots o LEFT JOIN main.lots m USING (name_key) WHERE o.id = ?1";

/* By the time of closing, but where a clock was wrong, the order that each store had comes first.
 */
static const char place_in_history[] =
    "WITH this AS (SELECT closed_at, closing_order FROM other.lots WHERE id = ?1),"
    " shared AS (SELECT m.closing_order AS place, o.closing_order < this.closing_order AS is_before"
    "  FROM this, other.lots o JOIN main.lots m " SAME_LOT ")"
    " SELECT min(coalesce((SELECT min(place) FROM shared WHERE NOT is_before), 1 << 62), 1 + max("
    "  coalesce((SELECT max(place) FROM shared WHERE is_before), 0), coalesce(("
    "   SELECT max(m.closing_order) FROM main.lots m, this WHERE m.closed_at <= this.closed_at), "
    "0)))";

static char *records_in(const char *schema, const char *lot)
{
    GString *query = g_string_new(records);
    g_string_replace(query, "@", schema, 0);
    g_string_replace(query, "#", lot, 0);
    return g_string_free(query, false);
}

static bool has_more(struct store *store, const char *some, const char *others, int64_t lot)
{
    g_autofree char *query = g_strdup_printf(
        "SELECT EXISTS (SELECT * FROM (%s) EXCEPT SELECT * FROM (%s))", some, others);
    return sql_run(store, query, SQL_VALUES(sql_integer(lot)));
}

/* Why the lot cannot come, or NULL. */
static char *find_obstacle(struct store *store, int64_t lot, json_object *known, bool *has_news)
{
    if (field(known, "our_opening") && !field(known, "ours")) {
        return g_strdup_printf("another lot of that name is here, from %s and opened at %s",
                               json_text(known, "our_supplier"), json_text(known, "our_opening"));
    }
    g_autofree char *ours = records_in("main", OUR_LOT);
    g_autofree char *theirs = records_in("other", "?1");
    *has_news = !field(known, "ours") || has_more(store, theirs, ours, lot);
    if (*has_news && (field_flag(known, "ours_is_closed") || has_more(store, ours, theirs, lot))) {
        return g_strdup("it has been changed both here and there");
    }
    if (*has_news && field(known, "missing_first")) {
        return g_strdup_printf("it resubmits the lot %s, which was not merged",
                               json_text(known, "missing_first"));
    }
    return NULL;
}

static void close_as_there(struct store *store, int64_t lot)
{
    int64_t place = sql_run(store, place_in_history, SQL_VALUES(sql_integer(lot)));
    /* In two steps, since no two lots may share a place even for a moment. */
    sql_run(store,
            "UPDATE main.lots SET closing_order = -1 - closing_order WHERE closing_order >= ?",
            SQL_VALUES(sql_integer(place)));
    sql_run_script(store,
                   "UPDATE main.lots SET closing_order = -closing_order WHERE closing_order < 0");
    sql_run(store,
            "UPDATE main.lots SET (closed_at, closed_by, decision, closing_note, closing_order) ="
            " (SELECT closed_at, closed_by, decision, closing_note, ?2 FROM other.lots"
            " WHERE id = ?1) WHERE id = " OUR_LOT,
            SQL_VALUES(sql_integer(lot), sql_integer(place)));
    sql_run(store,
            "INSERT INTO main.lot_seals SELECT " OUR_LOT ", format, made_on, manifest, sha256"
            " FROM other.lot_seals WHERE lot_id = ?1",
            SQL_VALUES(sql_integer(lot)));
}

/* The seal is copied and never made anew, so it also proves the copy. Returns its fault, or NULL.
 */
static char *copy_lot(struct store *store, int64_t lot, bool is_closed, json_object *runs)
{
    FOR_EACH_ITEM (run, runs) {
        merge_run_rows(store, json_object_get_int64(run));
    }
    merge_lot_rows(store, lot);
    if (!is_closed) {
        return NULL;
    }
    close_as_there(store, lot);
    int64_t ours = sql_run(store, "SELECT " OUR_LOT, SQL_VALUES(sql_integer(lot)));
    g_autoptr(json_object) seal = seal_check(store, ours, SEAL_RECORDS);
    json_object *problem = item_at(field(seal, "problems"), 0);
    return problem ? g_strdup_printf("its seal does not hold: %s", json_object_get_string(problem))
                   : NULL;
}

/* At every merge, so that a better copy makes up for one that lacked some files. */
static bool copy_evidence(struct store *store, const struct store *source, json_object *runs,
                          struct merge_totals *totals, GError **error)
{
    g_autoptr(json_object) lost = json_object_new_array();
    FOR_EACH_ITEM (run, runs) {
        if (!merge_captures(store, source, json_object_get_int64(run), lost, error)) {
            return false;
        }
    }
    totals->lost_captures += (int64_t)item_count(lost);
    return true;
}

static bool merge_lot(struct store *store, const struct store *source, int64_t lot,
                      struct merge_totals *totals, json_object *refused, GError **error)
{
    sql_begin(store);
    g_autoptr(json_object) known = sql_object(store, facts, SQL_VALUES(sql_integer(lot)));
    g_autoptr(json_object) runs = sql_column(store, its_runs, SQL_VALUES(sql_integer(lot)));
    bool has_news = false;
    g_autofree char *obstacle = find_obstacle(store, lot, known, &has_news);
    if (!obstacle && has_news) {
        obstacle = copy_lot(store, lot, field_flag(known, "is_closed"), runs);
    }
    if (obstacle && !store->error) {
        json_object *entry = json_append_object(refused);
        json_set_text(entry, "lot", json_text(known, "name"));
        json_set_text(entry, "reason", obstacle);
        sql_run_script(store, "ROLLBACK");
        return sql_ok(store, error);
    }
    if (!copy_evidence(store, source, runs, totals, error)) {
        sql_run_script(store, "ROLLBACK");
        return false;
    }
    totals->lots += has_news;
    totals->known_lots += !has_news;
    return sql_commit(store, error);
}

bool merge_lots(struct store *store, const struct store *source, struct merge_totals *totals,
                json_object *refused, GError **error)
{
    g_autoptr(json_object) lots =
        sql_column(store, "SELECT id FROM other.lots ORDER BY closing_order NULLS LAST, id", NULL);
    FOR_EACH_ITEM (lot, lots) {
        if (!merge_lot(store, source, json_object_get_int64(lot), totals, refused, error)) {
            return false;
        }
    }
    totals->units_left = sql_run(store,
                                 "SELECT count(*) FROM other.runs o LEFT JOIN main.runs m"
                                 " USING (uuid) WHERE o.kind = 'unit' AND m.id IS NULL",
                                 NULL);
    return sql_ok(store, error);
}
