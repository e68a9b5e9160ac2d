#include "host/store/migrations.h"

#include "tests/reports/sample.h"

#define NOTHING_NEW                                 \
    {                                               \
        "001-a.sql", "this step must not run again" \
    }

static bool migrate(const struct embedded_file *steps)
{
    g_autoptr(store_t) store = store_open(scratch_path("results"), STORE_EXISTING, NULL);
    return store_migrate(store, steps, NULL);
}

static const char *database_hash(void)
{
    return run_program(WORDS("sh", "-c", "ls -A results; sha256sum results/results.db")).out;
}

Test(migrations, an_older_store_gets_the_steps_that_it_lacks)
{
    store_sample((struct sample){0}, WORDS("--label", "old"));

    cr_assert(migrate(
        (const struct embedded_file[]){NOTHING_NEW,
                                       {"098-a.sql", "ALTER TABLE runs ADD COLUMN note TEXT"},
                                       {"099-a.sql", "UPDATE runs SET note = label || ' and kept'"},
                                       {0}}));

    cr_assert_str_eq(stored("SELECT note FROM runs"), "old and kept");
    cr_assert_str_eq(stored("PRAGMA user_version"), "99");
}

Test(migrations, a_step_that_fails_undoes_those_before_it)
{
    store_sample((struct sample){0}, NULL);
    const char *before = database_hash();

    cr_assert(!migrate((const struct embedded_file[]){
        NOTHING_NEW, {"098-a.sql", "DELETE FROM runs"}, {"099-a.sql", "no SQL"}, {0}}));

    cr_assert_str_eq(database_hash(), before);
}

Test(migrations, a_newer_store_is_refused_untouched)
{
    store_sample((struct sample){0}, NULL);
    int next = 1 + (int)g_ascii_strtoll(stored("PRAGMA user_version"), NULL, 10);
    stored(text_of("PRAGMA user_version = %d", next));
    const char *before = database_hash();

    assert_refused(panelrig("report"), "newer panelrig");
    assert_refused(panelrig("prune", "--keep", "0"), "newer panelrig");
    assert_refused(panelrig("merge", "results", "--results", "all"), "newer panelrig");
    assert_refused(
        panelrig("check", "sample.sr", "--module", SAMPLE_MODULE, "--results", "results"),
        "newer panelrig");

    cr_assert_str_eq(database_hash(), before);
}

Test(migrations, so_is_a_file_of_another_program)
{
    store_sample((struct sample){0}, NULL);
    stored("PRAGMA application_id = 1");
    assert_refused(panelrig("runs"), "another program");

    remove(scratch_path("results/results.db"));
    const char *path = scratch_file("results/results.db", "a shopping list, not a database", -1);
    assert_refused(panelrig("runs"), "not a database");
    cr_assert_str_eq(file_text(path, NULL), "a shopping list, not a database");
}
