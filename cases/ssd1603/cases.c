/* The SSD1603's commands, each judged by what the next update brings to the glass. */
#include "cases/generic/shared_steps.h"

#define COMMAND(...) send(false, BYTES(__VA_ARGS__))
#define DATA(...) send(true, BYTES(__VA_ARGS__))

static void send(bool dc, const uint8_t *bytes, size_t count)
{
    for (size_t i = 0; i < count; i++) {
        rig_write(dc, &bytes[i], 1);
    }
}

/* The driver updates the whole glass after any area, so it is given one dark byte in a corner. */
static void update(void)
{
    rig_draw_area(pattern_filled(DOT_DARK), (struct area){0, 0, 1, 8});
}

static bool times_busy(const struct module_spec *module)
{
    for (size_t i = 0; i < module->limit_count; i++) {
        if (module->limits[i].measure == MEASURE_BUSY) {
            return true;
        }
    }
    return false;
}

Test(ssd1603, glass_waits, BUS_CASE("RAM and the display modes leave the glass alone until 31h"))
{
    const struct picture *noise = start_with_noise();
    COMMAND(PAGE_ADDRESS(1, 10));
    DATA(0xFF, 0x00, 0xFF, 0x00);
    COMMAND(0xA5, 0xA7);

    assert_shows(noise);
}

Test(ssd1603, refresh_time,
     RIG_CASE("BUSY rises for an update, and falls again", .probes = LINE(BUSY),
              .applies = times_busy))
{
    rig_start();
    rig_draw_frame(pattern_checkerboard(8));

    const struct timing *busy = rig_timing(rig_capture(), MEASURE_BUSY);

    cr_assert(busy->count > 0, "BUSY never rose and fell");
    cr_assert(busy->verdict != VERDICT_FAIL, "the refresh time is outside its limit");
}

Test(ssd1603, reverse_and_roll,
     BUS_CASE("A7h inverts, and the start line and the offset roll the picture",
              .applies = shows_all_lines))
{
    const struct picture *noise = pattern_noise(2);
    int rows_up = 5 + (case_setting("upright_reversed") ? -9 : 9);
    rig_start();
    COMMAND(0xA7, 0x40 | 5, 0xD3, 9);
    rig_draw_frame(noise);

    assert_shows(pattern_inverted(pattern_rolled(noise, 0, rows_up)));
}

Test(ssd1603, vertical_and_flipped,
     BUS_CASE("With ADh 01h data runs down a column, and the other COM direction turns it over"))
{
    struct picture *written = pattern_filled(DOT_DARK);
    picture_set(written, 20, 8, DOT_LIT);
    picture_set(written, 20, 17, DOT_LIT);
    rig_start();
    COMMAND(0xAD, 0x01, PAGE_ADDRESS(1, 20));
    DATA(0x01, 0x02);
    COMMAND(0xAD, 0x00, case_setting("upright_reversed") ? 0xC0 : 0xC8);
    update();

    assert_shows(pattern_flipped(written));
}

Test(ssd1603, partial_update,
     BUS_CASE("A8h and D3h confine an update to some rows", .applies = shows_all_lines))
{
    struct area rows = {0, 16, rig_module()->width, 8};
    int first_com = case_setting("upright_reversed") ? 64 - rows.y - rows.height : rows.y;
    rig_start();
    COMMAND(0xA5, 0xA8, rows.height, 0xD3, 64 - first_com, 0xAA, 0x08);
    update();

    const struct picture *glass = rig_capture()->result->picture;

    for (int y = 0; y < glass->height; y++) {
        bool inside = y >= rows.y && y < rows.y + rows.height;
        cr_assert_eq(picture_get(glass, 0, y).red != 0, inside, "row %d is wrong", y);
    }
}

Test(ssd1603, housekeeping,
     BUS_CASE("After E2h, the lock and the supply switches, the chip still updates"))
{
    const struct picture *noise = pattern_noise(3);
    rig_start();
    rig_allow_warning("fixed-bits");
    COMMAND(0xFD, 0x16, 0xFD, 0x12, 0xA9, 0x00, 0xFE, 0x00);
    COMMAND(0xA3, 0x18, 0xF6, 0x40, 0x2C, 0x2A, 0xF6, 0x00, 0xA3, 0x00, 0xAB, 0x00);
    COMMAND(0xE2, 0xA8, rig_module()->height, 0x32, 0x32, 0xA0 | case_setting("upright_mirrored"),
            case_setting("upright_reversed") ? 0xC8 : 0xC0);
    rig_draw_frame(noise);

    assert_shows(noise);
}
