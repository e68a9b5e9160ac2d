#include "reports/page/page.h"

#include <string.h>

#include "cmake/embedded.h"

extern const struct embedded_file page_assets[];

static const char *asset(const char *name)
{
    const struct embedded_file *file = page_assets;
    while (file->name && strcmp(file->name, name) != 0) {
        file++;
    }
    g_assert(file->name);
    return file->text;
}

/* Each file comes once, after those that it imports. */
static void append_file(GString *text, GHashTable *included, const char *name)
{
    if (!g_hash_table_add(included, g_strdup(name))) {
        return;
    }
    g_autoptr(GRegex) import =
        g_regex_new("^@?import [^;]*/([^/']+)';\n", G_REGEX_MULTILINE, 0, NULL);
    g_auto(GStrv) parts = g_regex_split(import, asset(name), 0); /* code, name, code, ... */
    size_t count = g_strv_length(parts);
    for (size_t i = 1; i < count; i += 2) {
        append_file(text, included, parts[i]);
    }
    for (size_t i = 0; i < count; i += 2) {
        g_string_append(text, parts[i]);
    }
}

static char *joined(const char *name)
{
    g_autoptr(GHashTable) included = g_hash_table_new_full(g_str_hash, g_str_equal, g_free, NULL);
    GString *text = g_string_new(NULL);
    append_file(text, included, name);
    return g_string_free(text, false);
}

/* Without a '<', no text in the data can end its element or open a comment. */
static char *inert_json(json_object *data)
{
    g_auto(GStrv) parts =
        g_strsplit(json_object_to_json_string_ext(data, JSON_C_TO_STRING_NOSLASHESCAPE), "<", -1);
    return g_strjoinv("\\u003c", parts);
}

static gboolean fill_slot(const GMatchInfo *match, GString *page, void *slots)
{
    g_autofree char *name = g_match_info_fetch(match, 1);
    g_string_append(page, g_hash_table_lookup(slots, name));
    return false;
}

char *page_render(const struct page *page)
{
    g_autoptr(GHashTable) slots = g_hash_table_new_full(g_str_hash, g_str_equal, NULL, g_free);
    g_autofree char *title = g_utf8_make_valid(page->title, -1);
    g_hash_table_insert(slots, "title", g_markup_escape_text(title, -1));
    g_hash_table_insert(slots, "markup", g_strdup(asset(page->markup)));
    g_autofree char *style = page->style ? joined(page->style) : NULL;
    g_hash_table_insert(slots, "style", g_strconcat(asset("base.css"), style, NULL));
    g_hash_table_insert(slots, "script", joined(page->script));
    g_hash_table_insert(slots, "data", inert_json(page->data));

    /* In one pass, so that a user's text which looks like a slot stays as it is. */
    g_autoptr(GRegex) slot = g_regex_new("{{(\\w+)}}", 0, 0, NULL);
    return g_regex_replace_eval(slot, asset("page.html"), -1, 0, 0, fill_slot, slots, NULL);
}
