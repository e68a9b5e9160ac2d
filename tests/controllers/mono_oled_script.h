/* The scripts of tests/verdicts, on the whole glass of an SSD1306 or an SH1106. */
#pragma once

#include "tests/controllers/page_checks.h"
#include "tests/verdicts/script.h"

/* With nothing played yet. `setting` is KEY=VALUE, or NULL. */
static inline struct script *oled_script(const char *chip, enum bus bus, const char *setting)
{
    struct script *script = script_after(NULL, chip);
    script->bus = bus;
    script = script_like(script, setting);
    script->narrowed.width = 128;
    return script;
}

static inline struct script *lit_oled(const char *chip, const char *words)
{
    return play(play(oled_script(chip, BUS_SPI, NULL), "start on"), words);
}

static inline const struct result *judged(const struct script *script)
{
    return wave_judge(script->wave);
}

/* A word for so many data bytes of one value. */
static inline const char *bytes_of(int count, int value)
{
    g_autoptr(GString) word = g_string_new("=");
    for (int i = 0; i < count; i++) {
        g_string_append_printf(word, "%02X", value);
    }
    return text_of("%s", word->str);
}

/* The lit dots, row by row, as "x,y x,y". */
static inline const char *lit_dots(const struct result *result)
{
    g_autoptr(GString) dots = g_string_new(NULL);
    for (int y = 0; y < result->picture->height; y++) {
        for (int x = 0; x < result->picture->width; x++) {
            if (picture_get(result->picture, x, y).red &&
                picture_get(result->picture, x, y).alpha) {
                g_string_append_printf(dots, "%s%d,%d", dots->len ? " " : "", x, y);
            }
        }
    }
    return text_of("%s", dots->str);
}
