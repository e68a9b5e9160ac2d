#include "decoders/analysis/result.h"

#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

void notes_add(struct notes *notes, const char *format, ...)
{
    notes->items = reallocate(notes->items, (notes->count + 1) * sizeof *notes->items);
    struct note *note = &notes->items[notes->count++];
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(note->text, sizeof note->text, format, arguments);
    va_end(arguments);
}

void notes_prepend(struct notes *notes, const char *text)
{
    notes_add(notes, "%s", text);
    struct note added = notes->items[notes->count - 1];
    memmove(notes->items + 1, notes->items, (notes->count - 1) * sizeof added);
    notes->items[0] = added;
}

void result_add_doubt(struct result *result, const char *doubt)
{
    notes_add(&result->reasons, "%s", doubt);
    if (result->verdict == VERDICT_PASS) {
        result->verdict = VERDICT_INCONCLUSIVE;
    }
}

const struct timing *result_timing(const struct result *result, const char *symbol)
{
    for (size_t i = 0; i < result->module->limit_count; i++) {
        if (strcmp(result->timings[i].limit->symbol, symbol) == 0) {
            return &result->timings[i];
        }
    }
    return NULL;
}

const char *picture_state_name(enum picture_state state)
{
    static const char *const names[] = {"not-compared", "matches", "wrong", "unverified"};
    return names[state];
}

void result_free(struct result *result)
{
    if (!result) {
        return;
    }
    free(result->reasons.items);
    free(result->unjudged.items);
    free(result->remarks.items);
    free(result->causes.items);
    free(result->waived.items);
    free(result->timings);
    findings_clear(&result->findings);
    frames_clear(&result->frames);
    picture_free(result->picture);
    free(result);
}
