/* `lot test` on a pseudo-terminal. */
#include <poll.h>
#include <pty.h>
#include <signal.h>
#include <sys/wait.h>
#include <unistd.h>

#include "tests/lots/lot_support.h"

#define PATIENCE_MS 300000

static int terminal;
static pid_t session;

static void start_session(void)
{
    const char *program = panelrig_path();
    const char *folder = scratch_path("");
    session = forkpty(&terminal, NULL, NULL, NULL);
    if (session == 0) {
        unsetenv("BXFI_MAP");
        setenv("NO_COLOR", "1", true);
        _exit(chdir(folder) || execl(program, program, "lot", "test", NULL));
    }
    cr_assert_gt(session, 0);
}

static void wait_for(const char *text)
{
    GString *seen = g_string_new(NULL);
    char byte = 0;
    while (!g_str_has_suffix(seen->str, text) &&
           poll(&(struct pollfd){terminal, POLLIN}, 1, PATIENCE_MS) == 1 &&
           read(terminal, &byte, 1) == 1) {
        g_string_append_c(seen, byte);
    }
    const char *shown = keep(g_string_free(seen, false), g_free);
    assert_contains(shown, text);
}

static void answer(const char *question, const char *keys)
{
    wait_for(question);
    cr_assert_eq(write(terminal, keys, strlen(keys)), (ssize_t)strlen(keys));
}

static void answer_checks(const char *keys)
{
    for (; *keys; keys++) {
        answer("[y/n] ", (char[]){*keys, 0});
    }
}

static int end_of_session(void)
{
    int status = 0;
    for (char byte = 0; read(terminal, &byte, 1) == 1;) {
    }
    waitpid(session, &status, 0);
    close(terminal);
    return WIFEXITED(status) ? WEXITSTATUS(status) : -1;
}

Test(prompts, a_session_proves_the_bench_shows_the_patterns_and_resumes)
{
    assert_status(lot(OPEN_SMALL_LOT("A"), "--bus", "spi"), EXIT_PASS);
    start_session();
    answer("or just Enter: ", "GOLD\n");
    answer_checks("yyyyyy");
    answer("Enter stops): ", "U1\n");
    wait_for("should now show every dot on");
    answer_checks("yy");
    answer("leave it out): ", "lots\n");
    answer("leave it out): ", "0,4\n");
    answer("leave it out): ", "\n");
    answer_checks("yyy"
                  "yyyy"
                  "yy\003");
    cr_assert_eq(end_of_session(), EXIT_INCONCLUSIVE);
    cr_assert_str_eq(state_of("U1"), "incomplete");

    start_session();
    wait_for("Still to be settled: U1");
    answer("Enter stops): ", "u1\n");
    wait_for("protrusion");
    answer_checks("ynyy");
    wait_for("1 of 8, 1 defective");
    answer("Enter stops): ", "U2\n");
    answer_checks("nq");
    cr_assert_eq(end_of_session(), EXIT_INCONCLUSIVE);

    cr_assert_str_eq(stored("SELECT group_concat(item) FROM lot_verdicts WHERE verdict <> 'pass'"),
                     "rainbow,function");
    cr_assert_str_eq(state_of("U2"), "major");
    cr_assert_str_eq(stored("SELECT count(*) FROM runs"), "5");
    cr_assert_str_eq(stored("SELECT group_concat(unit_id) FROM lot_silent_panels"), "2");
}

Test(prompts, a_scanner_cannot_answer_a_check_and_a_retest_needs_a_reason)
{
    assert_status(lot(OPEN_SMALL_LOT("A"), "--without-bench"), EXIT_PASS);
    import_results("M");
    start_session();
    answer("Enter stops): ", "U1\n");
    answer("Otherwise just Enter: ", "\n");
    answer("Enter stops): ", "U2\n");
    answer("[y/n] ", "N123\n");
    g_usleep(G_USEC_PER_SEC);
    answer("", "\003");

    cr_assert_eq(end_of_session(), EXIT_INCONCLUSIVE);
    cr_assert_str_eq(stored("SELECT count(*) FROM lot_results"), "1");
}

static void kill_at(const char *question)
{
    wait_for(question);
    kill(session, SIGKILL);
    cr_assert_eq(end_of_session(), -1);
}

Test(prompts, an_answer_is_stored_as_it_is_given)
{
    open_benchless_lot("A");
    start_session();
    answer("Enter stops): ", "U1\n");
    answer_checks("yn");
    answer("leave it out): ", "0.4\n");

    kill_at("leave it out): ");

    cr_assert_str_eq(stored("SELECT group_concat(item || ' ' || verdict) FROM lot_results"),
                     "function pass,pinholes fail,idd pass");
}

Test(prompts, so_is_a_yes_to_one_pattern_which_is_not_asked_again)
{
    assert_status(lot(OPEN_SMALL_LOT("A"), "--bus", "spi", "--require", "idd"), EXIT_PASS);
    start_session();
    answer("or just Enter: ", "GOLD\n");
    answer_checks("yyyyyy");
    answer("Enter stops): ", "U1\n");
    answer_checks("yy");
    answer("Enter puts it off): ", "0.4\n");
    answer("leave it out): ", "9\n");
    answer_checks("yyyy");
    kill_at("[y/n] ");
    cr_assert_str_eq(state_of("U1"), "incomplete");

    start_session();
    answer("Enter stops): ", "U1\n");
    wait_for("should now show the opposite checkerboard");
    answer_checks("yyy"
                  "yyyyyy");
    answer("Enter stops): ", "\n");

    cr_assert_eq(end_of_session(), EXIT_INCONCLUSIVE);
    cr_assert_str_eq(state_of("U1"), "good");
    cr_assert_str_eq(stored("SELECT count(*) FROM lot_looks"), "6");
}
