/* Each rule of the ST7735S, ST7789V and ILI9341, from both sides. */
#include "tests/controllers/mipi_dcs_script.h"

struct two_sides {
    const char *chips;
    const char *sound;
    const char *faulty;
    const char *rule;
    enum severity severity;
};

static void expect_sides(const struct two_sides *rows, size_t count, const char *first)
{
    for (const struct two_sides *row = rows; row < rows + count; row++) {
        FOR_EACH_SCRIPT (each, row->chips) {
            struct script *sound = play(tft(each->panel->controller, first), row->sound);
            struct script *faulty = play(tft(each->panel->controller, first), row->faulty);
            const struct finding *finding =
                findings_find(&wave_judge(faulty->wave)->findings, row->rule);
            const struct finding *lesser =
                findings_find(&wave_judge(sound->wave)->findings, row->rule);
            expect_that(faulty, finding && finding->rule->severity == row->severity);
            expect_that(sound, !lesser || lesser->rule->severity < row->severity);
        }
    }
}

Test(mipi_dcs_rules, waits)
{
    static const struct two_sides rows[] = {
        {DCS_CHIPS, "01 +5 13", "01 +4 13", "too-soon-after-reset", SEVERITY_ERROR},
        {DCS_CHIPS, "11 +5 29", "11 +4 29", "too-soon-after-sleep", SEVERITY_ERROR},
        {DCS_CHIPS, "11 +120 11 29", "11 +120 10 +4 28", "too-soon-after-sleep", SEVERITY_ERROR},
        {DCS_CHIPS, "11 +120 10", "11 +119 10", "short-wait"},
        {"st7735s", "11 +120 29", "11 +119 29", "short-wait"},
        {"st7735s st7789v", "01 +120 11", "01 +119 11", "short-wait"},
        {"st7789v", "11 +120 01 +5 11", "01 +5 11", "short-wait"},
        {"ili9341", "01 +5 11", "11 +120 01 +119 11", "short-wait"},
        {"st7735s ili9341", "11 +120 10 +120 11", "11 +120 10 +119 11", "short-wait"},
    };
    expect_sides(rows, COUNT_OF(rows), "reset");
}

static struct script *after_reset_pin(bool pulsed, int64_t wait_us, const char *words)
{
    struct script *script = tft_on("st7789v", BUS_SPI, NULL);
    script->wave->start_levels &= pulsed ? ~0U : ~LINE(RES);
    wave_set(script->wave, LINE(RES), false, 20000);
    wave_set(script->wave, LINE(RES), true, 1000 * wait_us);
    return play(script, words);
}

Test(mipi_dcs_rules, the_wait_after_the_reset_pin)
{
    expect_answer(after_reset_pin(true, 5000, "13"), VERDICT_PASS, NULL);
    expect_answer(after_reset_pin(true, 4900, "13"), VERDICT_FAIL, "too-soon-after-reset");
    expect_answer(after_reset_pin(true, 10, "01 +120 13"), VERDICT_FAIL, "too-soon-after-reset");
    expect_answer(after_reset_pin(false, 10, "01 +120 13"), VERDICT_PASS, "too-soon-after-reset");
    expect_answer(after_reset_pin(false, 10, "13"), VERDICT_FAIL, "too-soon-after-reset");
    expect_answer(after_reset_pin(true, 119000, "11"), VERDICT_PASS, "short-wait");
    assert_no_findings(wave_judge(after_reset_pin(true, 120000, "11")->wave));
}

Test(mipi_dcs_rules, the_supply_goes_off_120_ms_after_sleep)
{
    static const char *const endings[] = {"10 +120", "10 +119", ""};
    for (size_t i = 0; i < COUNT_OF(endings); i++) {
        struct wave *wave = lit_tft("ili9341", endings[i])->wave;
        wave_set(wave, LINE(VDD_EN), false, 1000);
        assert_finding_if(wave, i > 0, "power-off-awake", SEVERITY_WARNING);
    }
}

Test(mipi_dcs_rules, commands_windows_and_formats)
{
    const char *square = "2A:00000003 2B:00000003 2C";
    const struct two_sides rows[] = {
        {"ili9341", "F7:20", "EF:038002", "unknown-opcode"},
        {"ili9341", "B6:08822700", "B6:088227 13", "missing-parameter"},
        {DCS_CHIPS, "2A:0000 13", "2A 00", "missing-parameter", SEVERITY_ERROR},
        {DCS_CHIPS, "26:01", "26:0101", "stray-data"},
        {"ili9341", "B8:0000", "B8:000000", "stray-data"},
        {DCS_CHIPS, text_of("13 %s", white_bytes(32)), text_of("13 %s", white_bytes(33)),
         "data-without-write", SEVERITY_ERROR},
        {"st7735s", "2C =F800", "2C 3C =F800", "data-without-write", SEVERITY_ERROR},
        {"st7789v", "DF:5A690201", "FE:2900", "nvm-command"},
        {"ili9341", "3A:56", "3A:53", "depth-undefined", SEVERITY_ERROR},
        {"st7735s", "3A:53", "3A:57", "depth-undefined", SEVERITY_ERROR},
        {DCS_CHIPS, "2C =FFFF 00", "2C =FFFFFF 00", "partial-pixel"},
        {DCS_CHIPS, "2A:00010001 2C =FFFF", "2A:00010000 2C =FFFF", "window-reversed",
         SEVERITY_ERROR},
        {"st7735s", "2A:0001007F 2C =FFFF", "2A:00010080 2C =FFFF", "window-beyond-ram"},
        {"ili9341", "36:28 2A:0001013F 2B:000100EF 2C =FFFF", "36:28 2B:000100F0 2C =FFFF",
         "window-beyond-ram"},
        {"ili9341", text_of("%s %s 00", square, white_bytes(20)),
         text_of("%s %s 00", square, white_bytes(18)), "window-too-large"},
        {"ili9341", text_of("%s %s 00", square, white_bytes(32)),
         text_of("%s %s 00", square, white_bytes(48)), "pixel-format"},
        {"ili9341", text_of("reset 11 +5 29 %s %s 3A:55", square, white_bytes(32)),
         text_of("reset 11 +5 29 %s %s", square, white_bytes(32)), "pixel-format", SEVERITY_ERROR},
        {"ili9341", "2A:00000001 2C 3C", "2C 2A:00000001 3C", "continue-without-start"},
        {"st7789v", "33:000000F00050 37:0001", "33:000000F00000", "scroll-area"},
        {"st7789v", "33:000000F00000", "33:000000F00000 37:0001", "scroll-area", SEVERITY_ERROR},
        {"st7735s", "33:000000A20000 37:0001", "33:000000800000 37:0001", "scroll-area"},
        {"ili9341", "37:013F", "37:0140", "scroll-start"},
        {"ili9341", "picture", "36:40 picture", "colour-order"},
        {"st7789v", "picture", "20 picture", "inversion"},
    };
    expect_sides(rows, COUNT_OF(rows), "start on");
}

Test(mipi_dcs_rules, the_start_up_of_another_family_fails)
{
    expect_answer(tft("st7789v", "reset AE A8 3F D3 A1 13"), VERDICT_PASS, NULL);
    expect_answer(tft("st7789v", "reset AE A8 3F D3 A1 AF 13"), VERDICT_FAIL, "another controller");
}

Test(mipi_dcs_rules, a_picture_beside_the_glass_is_no_pass)
{
#define TWO_CORNERS(first, last) \
    "36:C0 2A:00000000 2B:" first first " 2C =FFFF 2A:00EF00EF 2B:" last last " 2C =FFFF"
    assert_no_findings(wave_judge(lit_tft("st7789v", TWO_CORNERS("0050", "013F"))->wave));
    struct script *script = lit_tft("st7789v", TWO_CORNERS("0000", "00EF"));
    assert_contains(assert_finding(expect_answer(script, VERDICT_INCONCLUSIVE, "offset"),
                                   "missing-offset", SEVERITY_WARNING)
                        ->message,
                    "80 rows");
}

Test(mipi_dcs_rules, parallel_reads_are_compared)
{
    for (uint8_t wrong = 0; wrong <= 0x10; wrong += 0x10) {
        struct wave *wave = lit_tft("ili9341", "0A")->wave;
        wave_read(wave, true, BYTES(0x00, 0x9C ^ wrong));
        assert_finding_if(wave, wrong, "read-mismatch", SEVERITY_WARNING);

        wave = lit_tft("ili9341", "2C =F81F 2E")->wave;
        wave_read(wave, true, BYTES(0x00, 0xF8, wrong, 0xFC));
        assert_finding_if(wave, wrong, "read-mismatch", SEVERITY_WARNING);

        wave = lit_tft("ili9341", wrong ? "13" : "04")->wave;
        wave_read(wave, true, BYTES(0x00));
        assert_finding_if(wave, wrong, "read-without-command", SEVERITY_WARNING);
    }
}

Test(mipi_dcs_rules, ram_is_read_more_slowly_than_a_register)
{
    static const struct {
        const char *command;
        int64_t strobe_ns;
        int64_t gap_ns;
        const char *fails;
    } rows[] = {
        {"04", 100, 100}, {"2E", 370, 100}, {"2E", 340, 200, "trdlfm"}, {"2E", 370, 70, "trcfm"}};
    for (size_t i = 0; i < COUNT_OF(rows); i++) {
        struct script *script = lit_tft("ili9341", rows[i].command);
        script->wave->shape.strobe_ns = rows[i].strobe_ns;
        script->wave->shape.gap_ns = rows[i].gap_ns;
        wave_read(script->wave, true, BYTES(0, 0, 0, 0));
        expect_answer(script, rows[i].fails ? VERDICT_FAIL : VERDICT_PASS, rows[i].fails);
    }
}

/* With a dummy clock, D/C low, and what would be a software reset on the data line. */
Test(mipi_dcs_rules, the_clocks_of_a_serial_answer_are_no_writes)
{
    static const enum bus buses[] = {BUS_SPI, BUS_SPI3};
    for (size_t i = 0; i < 2 * COUNT_OF(buses); i++) {
        bool reads = i % 2;
        struct script *script = play(tft_on("st7789v", buses[i / 2], NULL), "start on");
        wave_set(script->wave, LINE(CS), false, 1000);
        wave_byte(script->wave, TRANSFER_WRITE, false, reads ? 0x04 : 0x00);
        wave_byte(script->wave, TRANSFER_WRITE, false, 0x01);
        wave_spi_bits(script->wave, 0, 5);
        wave_set(script->wave, LINE(CS), true, 1000);
        expect_answer(play(script, "picture"), reads ? VERDICT_PASS : VERDICT_FAIL,
                      reads ? NULL : "partial-byte");
    }
}

Test(mipi_dcs_rules, with_no_cs_an_answer_ends_by_its_length)
{
    struct script *script = tft_on("st7789v", BUS_SPI, "cs_pin=false");
    expect_answer(play(script, "start 0A 01 on picture"), VERDICT_PASS, NULL);
}

Test(mipi_dcs_rules, a_fast_clock_fails_and_points_to_waivers)
{
    struct script *script = tft_on("ili9341", BUS_SPI, NULL);
    script->wave->shape.strobe_ns = script->wave->shape.gap_ns = script->wave->shape.data_setup_ns =
        40;
    expect_answer(play(script, "start on picture"), VERDICT_FAIL, "see --waivers");
}

Test(spi3, finds_its_bytes_in_a_capture_that_starts_inside_one)
{
    struct script *script = tft_on("st7789v", BUS_SPI3, NULL);
    script->wave->start_levels &= ~LINE(CS);
    wave_spi_bits(script->wave, 0xFF, 8);

    const struct result *result = expect_answer(play(script, "picture"), VERDICT_PASS, NULL);

    cr_assert_eq(result->writes, 11 + 2 * 8 * SCRIPT_COLUMNS);
}
