#include "host/bench/live/placeholders.h"

#include <string.h>

#include "host/base/text.h"

static const char *const names[PLACE_COUNT + 1] = {
    [PLACE_FILE] = "{file}",       [PLACE_FOLDER] = "{folder}",   [PLACE_RATE] = "{rate}",
    [PLACE_SAMPLES] = "{samples}", [PLACE_SECONDS] = "{seconds}", [PLACE_CHANNELS] = "{channels}",
    [PLACE_MARK] = "{mark}"};

/* The placeholder that the text begins with, or PLACE_COUNT. */
static enum placeholder placeholder_at(const char *text)
{
    int place = 0;
    while (place < PLACE_COUNT && !g_str_has_prefix(text, names[place])) {
        place++;
    }
    return (enum placeholder)place;
}

bool placeholders_find(const char *word, unsigned *used, GError **error)
{
    for (const char *brace = strchr(word, '{'); brace; brace = strchr(brace + 1, '{')) {
        enum placeholder place = placeholder_at(brace);
        if (place != PLACE_COUNT) {
            *used |= 1U << place;
        } else if (brace[1] == '{') {
            brace++;
        } else {
            g_autofree char *typed = g_strndup(brace, strcspn(brace, "}") + 1);
            g_autofree char *mend = suggest_name(typed, names);
            return input_error(error, "unknown placeholder '%s' (write {{ for a brace); %s", typed,
                               mend);
        }
    }
    return true;
}

char *placeholders_fill(const char *word, const char *const values[PLACE_COUNT])
{
    GString *filled = g_string_new(NULL);
    while (*word) {
        enum placeholder place = placeholder_at(word);
        if (place == PLACE_COUNT) {
            g_string_append_c(filled, *word);
            word += g_str_has_prefix(word, "{{") ? 2 : 1;
        } else {
            g_string_append(filled, values[place]);
            word += strlen(names[place]);
        }
    }
    return g_string_free(filled, false);
}
