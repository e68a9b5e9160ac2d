#include "host/jobs/lot/names.h"

static bool is_blank(gunichar character)
{
    return g_unichar_isspace(character) || g_unichar_type(character) == G_UNICODE_FORMAT;
}

char *name_trimmed(const char *text)
{
    g_autofree char *valid = g_utf8_make_valid(text, -1);
    const char *start = NULL;
    const char *end = NULL;
    for (const char *c = valid; *c; c = g_utf8_next_char(c)) {
        if (!is_blank(g_utf8_get_char(c))) {
            start = start ? start : c;
            end = g_utf8_next_char(c);
        }
    }
    return start ? g_strndup(start, (size_t)(end - start)) : g_strdup("");
}

char *name_key(const char *text)
{
    g_autofree char *valid = g_utf8_make_valid(text, -1);
    g_autofree char *normal = g_utf8_normalize(valid, -1, G_NORMALIZE_NFKC);
    g_autofree char *folded = g_utf8_casefold(normal, -1);
    GString *key = g_string_new(NULL);
    for (const char *c = folded; *c; c = g_utf8_next_char(c)) {
        if (!is_blank(g_utf8_get_char(c))) {
            g_string_append_unichar(key, g_utf8_get_char(c));
        }
    }
    return g_string_free(key, false);
}

static bool check_text(const char *what, const char *text, long most, GError **error)
{
    g_autofree char *trimmed = name_trimmed(text);
    bool printable = g_utf8_validate(text, -1, NULL);
    for (const char *c = trimmed; *c; c = g_utf8_next_char(c)) {
        printable &= !g_unichar_iscntrl(g_utf8_get_char(c));
    }
    return (printable && *trimmed && g_utf8_strlen(trimmed, -1) <= most) ||
           input_error(error, "%s must be 1 to %ld printable characters, on one line", what, most);
}

bool name_check(const char *what, const char *text, GError **error)
{
    return text ? check_text(what, text, MAX_NAME_CHARACTERS, error)
                : input_error(error, "%s is missing", what);
}

bool remark_check(const char *what, const char *text, GError **error)
{
    return !text || check_text(what, text, MAX_REMARK_CHARACTERS, error);
}
