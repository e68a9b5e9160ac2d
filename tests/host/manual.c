/* The manual against the code. */
#include "tests/support/command.h"

static GStrv lines_of(const char *script)
{
    struct ran ran = run_program(WORDS("env", "-C", SOURCE_FOLDER, "sh", "-c", script));
    return keep(g_strsplit(ran.out, "\n", -1), (GDestroyNotify)g_strfreev);
}

static GPtrArray *first_groups(const char *pattern, const char *text)
{
    GPtrArray *groups =
        keep(g_ptr_array_new_with_free_func(g_free), (GDestroyNotify)g_ptr_array_unref);
    g_autoptr(GRegex) regex = g_regex_new(pattern, 0, 0, NULL);
    g_autoptr(GMatchInfo) match = NULL;
    for (g_regex_match(regex, text, 0, &match); g_match_info_matches(match);
         g_match_info_next(match, NULL)) {
        g_ptr_array_add(groups, g_match_info_fetch(match, 1));
    }
    return groups;
}

Test(manual, names_every_rule)
{
    const char *pages =
        keep(g_strjoinv("\n", lines_of("cat docs/rules.md docs/modules/*.md")), g_free);
    size_t count = 0;
    for (GStrv path = lines_of("find decoders -name '*.c'"); **path; path++) {
        const GPtrArray *ids =
            first_groups("\"([a-z0-9-]+)\",\\s*SEVERITY_", file_text(source_path(*path), NULL));
        for (size_t i = 0; i < ids->len; i++, count++) {
            const char *quoted = text_of("`%s`", (const char *)ids->pdata[i]);
            cr_expect(strstr(pages, quoted), "%s of %s is in no page", quoted, *path);
        }
    }
    cr_assert_gt(count, 80);
}

/* As GitHub names the headings of a page. */
static bool has_heading(const char *page, const char *anchor)
{
    const GPtrArray *headings = first_groups("(?m)^#+ (.*)$", file_text(page, NULL));
    g_autoptr(GRegex) marks = g_regex_new("[^\\w -]", 0, 0, NULL);
    for (size_t i = 0; i < headings->len; i++) {
        g_autofree char *words = g_regex_replace(marks, headings->pdata[i], -1, 0, "", 0, NULL);
        if (g_ascii_strcasecmp(g_strdelimit(words, " ", '-'), anchor) == 0) {
            return true;
        }
    }
    return false;
}

Test(manual, has_no_broken_link)
{
    size_t count = 0;
    for (GStrv path = lines_of("find README.md docs -name '*.md'"); **path; path++) {
        const char *page = source_path(*path);
        const char *folder = keep(g_path_get_dirname(page), g_free);
        const GPtrArray *links =
            first_groups("(?:\\]\\(|src=\")([^):\"]+)[)\"]", file_text(page, NULL));
        for (size_t i = 0; i < links->len; i++, count++) {
            g_auto(GStrv) parts = g_strsplit(links->pdata[i], "#", 2);
            const char *target = *parts[0] ? text_of("%s/%s", folder, parts[0]) : page;
            cr_expect(g_file_test(target, G_FILE_TEST_EXISTS) &&
                          (!parts[1] || has_heading(target, parts[1])),
                      "%s links to %s", *path, (const char *)links->pdata[i]);
        }
    }
    cr_assert_gt(count, 30);
}

/* The lines shown must come in this order, each whole. "..." stands for any text. */
static void expect_output(const char *command, const char *output, char **shown)
{
    g_auto(GStrv) lines = g_strsplit(output, "\n", -1);
    char **line = lines;
    for (; *shown; shown++) {
        g_autoptr(GString) glob = g_string_new(*shown + strspn(*shown, " "));
        g_string_replace(glob, "...", "*", 0);
        while (*line && !g_pattern_match_simple(glob->str, g_strstrip(*line))) {
            line++;
        }
        cr_expect(*line, "'%s' does not print '%s', but:\n%s", command, *shown, output);
    }
}

/* Runs each example that begins with "$ panelrig", in an empty folder beside docs/ and app.elf. */
static void run_examples(const char *page)
{
    const GPtrArray *examples = first_groups("(?m)^    \\$ (panelrig .*\n(?:    (?!\\$ ).*\n|\n)*)",
                                             file_text(source_path(page), NULL));
    const char *script = "rm -rf results; ln -sfn \"$1/docs\" docs; ln -sf \"$2.elf\" app.elf";
    const char *programs = keep(g_path_get_dirname(fast_panelrig_path()), g_free);
    assert_status(run_program(WORDS("sh", "-c", script, "sh", SOURCE_FOLDER, TRACED_PROGRAM)),
                  EXIT_PASS);
    cr_expect_gt(examples->len, 0, "%s has no example", page);
    for (size_t i = 0; i < examples->len; i++) {
        g_auto(GStrv) lines = g_regex_split_simple("\n+", g_strchomp(examples->pdata[i]), 0, 0);
        struct ran ran = run_program(
            WORDS("env", text_of("PATH=%s:%s", programs, g_getenv("PATH")), "sh", "-c", lines[0]));
        cr_expect_neq(ran.status, EXIT_BAD_INPUT, "%s: %s", lines[0], ran.err);
        expect_output(lines[0], ran.out, lines + 1);
    }
}

Test(manual, shows_what_its_commands_print)
{
    static const char *const pages[] = {"README.md",        "docs/verdicts.md", "docs/install.md",
                                        "docs/profiles.md", "docs/reports.md",  "docs/lab.md",
                                        "docs/bench.md",    "docs/selftest.md", "docs/trace.md"};
    for (size_t i = 0; i < COUNT_OF(pages); i++) {
        run_examples(pages[i]);
    }
}
