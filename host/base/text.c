#include "host/base/text.h"

#include <math.h>
#include <stdio.h>
#include <string.h>

#define MAX_RATE_HZ 1e12
#define MAX_TYPOS 2
#define MAX_NAME_LENGTH 63

bool parse_number(const char *text, double *value)
{
    char *end = NULL;
    *value = g_ascii_strtod(text, &end);
    return end != text && *end == '\0' && isfinite(*value);
}

bool parse_flag(const char *text, bool *value)
{
    static const char *const words[] = {"false", "true", "no", "yes", "off", "on"};
    for (size_t i = 0; i < COUNT_OF(words); i++) {
        if (g_ascii_strcasecmp(text, words[i]) == 0) {
            *value = i % 2;
            return true;
        }
    }
    return false;
}

/* A small m is mega too, as it is to sigrok: no analyzer samples in millihertz. */
bool parse_rate_hz(const char *text, uint64_t *rate_hz)
{
    static const char prefixes[] = "kmg";
    char *rest = NULL;
    double rate = g_ascii_strtod(text, &rest);
    rest += strspn(rest, " ");
    const char *prefix = *rest ? strchr(prefixes, g_ascii_tolower(*rest)) : NULL;
    if (prefix) {
        rate *= pow(1000, (double)(prefix - prefixes + 1));
        rest++;
    }
    bool unit_known = !*rest || !g_ascii_strcasecmp(rest, "Hz") || !g_ascii_strcasecmp(rest, "S/s");
    if (!unit_known || !(rate >= 1 && rate <= MAX_RATE_HZ)) {
        return false;
    }
    *rate_hz = (uint64_t)llround(rate);
    return true;
}

static size_t edit_distance(const char *a, const char *b)
{
    size_t b_length = strnlen(b, MAX_NAME_LENGTH);
    size_t row[MAX_NAME_LENGTH + 1] = {0};
    for (size_t j = 0; j <= b_length; j++) {
        row[j] = j;
    }
    for (; *a; a++) {
        size_t diagonal = row[0]++;
        for (size_t j = 1; j <= b_length; j++) {
            size_t replaced = diagonal + (g_ascii_tolower(*a) != g_ascii_tolower(b[j - 1]));
            diagonal = row[j];
            row[j] = MIN(replaced, MIN(row[j], row[j - 1]) + 1);
        }
    }
    return row[b_length];
}

char *suggest_name(const char *typed, const char *const *names)
{
    const char *closest = NULL;
    size_t closest_distance = MIN(MAX_TYPOS, strlen(typed) / 3) + 1;
    for (const char *const *name = names; *name; name++) {
        size_t distance = edit_distance(typed, *name);
        if (distance < closest_distance) {
            closest = *name;
            closest_distance = distance;
        }
    }
    if (closest) {
        return g_strdup_printf("did you mean '%s'?", closest);
    }
    g_autofree char *list = g_strjoinv(", ", (char **)names);
    return g_strdup_printf("use one of: %s", list);
}

char *printable_text(const char *text)
{
    char *result = g_utf8_make_valid(text, -1);
    for (char *c = result; *c; c++) {
        *c = g_ascii_iscntrl(*c) ? ' ' : *c;
    }
    return result;
}

void print_line(const char *format, ...)
{
    FORMAT_ARGUMENTS(line, format);
    g_autofree char *safe = printable_text(line);
    puts(safe);
}

#define SAFE_IN_A_SHELL G_CSET_a_2_z G_CSET_A_2_Z G_CSET_DIGITS "+,-./:=_"

void command_add_word(GString *command, const char *word)
{
    bool plain = *word && !word[strspn(word, SAFE_IN_A_SHELL)];
    g_autofree char *quoted = plain ? g_strdup(word) : g_shell_quote(word);
    g_string_append_printf(command, "%s%s", command->len ? " " : "", quoted);
}

void command_add_option(GString *command, const char *option, const char *value)
{
    if (value) {
        command_add_word(command, option);
        command_add_word(command, value);
    }
}
