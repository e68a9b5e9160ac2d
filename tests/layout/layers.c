/* The parts of docs/architecture.md use only those below them, and nothing runs in a circle. */
#include <stdio.h>

#include "decoders/model/model.h"
#include "tests/support/command.h"

/* From the bottom up. Two parts of one row do not know each other. The first match counts. */
static const struct part {
    const char *folder;
    int row;
} parts[] = {{"decoders/core/", 0}, {"cmake/", 0},     {"decoders/", 1},   {"rig-fw/", 1},
             {"reports/", 1},       {"host/base/", 2}, {"host/judge/", 3}, {"host/bench/", 4},
             {"host/store/", 4},    {"host/jobs/", 5}, {"host/cli/", 6},   {"cases/harness/", 7},
             {"cases/", 8}};

#define SOURCE_FOLDERS "cases", "decoders", "host", "reports", "rig-fw"

static const struct part *part_of(const char *path)
{
    for (size_t i = 0; i < COUNT_OF(parts); i++) {
        if (g_str_has_prefix(path, parts[i].folder)) {
            return &parts[i];
        }
    }
    cr_assert_fail("%s is in no part", path);
    return parts;
}

static bool may_include(const char *file, const char *header)
{
    const struct part *from = part_of(file);
    const struct part *to = part_of(header);
    if (from == to || g_str_equal(from->folder, "rig-fw/")) {
        return from == to;
    }
    return g_str_equal(from->folder, "cases/") ? to->row == from->row - 1 : to->row < from->row;
}

static GStrv lines_of(struct ran ran)
{
    assert_status(ran, EXIT_PASS);
    return keep(g_strsplit(g_strchomp((char *)ran.out), "\n", -1), (GDestroyNotify)g_strfreev);
}

/* Pairs of words, each a user and what it uses. tsort names a circle among them. */
static const char *circle_among(const GString *pairs)
{
    return run_program(WORDS("tsort", scratch_file("pairs", pairs->str, -1))).err;
}

/* A part of one of the five trees, or a job. */
static const char *house_of(const char *path)
{
    size_t depth = g_str_has_prefix(path, "host/jobs/") ? 3 : 2;
    const char *end = path;
    for (const char *slash = strchr(path, '/'); slash && depth-- > 0;
         slash = strchr(end + 1, '/')) {
        end = slash;
    }
    return text_of("%.*s", (int)(end - path), path);
}

static const char *faults_of_includes(const char *root)
{
    g_autoptr(GString) pairs = g_string_new(NULL);
    const char *faults = "";
    struct ran found = run_program(WORDS(
        "env", "-C", root, "grep", "-rE",
        "^# *include *[\"<](\\.\\./)*(cases|cmake|decoders|host|reports|rig-fw)/", SOURCE_FOLDERS));
    for (char **line = lines_of(found); *line; line++) {
        g_auto(GStrv) words = g_regex_split_simple(":# *include *.(?:\\.\\./)*|[\">]", *line, 0, 0);
        if (!may_include(words[0], words[1])) {
            faults = text_of("%s%s includes %s\n", faults, words[0], words[1]);
        }
        g_string_append_printf(pairs, "%s %s\n", words[0], words[1]);
        if (g_str_has_prefix(words[0], "host/")) {
            g_string_append_printf(pairs, "%s %s\n", house_of(words[0]), house_of(words[1]));
        }
    }
    return text_of("%s%s", faults, circle_among(pairs));
}

Test(layers, no_include_runs_upwards_or_in_a_circle)
{
    cr_assert_str_empty(faults_of_includes(SOURCE_FOLDER), "%s", faults_of_includes(SOURCE_FOLDER));
}

Test(layers, a_planted_include_is_found)
{
    static const char *const rows[][3] = {
        {"host/judge/planted.c", "host/store/store.h", "host/judge/planted.c includes"},
        {"host/bench/planted.c", "../../host/store/store.h", "host/bench/planted.c includes"},
        {"reports/planted.c", "host/base/error.h", "reports/planted.c includes"},
        {"rig-fw/planted.c", "decoders/core/basics.h", "rig-fw/planted.c includes"},
        {"cases/generic/planted.c", "host/judge/check.h", "cases/generic/planted.c includes"},
        {"host/jobs/run/planted.c", "host/jobs/lot/lot.h", "tsort: host/jobs/lot"}};
    assert_status(run_program(WORDS("env", "-C", SOURCE_FOLDER, "cp", "-r", SOURCE_FOLDERS,
                                    scratch_path(""))),
                  EXIT_PASS);
    for (size_t i = 0; i < COUNT_OF(rows); i++) {
        const char *path = scratch_file(rows[i][0], text_of("#include \"%s\"\n", rows[i][1]), -1);
        assert_contains(faults_of_includes(scratch_path("")), rows[i][2]);
        remove(path);
    }
}

/* A header that several files share can hide a circle of calls, so this asks the linker's view. */
Test(layers, no_two_files_of_a_library_call_each_other)
{
    const char *list = "nm -g -P \"$0\"/*/libpanelrig_*.a";
    GStrv lines = lines_of(run_program(WORDS("sh", "-c", list, release_build())));
    g_autoptr(GString) pairs = g_string_new(NULL);
    const char *file = "";
    for (char **line = lines; *line; line++) {
        g_auto(GStrv) words = g_strsplit(*line, " ", -1);
        if (g_str_has_suffix(*line, ":")) { /* numbered, since many are called model.c */
            file = text_of("%td%s", line - lines, strrchr(*line, '/'));
        } else if (**line) {
            bool uses = g_str_equal(words[1], "U");
            g_string_append_printf(pairs, "%s %s\n", uses ? file : words[0],
                                   uses ? words[0] : file);
        }
    }

    cr_assert_gt(g_strv_length(lines), 1000);
    cr_assert_str_empty(circle_among(pairs), "%s", circle_among(pairs));
}

Test(layers, only_its_three_folders_name_a_controller)
{
    for (size_t i = 0; controller_at(i); i++) {
        const char *name = controller_at(i)->name;
        const char *family = controller_family(controller_at(i));
        const char *own =
            text_of("^((decoders/controllers|rig-fw/drivers|cases)/%s|rig-fw/examples)/", family);
        struct ran found =
            run_program(WORDS("env", "-C", SOURCE_FOLDER, "grep", "-rliI", "--exclude=*.yaml", "-e",
                              name, "-e", family, SOURCE_FOLDERS, "cmake", "scripts"));
        for (char **path = lines_of(found); *path; path++) {
            cr_expect(g_regex_match_simple(own, *path, 0, 0), "%s names the %s", *path, name);
        }
    }
}
