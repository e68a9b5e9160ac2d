/* sigrok's view of captures from the bench: through our decoders, and through its stock ones. */
#include "tests/support/command.h"
#include "tests/support/wave.h"

#define DATA_BUS ":d0=d0:d1=d1:d2=d2:d3=d3:d4=d4:d5=d5:d6=d6:d7=d7"
#define ON_SPI ":cs=cs:dc=dc:res=res:sck=sck:mosi=mosi"
#define ON_8080 ":cs=cs:dc=dc:res=res:wr=wr:rd=rd" DATA_BUS
#define ON_6800 ":cs=cs:dc=dc:res=res:e=e:rw=rw" DATA_BUS

static struct ran sigrok_labels(const char *capture, const char *decoder, const char *row)
{
    g_autofree char *folder = g_path_get_dirname(panelrig_path());
    g_autofree char *id = g_strndup(decoder, strcspn(decoder, ":"));
    struct ran ran = run_program(
        WORDS("env", text_of("SIGROKDECODE_DIR=%s/../share/panelrig/pulseview", folder),
              "sigrok-cli", "-i", capture, "-P", decoder, "-A", text_of("%s=%s", id, row)));
    cr_assert(ran.status == 0 && !*ran.err, "exit %d: %.2000s", ran.status, ran.err);
    return ran;
}

/* Each match on a line of its own, as `replacement` puts it. */
static const char *rewritten(const char *text, const char *pattern, const char *replacement)
{
    g_autoptr(GRegex) regex = g_regex_new(pattern, G_REGEX_RAW | G_REGEX_MULTILINE, 0, NULL);
    g_autoptr(GMatchInfo) match = NULL;
    g_autoptr(GString) lines = g_string_new(NULL);
    for (g_regex_match(regex, text, 0, &match); g_match_info_matches(match);
         g_match_info_next(match, NULL)) {
        g_autofree char *line = g_match_info_expand_references(match, replacement, NULL);
        g_string_append_printf(lines, "%s\n", line);
    }
    return text_of("%s", lines->str);
}

/* The labels are the commands that `decode` lists, and the stock decoder gives the same bytes. */
static void assert_sigrok_agrees(const char *module, const char *bus, const char *decoder)
{
    struct ran ran = panelrig("run", module, "--bus", bus, "--case", "reset/init", "--json");
    assert_status(ran, EXIT_PASS);
    json_object *cases = json_object_object_get(json_of(ran.out), "cases");
    const char *capture = json_text(json_object_array_get_idx(cases, 0), "capture");

    const char *labels = rewritten(sigrok_labels(capture, decoder, "commands").out,
                                   "^\\w+-1: (..) ([^:\n]*):?(.*)$", "\\1\\3 \\2");
    const char *calls =
        rewritten(panelrig("decode", capture, "--module", module).out, "\\[(.*)\\]$", "\\1");
    json_object *checked =
        json_of(panelrig("check", capture, "--module", module, "--cross-check", "--json").out);

    cr_assert_gt(strlen(calls), 50);
    cr_assert_str_eq(labels, calls, "labels:\n%.1500s\ncalls:\n%.1500s", labels, calls);
    json_object *second = json_object_object_get(checked, "cross_check");
    cr_assert(json_integer(second, "agrees"), "%s", json_text(checked, "reasons"));
    cr_assert_geq(json_integer(second, "bytes"),
                  json_integer(checked, "writes") + json_integer(checked, "reads"));
}

Test(pulseview, st7565p)
{
    assert_sigrok_agrees("pcog12864p", "6800", "st7565p" ON_6800);
}

Test(pulseview, ssd1353)
{
    assert_sigrok_agrees("bl160128a", "8080", "ssd1353" ON_8080);
}

Test(pulseview, t6963c)
{
    assert_sigrok_agrees("htm240128a", "8080", "t6963c" ON_8080);
}

Test(pulseview, ssd1603)
{
    assert_sigrok_agrees("g1206zdtrnfg", "spi", "ssd1603" ON_SPI);
}

Test(pulseview, hd66766)
{
    assert_sigrok_agrees("tm128160-main", "8080", "hd66766" ON_8080);
}

Test(pulseview, ssd1301)
{
    assert_sigrok_agrees("tm128160-sub", "i2c", "ssd1301:res=res:scl=scl:sda=sda");
}

Test(pulseview, ssd1306)
{
    assert_sigrok_agrees("ssd1306-128x32", "i2c", "ssd1306:res=res:scl=scl:sda=sda");
}

Test(pulseview, ili9341_on_three_wires)
{
    assert_sigrok_agrees("ili9341-240x320", "spi3", "ili9341:cs=cs:res=res:sck=sck:mosi=mosi");
}

Test(pulseview, sh1106)
{
    assert_sigrok_agrees("sh1106-128x64", "8080", "sh1106" ON_8080);
}

Test(pulseview, bytes_are_labelled_and_faulty_commands_marked)
{
    struct wave *wave = wave_new("pcog12864p", BUS_SPI, NULL);
    wave_write(wave, false, BYTES(0x81, 0x2D, 0x81));
    wave_write(wave, true, BYTES(0x55));
    const char *capture = wave_save(wave, "faulty.sr");
    const char *decoder = "st7565p:dc=dc:sck=sck:mosi=mosi";

    cr_assert_str_eq(rewritten(sigrok_labels(capture, decoder, "bytes").out, ": (.*)", "\\1"),
                     "opcode 81\nparameter 2D\nopcode 81\ndata 55\n");
    assert_contains(sigrok_labels(capture, decoder, "warning").out, "(incomplete)");
}

Test(cross_check, a_disagreement_is_no_pass)
{
    struct wave *wave = wave_new("pcog12864p", BUS_8080, NULL);
    wave_write(wave, false, BYTES(0xA2, 0xAE));
    wave_set_at(wave, wave->strobe_end_ns, DATA_LINES, false);
    const char *capture = wave_save(wave, "no-hold.sr");

    struct ran ran = panelrig("check", capture, "--module", "pcog12864p", "--decision", "simple",
                              "--cross-check");

    assert_status(panelrig("check", capture, "--module", "pcog12864p", "--decision", "simple"),
                  EXIT_PASS);
    assert_status(ran, EXIT_INCONCLUSIVE);
    assert_contains(
        ran.out,
        "after 1 equal bytes, sigrok's parallel decoder reads 00h where panelrig reads AEh");
}

Test(cross_check, a_capture_that_starts_inside_a_byte_is_no_disagreement)
{
    struct wave *wave = wave_new("pcog12864p", BUS_SPI, NULL);
    wave->start_levels &= ~LINE(CS);
    wave_spi_bits(wave, 0xFF, 3);
    wave_write(wave, false, BYTES(0xAE, 0xA2));

    struct ran ran =
        panelrig("check", wave_save(wave, "late.sr"), "--module", "pcog12864p", "--cross-check");

    assert_contains(ran.out, "spi decoder agrees on all 2 bytes");
}
