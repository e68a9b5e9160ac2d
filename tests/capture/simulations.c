/* Dumps of whole designs, and dumps that pause. */
#include "host/judge/capture/channel_map.h"
#include "host/judge/capture/text_file.h"
#include "tests/support/command.h"
#include "tests/support/exports.h"

#define PINS "$var wire 1 ! cs $end $var wire 1 \" sck $end "
#define HEADER(more) "$timescale 1 ns $end " PINS more " $enddefinitions $end\n"

static const char *file_of(const char *text)
{
    return scratch_file("capture", text, -1);
}

/* Blocks with the names that every design has, and only then the display's. */
static const char *design_of(int blocks)
{
    g_autoptr(GString) text = g_string_new("$timescale 1 ns $end $scope module tb $end\n");
    for (int i = 0; i < blocks; i++) {
        g_string_append_printf(
            text,
            "$scope module u%d $end $var reg 1 c%d clk $end $var reg 32 d%d data "
            "[31:0] $end $var reg 1 b%d busy $end $var reg 1 n%d net%d $end $upscope $end\n",
            i, i, i, i, i, i);
    }
    g_string_append(text, PINS "$var wire 1 # mosi $end $var wire 64 $ gpio [63:0] $end $upscope "
                               "$end $enddefinitions $end\n");
    g_string_append_printf(text, "#0 1! 0\" 0# b0 $ b101 d%d 0n%d #10 0! #20 1n%d\n", blocks - 1,
                           blocks - 1, blocks - 1);
    return file_of(text->str);
}

static const char *name_of(const char *path, char *choices, enum signal signal)
{
    g_autoptr(GError) error = NULL;
    char *const words[] = {choices, NULL};
    g_autoptr(capture_t) capture = capture_open_for(path, 0, words, &error);
    struct channel_map map;
    bool built = capture && channel_map_build_for(capture, BUS_SPI, LINE(RES), words, &map, &error);
    return text_of("%s", built ? capture->channel_names[map.channel_of[signal]] : error->message);
}

Test(simulations, only_the_wanted_signals_count_towards_the_limit)
{
    const char *path = design_of(MAX_CHANNELS / 2);

    cr_assert_str_eq(name_of(path, NULL, SIGNAL_SCK), "sck");
    cr_assert_str_eq(name_of(path, "dc=!net4095,res=u4000.clk", SIGNAL_RES), "tb.u4000.clk");
    cr_assert_str_eq(name_of(path, "dc=gpio[40]", SIGNAL_DC), "gpio[40]");
    assert_contains(name_of(path, "dc=data[3]", SIGNAL_DC), "more than the limit of 4096 signals");
}

Test(simulations, a_value_of_any_length_is_passed_over)
{
    static const size_t sizes[] = {MAX_LINE_BYTES - 1, MAX_LINE_BYTES, 2 * (size_t)MAX_LINE_BYTES,
                                   1000000};
    for (size_t i = 0; i < COUNT_OF(sizes); i++) {
        g_autofree char *bits = g_strnfill(sizes[i], '1');
        assert_edges(file_of(text_of(
                         HEADER("$var reg 1000000 m ram $end") "#0 1! 0\"\nb%s m\n#9 0!\n", bits)),
                     "0:1 9:0");
    }
}

Test(simulations, a_time_ends_an_open_dumpvars)
{
    assert_edges(file_of(HEADER("") "#0 $dumpvars 1! 0\" #9 0!\n"), "0:1 9:0");
    assert_unreadable(file_of(HEADER("") "#0 $dumpvars 1! 0\"\n"), "truncated");
}

static struct ran check_with_pause(const char *before, const char *pause, const char *after)
{
    g_autoptr(GString) text = g_string_new(HEADER("$var wire 1 # mosi $end $var wire 1 $ dc $end"));
    g_string_append_printf(text, "#0 $dumpvars 1! 0\" 1# 0$ $end %s #1000 0!\n", before);
    for (int bit = 0; bit < 8; bit++) {
        g_string_append_printf(text, "#%d %d# #%d 1\" #%d 0\" %s\n", 2000 + 1000 * bit,
                               0xAE >> (7 - bit) & 1, 2300 + 1000 * bit, 2800 + 1000 * bit,
                               bit == 2 ? pause : "");
    }
    g_string_append_printf(text, "#11000 1! %s\n", after);
    return panelrig("check", file_of(text->str), "--module", "pcog12864p", "--samplerate", "1G");
}

#define OFF " $dumpoff x! x\" x# x$ $end "

Test(simulations, what_was_not_dumped_gives_no_findings_and_no_pass)
{
    struct ran paused = check_with_pause("", "#4810" OFF "#4900 $dumpon 1! 0\" 1# 0$ $end", "");

    assert_status(paused, EXIT_INCONCLUSIVE);
    assert_contains(paused.out, "no level for cs, sck at 0.000004810 s");
    cr_assert(!strstr(paused.out, "Findings"), "%s", paused.out);
    assert_status(check_with_pause(OFF "#500 $dumpon 1! 0\" 1# 0$ $end", "", ""), EXIT_PASS);
    assert_status(check_with_pause("", "", "#12000" OFF "#99000"), EXIT_PASS);
}

static struct ran decode_vector(const char *range, const char *map)
{
    const char *text =
        text_of("$timescale 1 ns $end $var wire 1 ! wr $end $var wire 8 \" db %s $end "
                "$enddefinitions $end #0 1! b10110001 \" #10 0! #20 1!",
                range);
    return panelrig("decode", file_of(text), "--bus", "8080", "--map", map);
}

Test(simulations, an_ascending_vector_is_read_by_its_pins_with_a_word_on_the_other_order)
{
    const char *reversed = "d0=1,d1=2,d2=3,d3=4,d4=5,d5=6,d6=7,d7=8";
    struct ran by_pins = decode_vector("[0:7]", "");
    struct ran by_value = decode_vector("[0:7]", reversed);

    assert_contains(by_pins.out, "write   8D");
    assert_contains(by_pins.err, text_of("--map %s\n", reversed));
    assert_contains(by_value.out, "write   B1");
    cr_assert_str_empty(by_value.err);
    cr_assert_str_empty(decode_vector("[7:0]", "").err);
}
