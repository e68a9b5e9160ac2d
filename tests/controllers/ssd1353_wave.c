#include "tests/controllers/ssd1353_wave.h"

void oled_send(struct wave *wave, const uint8_t *bytes, size_t count)
{
    wave_write(wave, false, bytes, 1);
    if (count > 1) {
        wave_write(wave, true, bytes + 1, count - 1);
    }
}

void oled_set_up(struct wave *wave)
{
    SEND(wave, 0xA8, 127);
    SEND(wave, 0xA0, 0x74);
    SEND(wave, 0xA1, 0);
    SEND(wave, 0xA2, 0);
    SEND(wave, 0xA4);
    SEND(wave, 0x25, 0, 0, 159, 131);
    SEND(wave, 0xAF);
}

struct wave *oled_lit_on(enum bus bus, const char *setting)
{
    struct wave *wave = wave_new(OLED, bus, setting);
    wave_reset(wave);
    oled_set_up(wave);
    return wave;
}

struct wave *oled_lit(void)
{
    return oled_lit_on(BUS_8080, NULL);
}

void oled_window(struct wave *wave, int first_column, int first_row, int last_column, int last_row)
{
    SEND(wave, 0x15, first_column, last_column);
    SEND(wave, 0x75, first_row, last_row);
    SEND(wave, 0x5C);
}

void oled_red_dot(struct wave *wave, int column, int row)
{
    oled_window(wave, column, row, column, row);
    DATA(wave, RED);
}

long oled_rgb(const struct result *result, int x, int y)
{
    struct dot dot = picture_get(result->picture, x, y);
    return dot.alpha ? dot.red << 16 | dot.green << 8 | dot.blue : RGB_UNWRITTEN;
}

long oled_rgb_of_levels(unsigned red, unsigned green, unsigned blue)
{
    return level_widened(red, 6) << 16 | level_widened(green, 6) << 8 | level_widened(blue, 6);
}

int oled_count(const struct result *result, long rgb)
{
    int count = 0;
    for (int y = 0; y < result->picture->height; y++) {
        for (int x = 0; x < result->picture->width; x++) {
            count += oled_rgb(result, x, y) == rgb;
        }
    }
    return count;
}

const struct result *oled_clean(const struct wave *wave)
{
    const struct result *result = wave_judge(wave);
    assert_no_findings(result);
    assert_verdict(result, VERDICT_PASS);
    cr_assert_null(result->picture_doubt, "%s", result->picture_doubt);
    return result;
}

const struct result *oled_warned(const struct wave *wave, const char *rule_id)
{
    const struct result *result = wave_judge(wave);
    assert_finding(result, rule_id, SEVERITY_WARNING);
    assert_verdict(result, VERDICT_PASS);
    cr_assert_eq(result->findings.count, 1, "more than %s was found", rule_id);
    return result;
}
