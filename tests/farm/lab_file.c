#include "host/jobs/farm/lab_file.h"

#include "reports/data/fields.h"
#include "tests/support/command.h"

#define ONE_BENCH "benches: [{name: a, emulated: true, modules: pcog12864p}]\n"
#define BENCH(keys) "benches: [{name: a, " keys "}]\n"
#define DRIVERS(keys) ONE_BENCH "drivers: {" keys "}\n"
#define FORTY "a234567890123456789012345678901234567890"

static json_object *load(const char *text, GError **error)
{
    scratch_file("wired.yaml", file_text(source_path("docs/benches/fx2lafw.yaml"), NULL), -1);
    return lab_file_load(scratch_file("lab.yaml", text, -1), "/bin/panelrig", error);
}

static json_object *sound(const char *text)
{
    g_autoptr(GError) error = NULL;
    g_autoptr(json_object) lab = load(text, &error);
    cr_assert(lab, "%s: %s", text, error->message);
    return json_of(json_object_to_json_string(lab));
}

static void expect_refused(const char *text, const char *words)
{
    g_autoptr(GError) error = NULL;
    g_autoptr(json_object) lab = load(text, &error);
    cr_assert_null(lab, "%s", text);
    cr_expect(strstr(error->message, "lab.yaml") && strstr(error->message, words), "%s: %s", text,
              error->message);
    cr_expect_eq(exit_status_of_error(error), EXIT_BAD_INPUT);
}

Test(lab_file, listens_on_loopback_and_counts_paths_from_its_own_folder)
{
    json_object *lab =
        sound("benches:\n- {name: a, file: wired.yaml}\n- {name: " FORTY ", emulated: yes}\n"
              "drivers: {repository: ., branch: main, driver: mine}");

    cr_assert_str_eq(json_text(lab, "address"), "127.0.0.1");
    cr_assert_eq(json_integer(lab, "nightly_minute"), 120);
    cr_assert_str_eq(json_text(lab, "results"), scratch_path("results"));
    cr_assert(g_str_has_prefix(scratch_path("x"), json_text(field(lab, "drivers"), "repository")));
    json_object *wired = item_at(field(lab, "benches"), 0);
    cr_assert_str_eq(json_text(wired, "file"), scratch_path("wired.yaml"));
    cr_assert_eq(json_object_object_length(field(wired, "modules")), 1);
    cr_assert_gt(json_object_object_length(field(item_at(field(lab, "benches"), 1), "modules")), 5);
}

Test(lab_file, takes_other_machines_and_the_ends_of_each_range)
{
    json_object *lab = sound(
        BENCH("remote: true, file: /etc/b.yaml, modules: [pcog12864p]") "nightly: 23:59\n"
                                                                        "listen: {address: '::', "
                                                                        "port: 65535, host: "
                                                                        "lab}\npatience_hours: 23\n"
                                                                        "drivers: {repository: "
                                                                        "'git@example.org:d.git', "
                                                                        "branch: b, driver: d, "
                                                                        "folder: a..b}");

    cr_assert_eq(json_integer(lab, "nightly_minute"), 24 * 60 - 1);
    cr_assert_str_eq(json_text(lab, "local_address"), "::1");
    cr_assert_str_eq(json_text(lab, "host"), "lab");
    cr_assert_str_eq(json_text(field(lab, "drivers"), "repository"), "git@example.org:d.git");
}

Test(lab_file, names_each_mistake_with_its_mend)
{
    static const char *const mistakes[][2] = {
        {"nightly: '02:00'", "benches"},
        {"benches: []", "from 1 to 200"},
        {ONE_BENCH "nightley: '02:00'", "did you mean 'nightly'"},
        {ONE_BENCH "nightly: 24:00", "lab.yaml:2"},
        {ONE_BENCH "nightly: 2", "time of day"},
        {ONE_BENCH "patience_hours: 23.1", "23"},
        {ONE_BENCH "listen: {address: localhost}", "IP address"},
        {ONE_BENCH "listen: {port: 65536}", "65535"},
        {ONE_BENCH "listen: 9989", "lab.yaml:2"},
        {ONE_BENCH "notify: mail 'open", "quotes closed"},
        {ONE_BENCH "notify_on: new", "notify"},
        {ONE_BENCH "notify: mail\nnotify_on: allways", "always"},
        {ONE_BENCH "waivers: none.yaml", "none.yaml: cannot be read"},
        {DRIVERS("repository: nowhere, branch: b, driver: d"), "is no folder"},
        {DRIVERS("repository: '--upload-pack=x:y', branch: b, driver: d"), "dash"},
        {DRIVERS("repository: ., driver: d"), "branch"},
        {DRIVERS("repository: ., branch: b, driver: d, folder: a/.."), "within the repository"},
        {"benches: [{name: ../a, emulated: true}]", "a bench's name"},
        {"benches: [{name: " FORTY "1, emulated: true}]", "40 at most"},
        {"benches: [{name: a, emulated: true}, {name: a, emulated: true}]", "'a' already"},
        {"benches: [{name: a, file: wired.yaml}, {name: b, file: ./wired.yaml}]", "bench once"},
        {BENCH("modules: pcog12864p"), "either its bench file"},
        {BENCH("emulated: true, file: wired.yaml"), "either its bench file"},
        {BENCH("file: none.yaml"), "none.yaml: cannot be read"},
        {BENCH("file: wired.yaml, modules: bl160128a"), "bl160128a"},
        {BENCH("file: wired.yaml, bus: 8080"), "8080"},
        {BENCH("emulated: true, modules: []"), "at least one module"},
        {BENCH("emulated: true, modules: pcog12864"), "did you mean 'pcog12864p'"},
        {BENCH("emulated: true, modules: [pcog12864p, pcog12864p]"), "named twice"},
        {BENCH("emulated: true, modules: pcog12864p, bus: i2c"), "i2c"},
        {BENCH("emulated: true, program: wired.yaml"), "is no program"},
        {BENCH("emulated: true, remote: true"), "an address and a port"},
        {BENCH("remote: true, file: wired.yaml"), "whole path"},
        {BENCH("remote: true, file: /etc/b.yaml"), "modules"},
    };
    for (size_t i = 0; i < COUNT_OF(mistakes); i++) {
        expect_refused(mistakes[i][0], mistakes[i][1]);
    }
}

Test(lab_file, holds_two_hundred_benches_and_no_more)
{
    g_autoptr(GString) text = g_string_new("benches:\n");
    for (int i = 0; i < 200; i++) {
        g_string_append_printf(text, "- {name: b%d, emulated: true, modules: pcog12864p}\n", i);
    }
    cr_assert_eq(item_count(field(sound(text->str), "benches")), 200);
    expect_refused(text_of("%s- {name: last, emulated: true}", text->str), "from 1 to 200");
}

Test(lab_file, nothing_is_written_for_a_mistyped_one_or_without_buildbot)
{
    assert_refused(panelrig("farm", "init", "lba.yaml"), "lba.yaml: cannot be read");
    assert_refused(run_program(WORDS("env", "PATH=/nowhere", panelrig_path(), "farm", "init")),
                   "apt install buildbot buildbot-worker");
    assert_refused(panelrig("farm", "status"), "there is no farm");
    assert_refused(panelrig("farm", "stop"), "there is no farm");

    cr_assert_str_empty(run_program(WORDS("ls", "-A")).out);
}
