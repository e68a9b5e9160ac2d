/* A real master and real workers, on a port of the loopback that the system chooses. */
#include <signal.h>
#include <sys/stat.h>

#include "tests/reports/sample.h"

#define farm(...) fast_panelrig("farm", __VA_ARGS__)
#define PATIENCE_S 180

/* Waits for what must happen, however slow the machine. */
#define AWAIT(condition)                                                         \
    for (int waited = 0; !(condition); waited++, g_usleep(G_USEC_PER_SEC / 5)) { \
        cr_assert_lt(waited, 5 * PATIENCE_S, "never: %s", #condition);           \
    }

static void stop_farm(void)
{
    farm("stop");
}

TestSuite(farm, .fini = stop_farm);

static const char *shell(const char *script)
{
    struct ran ran = run_program(WORDS("sh", "-ec", script));
    assert_status(ran, EXIT_PASS);
    return ran.out;
}

static bool is_there(const char *name)
{
    return g_file_test(scratch_path(name), G_FILE_TEST_EXISTS);
}

/* The benches left and right, both with one quick case, and with the night half a day away. */
static void write_lab(const char *more)
{
    g_setenv("PANELRIG", fast_panelrig_path(), true);
    g_autoptr(GDateTime) now = g_date_time_new_now_local();
    const char *keys = text_of("emulated: true, modules: pcog12864p, bus: spi, program: '%s'",
                               source_path("tests/farm/stand-in.sh"));
    scratch_file("lab.yaml",
                 text_of("cases: frame/full\nnightly: '%d:00'\n"
                         "benches:\n- {name: left, %s}\n- {name: right, %s}\n%s\n",
                         (g_date_time_get_hour(now) + 12) % 24, keys, keys, more),
                 -1);
}

static json_object *status(void)
{
    return json_of(farm("status", "--json").out);
}

static json_object *bench(const char *name)
{
    return json_find(status(), "benches", "bench", name);
}

static bool has_ended(int64_t pid)
{
    g_autofree char *facts = NULL;
    return !g_file_get_contents(text_of("/proc/%d/stat", (int)pid), &facts, NULL, NULL) ||
           strstr(facts, ") Z ");
}

static void await_end_of_rounds(void)
{
    AWAIT(strstr(file_text(scratch_path("lab.farm/master/ledger.json"), NULL), "\"rounds\": {}"));
}

static const char *runs(void)
{
    return stored("SELECT group_concat(bench || ' ' || verdict, ', ') FROM (SELECT * FROM runs"
                  " ORDER BY bench, started_at)");
}

/* Starts a round, whose first job halts in the middle. Gives its bench and its process. */
static json_object *hold_a_job(const char *option, const char *value)
{
    shell("rm -f held; mkdir -p hold");
    assert_says(farm("run", option, value), "has begun");
    AWAIT(is_there("held"));
    return json_of(file_text(scratch_path("held"), NULL));
}

/* Gives the name of its bench. */
static const char *lose_a_worker(const char *option, const char *value)
{
    json_object *held = hold_a_job(option, value);
    const char *name = json_text(held, "bench");
    AWAIT(field_is(bench(name), "state", "busy"));
    pid_t worker = (pid_t)json_integer(bench(name), "pid");
    cr_assert_gt(worker, 1);
    cr_assert_eq(kill(worker, SIGKILL), 0);
    AWAIT(has_ended(json_integer(held, "pid")) && field_is(bench(name), "state", "stopped"));
    return name;
}

Test(farm, every_result_arrives_once_though_workers_and_the_master_are_killed)
{
    write_lab("");
    shell("touch real-doctor");
    assert_status(farm("start"), EXIT_PASS);

    const char *lost = lose_a_worker("--module", "pcog12864p");
    const char *other = g_str_equal(lost, "left") ? "right" : "left";
    await_end_of_rounds();
    cr_assert_str_eq(runs(), text_of("%s pass", other));
    cr_assert_str_eq(stored("SELECT count(*) FROM baselines"), "0");
    assert_status(farm("status"), EXIT_BENCH_ERROR);

    /* A bench's own job waits for it, and outlasts the master. */
    lose_a_worker("--bench", other);
    pid_t master = (pid_t)json_integer(status(), "pid");
    cr_assert_gt(master, 1);
    cr_assert_eq(kill(master, SIGKILL), 0);
    AWAIT(!field_flag(status(), "running"));
    assert_status(farm("start"), EXIT_PASS);
    await_end_of_rounds();
    cr_assert_str_eq(runs(), text_of("%s pass, %s pass", other, other));

    /* As if the worker had gone just after its upload: the third job must not run again. */
    lose_a_worker("--bench", lost);
    const char *work = text_of("lab.farm/workers/%s/work/job", lost);
    shell(text_of("cp -r %s/[0-9]* upload; mv upload lab.farm/master/inbox/3; mkdir hold", work));
    assert_status(farm("start"), EXIT_PASS);
    await_end_of_rounds();
    cr_assert(is_there("hold"));
    cr_assert_str_eq(stored("SELECT count(*) || ' ' || count(DISTINCT bench) FROM case_results"
                            " WHERE case_verdict = 'pass'"),
                     "3 2");
    cr_assert_str_eq(stored("SELECT count(*) FROM runs"), "3");
    assert_status(farm("status"), EXIT_PASS);
    assert_store_is_sound();

    int64_t pids[] = {json_integer(hold_a_job("--bench", "left"), "pid"),
                      json_integer(status(), "pid"), json_integer(bench("left"), "pid"),
                      json_integer(bench("right"), "pid")};
    assert_says(farm("stop"), "is stopped");
    AWAIT(has_ended(pids[0]) && has_ended(pids[1]) && has_ended(pids[2]) && has_ended(pids[3]));
    assert_status(farm("run"), EXIT_BENCH_ERROR);
    assert_status(farm("start"), EXIT_PASS);
    await_end_of_rounds();
    cr_assert_str_eq(stored("SELECT count(*) || ' ' || sum(verdict = 'pass') FROM runs"), "4 4");
}

Test(farm, passwords_are_private_and_a_wrong_one_is_refused)
{
    umask(0);
    assert_status(farm("init"), EXIT_PASS);
    cr_assert_str_eq(shell("cd lab.farm; stat -c %a . master/passwords/* workers/*/password"),
                     "700\n600\n600\n600\n600\n600\n");
    cr_assert_str_eq(shell("for f in lab.farm/master/passwords/*; do cat $f; echo; done |"
                           " grep -E '^.{32}$' | sort -u | wc -l"),
                     "3\n");
    shell("sed -i '/^nightly/d' lab.yaml; date -d '12 hours' '+nightly: %H:00' >>lab.yaml;"
          " echo 'patience_hours: 0.0003' >>lab.yaml;"
          " cd lab.farm/workers; cp emulated-1/password emulated-2/password");

    struct ran started = farm("start");

    assert_status(started, EXIT_BENCH_ERROR);
    assert_contains(started.out, "its password is wrong");
    cr_assert_str_eq(json_text(bench("emulated-1"), "state"), "idle");
    cr_assert_str_eq(json_text(bench("emulated-2"), "state"), "refused");
    assert_contains(shell("cat lab.farm/master/twistd.log"),
                    "invalid login from user 'emulated-2'");
    const char *listening = text_of(":%04X 00000000:0000 0A", (int)json_integer(status(), "port"));
    assert_contains(shell("cat /proc/net/tcp"), text_of("0100007F%s", listening));

    struct ran round = farm("run", "--bench", "emulated-2", "--wait");
    assert_status(round, EXIT_BENCH_ERROR);
    assert_contains(round.out, "no worker got it done");
    cr_assert_str_eq(runs(), "emulated-2 bench-error");

    assert_refused(panelrig("farm", "run", "--bench", "emulated-22"), "did you mean");
    assert_refused(panelrig("farm", "init"), "is running");
    shell("echo 'strict: true' >>lab.yaml");
    assert_refused(panelrig("farm", "start"), "has changed since");
    shell("echo wrong >lab.farm/master/passwords/_control; rm lab.yaml");
    assert_contains(panelrig("farm", "run").err, "did not take the order");
    assert_says(panelrig("farm", "stop"), "is stopped");
}

#define GIT "git -C drivers -c user.name=test -c user.email=test@example.org "

Test(farm, doctor_takes_a_bench_out_and_lets_it_in_and_a_commit_starts_a_round)
{
    shell("git init -qb main drivers; " GIT "commit -qm one --allow-empty; touch faulty-left");
    write_lab("drivers: {repository: drivers, branch: main, driver: mine, poll_minutes: 0.02}\n"
              "notify: tee 'said $HOME'\nnotify_on: always");
    assert_status(farm("start"), EXIT_PASS);

    struct ran round = farm("run", "--wait");

    assert_status(round, EXIT_BENCH_ERROR);
    cr_assert_str_eq(runs(), "left bench-error, right pass");
    cr_assert_str_eq(json_text(bench("left"), "state"), "out");
    assert_contains(farm("status").out, "d3 is open");
    assert_contains(file_text(scratch_path("said $HOME"), NULL), "left");
    assert_contains(file_text(scratch_path("results/lab.html"), NULL), "d3 is open");
    assert_contains(shell("cat asked"), "--drivers drivers/. --driver mine");

    const char *commit = shell(GIT "commit -qm two --allow-empty; printf $(" GIT "rev-parse HEAD)");
    AWAIT(g_str_equal(stored("SELECT count(*) FROM runs"), "3"));
    await_end_of_rounds();
    cr_assert_str_eq(
        stored("SELECT bench || ' ' || driver_revision FROM runs WHERE label = 'commit'"),
        text_of("right %s", commit));

    shell("rm faulty-left; mv drivers moved");
    round = farm("run", "--bench", "left", "--wait");
    assert_status(round, EXIT_BENCH_ERROR);
    assert_contains(round.out, "fetching the drivers failed");
    assert_status(farm("status"), EXIT_PASS);

    shell("touch faulty-left faulty-right");
    round = farm("run", "--module", "pcog12864p", "--wait");
    assert_contains(round.out, "every bench that has the module is out");
    cr_assert_str_eq(runs(), "left bench-error, left bench-error, left bench-error, right pass,"
                             " right pass, right bench-error");
}
