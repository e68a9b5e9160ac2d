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

Test(manual, has_no_broken_link)
{
    size_t count = 0;
    for (GStrv path = lines_of("find README.md docs -name '*.md'"); **path; path++) {
        g_autofree char *folder = g_path_get_dirname(source_path(*path));
        const GPtrArray *targets =
            first_groups("\\]\\(([^):#]+)[#)]", file_text(source_path(*path), NULL));
        for (size_t i = 0; i < targets->len; i++, count++) {
            const char *target = text_of("%s/%s", folder, (const char *)targets->pdata[i]);
            cr_expect(g_file_test(target, G_FILE_TEST_EXISTS), "%s links to %s", *path, target);
        }
    }
    cr_assert_gt(count, 30);
}
