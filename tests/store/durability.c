/* Nothing that was stored is lost: to kill -9, to a full disk, or to another writer. */
#include <errno.h>
#include <signal.h>
#include <sys/wait.h>
#include <unistd.h>

#include "host/store/records.h"
#include "host/store/sql.h"
#include "tests/reports/sample.h"

#define CASES 2
#define FINISHED (CASES + 1)

static int writes_left;
static bool dies;

static ssize_t failing_write(int fd, const void *data, size_t size, off_t offset)
{
    if (writes_left-- > 0) {
        return pwrite(fd, data, size, offset);
    }
    if (dies) {
        pwrite(fd, data, size / 2, offset);
        raise(SIGKILL);
    }
    errno = ENOSPC;
    return -1;
}

static void sabotage_sqlite(void)
{
    sqlite3_vfs *vfs = sqlite3_vfs_find(NULL);
    const char *name = vfs->xGetSystemCall(vfs, "pwrite") ? "pwrite" : "pwrite64";
    vfs->xSetSystemCall(vfs, name, (sqlite3_syscall_ptr)(void *)failing_write);
}

/* In a process of its own, which sends a byte for each case, and for the end, once it is stored. */
static pid_t start_writer(struct case_record record, bool sabotaged, int progress_fd)
{
    const char *folder = scratch_path("results");
    pid_t pid = fork();
    if (pid != 0) {
        return pid;
    }
    if (sabotaged) {
        sabotage_sqlite();
    }
    GError *error = NULL;
    struct store *store = store_open(folder, STORE_CREATE, &error);
    struct run_record facts = {.kind = RUN_OF_CASES, .bench = "lab", .planned_cases = CASES};
    int64_t run = 0;
    bool going = store && store_begin_run(store, &facts, &run, &error);
    for (int i = 0; i < FINISHED && going; i++) {
        record.name = i ? "second" : "first";
        going = (i < CASES ? store_add_case(store, run, &record, &error)
                           : store_finish_run(store, run, VERDICT_PASS, &error)) &&
                write(progress_fd, "", 1) == 1;
    }
    _exit(error ? (int)exit_status_of_error(error) : 0);
}

static struct case_record sample_record(void)
{
    struct wave *wave = sample_wave((struct sample){0});
    return (struct case_record){wave->profile, BUS_8080, .verdict = VERDICT_PASS,
                                .result = wave_judge(wave)};
}

static void assert_kept(int steps, size_t timings_per_case)
{
    g_autoptr(store_t) store = store_open(scratch_path("results"), STORE_CREATE, NULL);
    cr_assert(store);
    assert_store_is_sound();
    int cases = MIN(steps, CASES);
    cr_assert_str_eq(stored("SELECT (SELECT count(*) FROM cases) || ' ' || (SELECT count(*) FROM"
                            " measurements) || ' ' || (SELECT count(verdict) FROM runs)"),
                     text_of("%d %zu %d", cases, cases * timings_per_case, steps == FINISHED));
}

/* The first write fails, then the second, and so on, until a run meets no failure. */
static void fail_at_writes(const char *database, gsize size, int stride)
{
    struct case_record record = sample_record();
    int steps = 0;
    int allowed = 0;
    for (; steps < FINISHED; allowed += stride) {
        int ends[2];
        cr_assert_eq(pipe(ends), 0);
        unlink(scratch_path("results/results.db"));
        scratch_file("results/results.db", database, (gssize)size);
        writes_left = allowed;
        int status = 0;
        waitpid(start_writer(record, true, ends[1]), &status, 0);
        close(ends[1]);
        steps = (int)read(ends[0], (char[FINISHED]){0}, FINISHED);
        close(ends[0]);

        int failure = dies ? W_EXITCODE(0, SIGKILL) : W_EXITCODE(EXIT_BENCH_ERROR, 0);
        cr_assert_eq(status, steps == FINISHED ? 0 : failure, "write %d: %#x", allowed, status);
        assert_kept(steps, record.result->module->limit_count);
    }
    cr_assert_gt(allowed, 50, "hardly a write was intercepted");
}

/* Making the schema takes as many writes again, all alike, so only some of those fail. */
static void fail_at_every_write(void)
{
    store_close(store_open(scratch_path("results"), STORE_CREATE, NULL));
    gsize size = 0;
    const char *empty_store = file_text(scratch_path("results/results.db"), &size);
    fail_at_writes(empty_store, size, 1);
    fail_at_writes("", 0, 29);
}

Test(durability, a_kill_at_any_write_keeps_just_the_finished_cases)
{
    dies = true;
    fail_at_every_write();
}

Test(durability, a_full_disk_at_any_write_keeps_just_the_finished_cases)
{
    fail_at_every_write();
}

Test(durability, many_writers_may_create_and_fill_one_store)
{
    struct case_record record = sample_record();
    pid_t writers[8];
    int ends[2];
    cr_assert_eq(pipe(ends), 0);

    for (size_t i = 0; i < COUNT_OF(writers); i++) {
        writers[i] = start_writer(record, false, ends[1]);
    }

    for (size_t i = 0; i < COUNT_OF(writers); i++) {
        int status = -1;
        waitpid(writers[i], &status, 0);
        cr_assert_eq(status, 0);
    }
    assert_store_is_sound();
    cr_assert_str_eq(stored("SELECT count(DISTINCT run) || ' ' || count(*) FROM case_results"
                            " WHERE run_verdict = 'pass'"),
                     "8 16");
}

static struct ran shell_with_panelrig(const char *script)
{
    return run_program(WORDS("bash", "-c", script, panelrig_path()));
}

static void assert_interrupted(void)
{
    assert_contains(panelrig("runs").out, "interrupted");
    assert_store_is_sound();
    assert_contains(panelrig("report", "--format", "junit").out, "<error type=\"interrupted\"");
}

Test(durability, two_runs_at_once_both_pass)
{
    assert_status(
        shell_with_panelrig("\"$0\" run pcog12864p --bus 8080 --case reset/init &"
                            "\"$0\" run pcog12864p --bus 8080 --case reset/init && wait $!"),
        EXIT_PASS);

    assert_status(panelrig("compare", "1", "2"), EXIT_PASS);
}

Test(durability, a_killed_run_shows_as_interrupted)
{
    shell_with_panelrig("exec 3< <(exec \"$0\" run pcog12864p --bus 8080 2>&1);"
                        "while read -r line <&3 && [[ $line != *': pass' ]]; do :; done;"
                        "kill -9 $!; wait $!");

    assert_interrupted();
    const char *capture = stored("SELECT capture FROM cases WHERE verdict = 'pass'");
    assert_status(panelrig("check", text_of("results/%s", capture), "--module", SAMPLE_MODULE),
                  EXIT_PASS);
}

/* A limit on the size of files stands in for the disk, which only root could make small. */
Test(durability, a_run_that_fills_the_disk_shows_as_interrupted)
{
    store_sample((struct sample){0}, NULL);

    struct ran ran =
        shell_with_panelrig("trap '' XFSZ; ulimit -f $(($(stat -c %s results/results.db) / 1024));"
                            "\"$0\" run pcog12864p --bus 8080");

    assert_status(ran, EXIT_BENCH_ERROR);
    assert_contains(ran.err, "results.db");
    assert_interrupted();
    cr_assert_str_eq(stored("SELECT verdict FROM runs WHERE id = 1"), "pass");
}
