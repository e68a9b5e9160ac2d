/* The scripts of tests/verdicts, on the whole glass of a MIPI DCS chip. */
#pragma once

#include "tests/controllers/rule_check.h"
#include "tests/verdicts/script.h"

#define DCS_CHIPS "st7735s st7789v ili9341"

/* With nothing played yet. `setting` is KEY=VALUE, or NULL. */
static inline struct script *tft_on(const char *chip, enum bus bus, const char *setting)
{
    struct script *script = script_after(NULL, chip);
    script->bus = bus;
    script = script_like(script, setting);
    script->narrowed.width = script->wave->profile->common.width;
    return script;
}

static inline struct script *tft(const char *chip, const char *words)
{
    return play(tft_on(chip, BUS_8080, NULL), words);
}

static inline struct script *lit_tft(const char *chip, const char *words)
{
    return play(tft(chip, "start on"), words);
}

/* A word for so many bytes of FFh. */
static inline const char *white_bytes(size_t count)
{
    return text_of("=%s", (const char *)keep(g_strnfill(2 * count, 'F'), g_free));
}
