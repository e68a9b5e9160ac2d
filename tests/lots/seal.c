/* The seal of a closed lot, against edits of the store and of the evidence. */
#include "host/store/seal.h"

#include "host/jobs/lot/lot.h"
#include "host/store/sql.h"
#include "tests/lots/lot_support.h"
#include "tests/reports/sample.h"

static const char *close_plain_lot(void)
{
    open_benchless_lot("A");
    import_results("pppppppm");
    return json_text(field(json_of(lot("close", "--json").out), "seal"), "sha256");
}

Test(seal, an_edit_gives_no_clean_certificate)
{
    close_plain_lot();
    const char *issued = file_text(scratch_path("results/certificates/1-A.html"), NULL);

    stored("UPDATE lot_units SET serial = 'X'");

    struct ran ran = lot("certificate", "A", "--json");
    assert_status(ran, EXIT_FAIL);
    assert_contains(certificate_file(ran), "<title>Lot A from Acme: SEAL BROKEN");
    cr_assert_str_eq(file_text(scratch_path("results/certificates/1-A.html"), NULL), issued);
    assert_contains(lot("status", "A").out, "The seal is broken");
    assert_status(lot("export", "A", "-o", "a.csv"), EXIT_FAIL);
    assert_says(lot("suppliers"), "seal of lot A is broken");
    assert_status(lot("verify", "A"), EXIT_FAIL);
}

Test(seal, the_printed_digest_finds_its_lot_and_shows_one_that_was_sealed_anew)
{
    const char *digest = close_plain_lot();
    g_autofree char *typed = g_ascii_strup(text_of("%.8s %.8s", digest, digest + 8), -1);
    assert_says(lot("verify", "--digest", typed), "Lot A, accepted");
    assert_refused(lot("verify", "--digest", text_of("%.15s", digest)), "first 16");

    stored("DROP TRIGGER closed_lot_stays");
    stored("UPDATE lots SET decision = NULL, closed_at = NULL, supplier = 'Other'");
    assert_status(lot("verify"), EXIT_FAIL);
    stored("DELETE FROM lot_seals");
    assert_status(lot("verify", "A"), EXIT_INCONCLUSIVE);
    assert_status(lot("close"), EXIT_PASS);

    assert_status(lot("verify", "A"), EXIT_PASS);
    assert_status(lot("verify", "A", "--digest", digest), EXIT_FAIL);
    assert_status(lot("verify", "--digest", digest), EXIT_FAIL);
}

Test(seal, a_view_that_would_tell_another_story_breaks_it)
{
    close_plain_lot();
    stored("DROP VIEW lot_rehearsals");
    stored("CREATE VIEW lot_rehearsals AS SELECT id AS lot_id, 1 AS rehearsal FROM lots");

    struct ran ran = lot("verify");

    assert_status(ran, EXIT_FAIL);
    assert_contains(ran.out, "lot_rehearsals has been redefined");
}

/* Rows that a unit on SPI does not leave. */
static const char further_rows[] =
    "INSERT INTO lot_looks VALUES (1, 1, 'function', 'pcog12864p', 'unit/show_rows', 2, 'QA', "
    "'now');"
    "INSERT INTO unit_figures VALUES (2, 'pcog12864p', 'access', '{}');"
    "INSERT INTO excerpts VALUES (99, 'hash', '[]');"
    "INSERT INTO pictures VALUES (99, 'hash', 1, 1, x'00');"
    "UPDATE cases SET picture_id = 99, init_id = 99;"
    "INSERT INTO measurements (case_id, position, symbol, measure, source, uncertainty_ps, count,"
    " verdict) VALUES (1, 99, 't', 'm', 's', 1, 2, 'pass');"
    "INSERT INTO findings (case_id, position, rule, severity, count, at_ps, message)"
    " VALUES (1, 99, 'rule', 'warning', 1, 2, 'text');"
    "INSERT INTO frames (case_id, position, at_ps, duration_ps, bytes, is_full) VALUES (1, 99, 1, "
    "2, 3, 1);"
    "INSERT INTO notes VALUES (1, 'bench', 99, 'text');";

/* With a row in every table that a lot can have one in. The store then allows any edit. */
static struct store *close_rich_lot(void)
{
    assert_status(lot(OPEN_SMALL_LOT("A"), "--bus", "spi"), EXIT_PASS);
    assert_status(fast_panelrig("lot", "test", "--known-good", "--serial", "GOLD"), EXIT_PASS);
    fast_panelrig("lot", "test", "--serial", "1", "--failed", "spots", "--reading", "idd=0.5");
    assert_status(lot("attach", "--serial", "1", "--photo", photograph("spot.png")), EXIT_PASS);
    assert_status(concede("1", "spots"), EXIT_PASS);
    assert_status(lot("reliability", "--test", "humidity", "--serial", "R", "--failed", "cracks"),
                  EXIT_FAIL);
    struct store *store = keep(store_open(scratch_path("results"), STORE_EXISTING, NULL),
                               (GDestroyNotify)store_close);
    sql_run_script(store, further_rows);
    assert_status(lot("close"), EXIT_FAIL);
    g_autoptr(json_object) drops = sql_column(
        store, "SELECT 'DROP TRIGGER ' || name FROM sqlite_schema WHERE type = 'trigger'", NULL);
    FOR_EACH_ITEM (drop, drops) {
        sql_run_script(store, json_object_get_string(drop));
    }
    sql_run_script(store, "PRAGMA foreign_keys = OFF; PRAGMA synchronous = OFF");
    cr_assert(sql_ok(store, NULL));
    return store;
}

/* The edit is undone afterwards. */
static bool is_intact_after(struct store *store, const char *edit)
{
    g_autoptr(GError) error = NULL;
    sql_begin(store);
    sql_run_script(store, edit);
    cr_assert(sql_ok(store, &error), "%s: %s", edit, error->message);
    cr_assert_gt(sqlite3_changes(store->database), 0, "%s", edit);
    g_autoptr(json_object) seal =
        seal_check(store, sql_run(store, "SELECT id FROM lots", NULL), SEAL_RECORDS);
    lot_roll_back(store);
    cr_assert(sql_ok(store, &error), "%s: %s", edit, error->message);
    return field_flag(seal, "intact");
}

#define OF_A_LOT                                                                                  \
    "(t.name GLOB 'lot*' OR t.name IN ('runs', 'kept_runs', 'unit_figures', 'cases', 'profiles'," \
    " 'measurements', 'findings', 'frames', 'notes', 'pictures', 'excerpts'))"

Test(seal, covers_every_table_and_the_files_but_no_row_id)
{
    struct store *store = close_rich_lot();
    g_autoptr(json_object) tables = sql_column(
        store, "SELECT name FROM sqlite_schema t WHERE type = 'table' AND " OF_A_LOT, NULL);
    cr_assert_geq(item_count(tables), 24);
    FOR_EACH_ITEM (table, tables) {
        const char *name = json_object_get_string(table);
        if (g_str_equal(name, "lots")) {
            sql_run_script(store, "UPDATE lots SET decision = 'accepted'");
            assert_status(fast_panelrig("lot", "verify", "A"), EXIT_FAIL);
            sql_run_script(store, "UPDATE lots SET decision = 'rejected'");
            continue;
        }
        sql_run_script(store, text_of("CREATE TEMP TABLE aside AS SELECT * FROM %s; DELETE FROM %s",
                                      name, name));
        cr_expect_eq(fast_panelrig("lot", "verify", "A").status, EXIT_FAIL, "%s", name);
        sql_run_script(store,
                       text_of("INSERT INTO %s SELECT * FROM aside; DROP TABLE aside", name));
    }

    /* A column that is added to a lot's table must be sealed, or be listed here. */
    g_autoptr(json_object) edits = sql_column(
        store,
        "SELECT format('UPDATE %s SET \"%s\" = coalesce(\"%s\" || 7, 7)', t.name, c.name, c.name)"
        " FROM sqlite_schema t, pragma_table_info(t.name) c WHERE t.type = 'table' AND (t.name "
        "GLOB 'lot*'"
        " OR t.name = 'unit_figures') AND c.name NOT IN ('id', 'closing_order')",
        NULL);
    cr_assert_gt(item_count(edits), 120);
    FOR_EACH_ITEM (edit, edits) {
        cr_expect(!is_intact_after(store, json_object_get_string(edit)), "%s",
                  json_object_get_string(edit));
    }

    cr_expect(!is_intact_after(store, "UPDATE lot_results SET run_id = 99 WHERE run_id IS NULL"));

    /* As a copy into another store would: every id moves, and the schema has grown. */
    g_autoptr(json_object) moves = sql_column(
        store,
        "SELECT group_concat(format('UPDATE %s SET %s = %s + 1000', t.name, c.name, c.name), ';')"
        " FROM sqlite_schema t, pragma_table_info(t.name) c WHERE t.type = 'table' AND " OF_A_LOT
        " AND (c.name IN ('id', 'closing_order') OR c.name GLOB '*_id') AND c.name <> 'board_id'",
        NULL);
    cr_assert(
        is_intact_after(store, text_of("ALTER TABLE lot_results ADD COLUMN later DEFAULT 1; %s",
                                       json_object_get_string(item_at(moves, 0)))));

    assert_says(lot("verify"), "are as they were sealed");
    const char *capture =
        text_of("results/%s", stored("SELECT capture FROM cases WHERE capture NOTNULL"));
    scratch_file(capture, "other", -1);
    assert_contains(lot("verify").out, "has been changed");
    remove(scratch_path(capture));
    assert_status(lot("certificate", "A"), EXIT_FAIL);
}
