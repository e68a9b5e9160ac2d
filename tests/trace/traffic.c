/* `trace` on each way to drive a bus: the picture of a sound program, and the line of a fault. */
#include "tests/trace/program.h"

static json_object *finding(json_object *document, const char *rule)
{
    return json_find(document, "findings", "rule", rule);
}

static json_object *timing(json_object *document, const char *symbol)
{
    return json_find(document, "timing", "symbol", symbol);
}

Test(trace, a_sound_program_passes_however_it_sends)
{
    static const char *const ways[][2] = {
        {"dma", "dma"}, {"own-cs", "fifo"}, {"pio", "pio"}, {"by-hand", "by-hand"}};
    for (size_t i = 0; i < COUNT_OF(ways); i++) {
        json_object *document = traced(EXIT_PASS, ways[i][0], ON_LCD, "--expect", drawn_picture());

        cr_assert_eq(json_integer(document, "writes"), 8 + 8 * (3 + 128));
        cr_assert(json_integer(document, "emulated"));
        assert_stack(timing(document, "tR"), ways[i][1], "queue");
    }
}

Test(trace, names_the_store_that_overtook_a_queued_byte_and_the_one_that_queued_it)
{
    static const char *const ways[] = {"dma", "pio"};
    for (size_t i = 0; i < COUNT_OF(ways); i++) {
        json_object *document = traced(EXIT_FAIL, text_of("%s hasty-dc", ways[i]), ON_LCD);

        assert_contains(first_reason(document), "command B0h was taken as data: D/C rose");
        assert_stack(finding(document, "dc-overtakes-fifo"), "hasty-dc", "draw", "main");
        assert_lines(finding(document, "dc-overtakes-fifo"), "start_stack",
                     WORDS(ways[i], "queue", "draw"));
    }
}

Test(trace, opens_with_the_cause_and_its_line_and_can_store_the_run)
{
    struct ran ran = panelrig("trace", program("elf", "hasty-cs"), ON_LCD, "--results", "results");

    assert_status(ran, EXIT_FAIL);
    cr_assert(
        g_regex_match_simple("^app.elf: fail: cs-overtakes-fifo: .*\n  at lcd_data "
                             "\\(lcd.c:\\d+\\), from lcd_page .*, from main \\(main.c:\\d+\\)\n",
                             ran.out, 0, 0),
        "%s", ran.out);
    cr_assert_str_eq(stored("SELECT emulated || verdict FROM runs"), "1fail");
}

Test(trace, a_waiver_covers_what_only_the_emulator_sees)
{
    const char *waivers = scratch_file("waivers.yaml",
                                       "- {rule: dc-overtakes-fifo, reason: known}\n"
                                       "- {rule: column-overrun, reason: known}\n",
                                       -1);

    traced(EXIT_PASS, "hasty-dc", ON_LCD, "--waivers", waivers);
}

Test(trace, follows_the_second_core)
{
    json_object *document = traced(EXIT_FAIL, "core1 bad-command", ON_LCD);

    assert_stack(finding(document, "forbidden-opcode"), "fifo", "bad-command", "second-core");
    cr_assert_str_eq(json_text(json_object_object_get(document, "program"), "output"),
                     "core 1 says 7\r\n");
}

Test(trace, follows_i2c_with_dma)
{
    json_object *sound = traced(EXIT_PASS, "i2c", ON_OLED);
    json_object *fast = traced(EXIT_FAIL, "i2c fast", ON_OLED);

    cr_assert_eq(json_integer(sound, "frame_count"), 1);
    cr_assert_str_eq(json_text(json_object_object_get(sound, "program"), "ending"),
                     "the program had ended");
    assert_stack(timing(fast, "tHD;STA"), "i2c");
}

Test(trace, a_timing_has_both_of_its_edges)
{
    json_object *high = timing(traced(EXIT_FAIL, "by-hand fast", ON_LCD), "tSHW");

    assert_stack(high, "clock-falls");
    assert_lines(high, "start_stack", WORDS("by-hand"));
    cr_assert_null(json_text(high, "unsure"));
}

Test(trace, a_failure_that_a_cache_miss_could_cure_is_unsure)
{
    json_object *in_ram = timing(traced(EXIT_FAIL, "short-in-ram", ON_LCD), "tRW");
    json_object *in_flash = timing(traced(EXIT_INCONCLUSIVE, "short-in-flash", ON_LCD), "tRW");

    assert_stack(in_ram, "short-in-ram");
    cr_assert_null(json_text(in_ram, "unsure"));
    assert_stack(in_flash, "short-in-flash");
    assert_contains(json_text(in_flash, "unsure"), "cache misses");
}

Test(trace, stops_by_itself_or_when_told)
{
    json_object *late = traced(EXIT_PASS, "late", ON_LCD);
    json_object *cut = traced(EXIT_INCONCLUSIVE, "late", ON_LCD, "--for", "5.5");
    json_object *endless = traced(EXIT_PASS, "dma repaint", ON_LCD);

    cr_assert_float_eq(json_number(timing(late, "tR"), "at_s"), 6.001, 0.001);
    assert_contains(first_reason(cut), "no picture after 5.5 s");
    assert_contains(json_text(json_object_object_get(endless, "program"), "ending"), "repainting");
}

Test(trace, suggests_a_wiring)
{
    struct ran by_hand = panelrig("trace", program("elf", "by-hand"), "--for", "0.02");
    json_object *i2c = traced(EXIT_INCONCLUSIVE, "i2c", "--module", "tm128160-sub");

    assert_status(by_hand, EXIT_INCONCLUSIVE);
    assert_contains(by_hand.out, "GPIO 18  SIO    16896 edges");
    assert_contains(by_hand.out, "--bus spi --pins cs=17,dc=20,res=21,sck=18,mosi=19\n");
    cr_assert_str_eq(json_text(i2c, "suggested_pins"), "res=21,sda=4,scl=5");
}

Test(trace, a_uf2_takes_its_lines_from_the_elf_of_the_same_build_alone)
{
    const char *uf2 = program("uf2", "hasty-cs");
    program("elf", "another build");
    struct ran bare = panelrig("trace", uf2, ON_LCD, "--for", "0.02");
    program("elf", "hasty-cs");
    struct ran with_lines = panelrig("trace", uf2, ON_LCD, "--for", "0.02");

    assert_status(bare, EXIT_FAIL);
    assert_contains(bare.out, ".\n  at 0x1000");
    assert_contains(with_lines.out, ".\n  at lcd_data (lcd.c:");
}
