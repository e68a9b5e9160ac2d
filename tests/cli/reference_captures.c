/* Captures of drivers that were written elsewhere, against the answers recorded beside them. */
#include "tests/support/command.h"

#include <isa-l/crc.h>

struct listed {
    GByteArray *written;
    size_t dc_high;
};

static struct listed list_writes(struct ran ran)
{
    assert_status(ran, EXIT_PASS);
    struct listed listed = {keep(g_byte_array_new(), (GDestroyNotify)g_byte_array_unref)};
    json_tokener *tokener = json_tokener_new();
    const char *end = ran.out + strlen(ran.out);
    for (const char *line = ran.out; line < end;) {
        const char *line_end = memchr(line, '\n', (size_t)(end - line));
        g_autoptr(json_object) item = json_tokener_parse_ex(tokener, line, (int)(line_end - line));
        if (g_strcmp0(json_text(item, "op"), "write") == 0) {
            g_byte_array_append(listed.written, &(uint8_t){json_integer(item, "byte")}, 1);
            listed.dc_high += (size_t)json_integer(item, "dc");
        }
        line = line_end + 1;
    }
    json_tokener_free(tokener);
    return listed;
}

/* Returns the output of `check`. */
static json_object *assert_recorded_answers(const char *name, const char *setting)
{
    const char *capture = reference_capture(text_of("%s.sr", name));
    json_object *known = json_of(file_text(reference_capture(text_of("%s.json", name)), NULL));
    const char *module = json_text(known, "module");

    struct listed listed =
        list_writes(panelrig("decode", capture, "--module", module, "--set", setting, "--json"));
    json_object *checked =
        json_of(panelrig("check", capture, "--module", module, "--set", setting, "--expect",
                         reference_capture(text_of("%s.png", name)), "--json")
                    .out);

    cr_assert_eq(listed.written->len, json_integer(known, "writes"));
    cr_assert_eq(listed.dc_high, (size_t)json_integer(known, "dc_high"));
    cr_assert_eq(crc32_gzip_refl(0, listed.written->data, listed.written->len),
                 json_integer(known, "bytes_crc32"));
    cr_assert_str_eq(json_text(checked, "bus"), json_text(known, "bus"));
    cr_assert_str_eq(json_text(checked, "verdict"), json_text(known, "verdict"));
    cr_assert_str_eq(json_text(json_object_object_get(checked, "picture"), "state"), "matches");
    json_object_object_foreach(json_object_object_get(known, "worst_ns"), symbol, worst)
    {
        double found_ns = json_number(json_find(checked, "timing", "symbol", symbol), "worst_ns");
        cr_expect_eq(found_ns, json_object_get_double(worst), "%s is %g", symbol, found_ns);
    }
    return checked;
}

Test(reference_captures, u8g2_on_spi_passes_with_a_warning_about_its_bias)
{
    json_object *checked = assert_recorded_answers("u8g2-st7565-spi", "vdd=3.0");

    assert_contains(json_object_get_string(json_object_object_get(checked, "findings")), "1\\/7");
}

Test(reference_captures, u8g2_on_a_fast_8080_bus_fails_on_its_write_strobe)
{
    json_object *checked = assert_recorded_answers("u8g2-st7565-8080-fast", "vdd=3.0");

    cr_assert_str_eq(json_text(json_find(checked, "timing", "verdict", "fail"), "symbol"), "tCCLW");
}

Test(reference_captures, u8g2_on_a_t6963c_passes_with_warnings_about_its_pace)
{
    json_object *checked = assert_recorded_answers("u8g2-t6963c-8080", "font_width=8");

    cr_assert(json_find(checked, "findings", "rule", "status-not-read"));
    assert_contains(json_text(json_find(checked, "findings", "rule", "sent-too-soon"), "message"),
                    "4.56 us");
}

/* The CRC-32 is that of the bytes which sigrok-cli 0.7.2 lists; it needs seconds for each file. */
static void assert_real_recording(const char *name, const char *bus, size_t count, uint32_t crc)
{
    struct listed listed =
        list_writes(panelrig("decode", reference_capture(name), "--bus", bus, "--json"));

    cr_assert_eq(listed.written->len, count, "%u bytes", listed.written->len);
    cr_assert_eq(crc32_gzip_refl(0, listed.written->data, listed.written->len), crc);
}

Test(reference_captures, real_recordings_give_the_bytes_that_sigrok_gives)
{
    assert_real_recording("ssd1306-spi.sr", "spi", 86856, 0x3136E59B);
    assert_real_recording("ssd1306-i2c.sr", "i2c", 96958, 0xDCB146B7);
    assert_real_recording("st7735.sr", "spi", 32868, 0x8B6AC90A);
}

Test(reference_captures, real_displays_show_their_pictures)
{
    static const char *const rows[][2] = {{"ssd1306-spi", "ssd1306-128x64"},
                                          {"ssd1306-i2c", "sh1106-128x64"},
                                          {"st7735", "st7735s-128x160"}};
    for (size_t i = 0; i < COUNT_OF(rows); i++) {
        struct ran ran = fast_panelrig("check", reference_capture(text_of("%s.sr", rows[i][0])),
                                       "--module", rows[i][1], "--expect",
                                       reference_capture(text_of("%s.png", rows[i][0])), "--json");

        json_object *checked = json_of(ran.out);
        cr_expect_str_eq(json_text(json_object_object_get(checked, "picture"), "state"), "matches");
        cr_expect(!json_find(checked, "findings", "severity", "error"), "%s", rows[i][0]);
    }
}
