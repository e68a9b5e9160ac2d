/* CSV and VCD as they come from spreadsheets, Windows and simulators. */
#include "host/judge/capture/text_file.h"
#include "tests/support/command.h"
#include "tests/support/exports.h"

#define EDGES "0:1 140:0 300:2"
#define PLAIN_CSV "Time[s], CS, SCK\n0.000000000, 1, 0\n0.000000140, 0, 0\n0.000000300, 0, 1\n"
#define VCD_HEADER \
    "$timescale 1 ns $end $var wire 1 ! cs $end $var wire 1 # sck $end\n$enddefinitions $end\n"
#define PLAIN_VCD VCD_HEADER "#0 1! 0#\n#140 0!\n#300 1#\n"

static const char *file_of(const char *text)
{
    return scratch_file("capture", text, -1);
}

static const char *replaced(const char *text, const char *from, const char *to)
{
    g_autoptr(GString) string = g_string_new(text);
    g_string_replace(string, from, to, 0);
    return text_of("%s", string->str);
}

Test(text_formats, encoding_line_ends_and_letter_case_change_nothing)
{
    static const char *const texts[] = {PLAIN_CSV, PLAIN_VCD};
    static const char *const encodings[] = {"UTF-8", "UTF-16LE", "UTF-16BE", "UTF-32LE"};
    static const char *const line_ends[] = {"\n", "\r\n", "\r", " \r\r\n"};
    for (size_t i = 0; i < COUNT_OF(texts) * COUNT_OF(encodings) * COUNT_OF(line_ends); i++) {
        g_autofree char *text =
            g_ascii_strup(replaced(texts[i % 2], "\n", line_ends[i / 2 % 4]), -1);
        gsize size = 0;
        g_autofree char *bytes = g_convert(text_of("\xEF\xBB\xBF%s", text), -1, encodings[i / 8],
                                           "UTF-8", NULL, &size, NULL);

        assert_edges(scratch_file("capture", bytes, (gssize)size), EDGES);
    }
}

Test(text_formats, a_csv_may_have_been_through_a_spreadsheet)
{
    static const char *const texts[] = {
        "Time[s];CS;SCK\n0;1;0\n0,00000014;0;0\n0,0000003;0;1",
        "My board, day 2;;\n;;\nTime[s];CS;SCK\n0;1;0\n;;\n1,4E-07;0;0\n3E-07;0;1\n;;\n",
        "sep=,\n\"Time[s]\",CS,SCK\n0,\"1\",0\n\"0,00000014\",0,0\n\"0,0000003\",0,1\n",
        "Time[s]\tCS\tSCK\t\n0\t1\t0\t\n0.00000014\t0\t0\t\n0.0000003\t0\t1\t\n",
        ",Time [ns],CS,SCK\n0,0,1.0,0\n1,140,0.0,0\n2,300,FALSE,TRUE\n",
        "CS,SCK,Time (\xB5s)\n1,0,0\n0,0,0.14\n0,1,0.3\n",
        "; Sample rate: 50 MHz\nTime(s), CS, SCK\n0,1,0\n1,4e-07,0,0\n3e-07,0,1\n",
        "0.000000000, 1, 0\n0.000000140, 0, 0\n0.000000300, 0, 1\n",
        "Time[s], Data[Hex]\n0.000000000, 0x01\n0.000000140, 0x00\n0.000000300, 0x02\n",
    };
    for (size_t i = 0; i < COUNT_OF(texts); i++) {
        assert_edges(scratch_file(text_of("%zu", i), texts[i], -1), EDGES);
    }
}

Test(text_formats, sample_numbers_need_a_rate)
{
    static const char *const texts[] = {"Sample, CS, SCK\n0, 1, 0\n7, 0, 0\n15, 0, 1\n",
                                        "0, 1, 0\n1, 1, 0\n7, 0, 0\n15, 0, 1\n"};
    for (size_t i = 0; i < COUNT_OF(texts); i++) {
        assert_unreadable(file_of(texts[i]), "--samplerate");
        cr_assert_str_eq(edges_text(file_of(texts[i]), 50000000), EDGES);
    }
}

Test(text_formats, what_is_damaged_or_ambiguous_is_refused_with_its_line)
{
    static const char *const cases[][2] = {
        {PLAIN_CSV "0.000000400, 1", "capture:5: truncated"},
        {PLAIN_CSV "0.000000400, 1, ", "capture:5: truncated"},
        {PLAIN_CSV "0.000000200, 1, 0\n", "capture:5: the time goes backwards"},
        {PLAIN_CSV "3.0E-07, 1, 0\n", "the same time"},
        {PLAIN_CSV "0.000000400, 1, 3.3\n", "'3.3' under 'SCK' is not 0 or 1"},
        {PLAIN_CSV "0.000000400, 2, 0\n", "'2' under 'CS'"},
        {PLAIN_CSV "#N/A, 1, 0\n", "capture:5: '#N/A' is no time"},
        {"Time[s],CS,SCK\n#N/A,1,0\n0.1,0,0\n", "capture:2: '#N/A' is no time"},
        {"; Channels (3/8): A, B, C\n; Samplerate: 1 MHz\nlogic,logic\n0,1\n", "names 3 channels"},
        {PLAIN_CSV PLAIN_CSV, "capture:5: 'Time[s]' is no time"},
        {PLAIN_CSV "1000000, 0, 1\n", "limit of 1000000 s"},
        {"Time,CS,SCK\n0,1,0\n140,0,0\n", "no unit"},
        {"Time[s],CS,SCK\r\n", "no samples"},
        {"#WaveForms\n#Samples: 3\nTime (s),A,B\n0,1,0\n1e-6,1,1\n", "only 2 of the samples"},
        {"\xEF\xBB\xBFID,Time[s],SPI\n1,0.001,AE\n", "decoder's table"},
        {"Time [s],Packet ID,MOSI,MISO\n0.001,0,0x01,0x00\n", "decoder's table"},
        {"name,type,start_time,duration,mosi\n\"SPI\",\"result\",0.1,0.1,0x01\n",
         "decoder's table"},
        {PLAIN_VCD "#40", "capture:6: the time goes backwards"},
        {PLAIN_VCD "#400 1", "capture:6: truncated"},
        {PLAIN_VCD "#400 b10", "truncated"},
        {PLAIN_VCD "#", "truncated"},
        {PLAIN_VCD "$comment cut", "truncated"},
        {VCD_HEADER "$dumpvars 1!", "truncated"},
        {PLAIN_VCD PLAIN_VCD, "a second capture"},
        {"$timescale 1 ns $end $var wire 1 ! cs $end", "truncated before $enddefinitions"},
        {"$var wire 1 ! cs $end $enddefinitions $end #0 1!", "$timescale"},
        {VCD_HEADER, "no samples"},
    };
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        assert_unreadable(file_of(cases[i][0]), cases[i][1]);
    }
    assert_unreadable(scratch_file("capture", PLAIN_CSV "\0\0\0", sizeof PLAIN_CSV + 2), "no text");
}

static const char *csv_of_width(int channels)
{
    g_autofree char *levels = g_strnfill((gsize)channels, '0');
    return file_of(text_of("0.0%s\n", replaced(levels, "0", ",0")));
}

Test(text_formats, lines_and_channels_have_limits)
{
    g_autofree char *longest = g_strnfill(MAX_LINE_BYTES, '#');

    assert_edges(file_of(text_of("%s%s\n", PLAIN_CSV, longest)), EDGES);
    assert_unreadable(file_of(text_of("%s#%s\n", PLAIN_CSV, longest)), "limit of 65536 bytes");
    assert_edges(csv_of_width(64), "0:0");
    assert_unreadable(csv_of_width(65), "limit of 64 channels");
}

Test(text_formats, a_vcd_is_read_by_words_whatever_its_identifiers)
{
    assert_edges(file_of("$timescale\n10\nps\n$end $var wire 1 $ a $end $var reg 1 #1 b $end $var "
                         "real 64 r v $end "
                         "$enddefinitions $end $dumpvars 1$ 0#1 r1.5 r $end #14000 $comment #9 1$ "
                         "$end 0$ #30000 1#1"),
                 EDGES);
    assert_edges(file_of(VCD_HEADER "#3100000250\n1!\n0#\n#3100000390\n0!\n#3100000550\n1#"),
                 EDGES);
}

Test(text_formats, ten_seconds_in_picoseconds_are_only_their_edges)
{
    assert_edges(file_of(replaced(VCD_HEADER "#0 1! 0# #1 0! #10000000000000 1#", "1 ns", "1ps")),
                 "0:1 0.001:0 10000000000:2");
}

/* A write of AEh by a bench whose own clock and reset are in the dump too. */
static struct ran simulate(const char *command, const char *during_strobe)
{
    return panelrig(
        command,
        file_of(text_of(
            "$timescale 1ns $end $scope module bench $end $var reg 1 c clk $end $var reg 1 r rst_n "
            "$end\n"
            "$var wire 1 w lcd_wr_n $end $scope module dut $end $var wire 1 w lcd_wr_n $end\n"
            "$var reg 8 i data [7:0] $end $var wire 8 d lcd_d [7:0] $end $var reg 1 a lcd_a0 $end\n"
            "$var reg 1 s lcd_cs_n $end $var reg 1 R lcd_rst_n $end $upscope $end $upscope $end "
            "$enddefinitions $end\n"
            "$dumpvars 0c 0r xw xa xs 1R bx i bz d $end #10 1w 1s 0a b0 d #1000 0s bx d #2000 0w\n"
            "#2500 %s #3000 1w #3030 bx d #4000 1s bz d\n",
            during_strobe)),
        "--module", "pcog12864p", "--json");
}

Test(text_formats, a_simulation_has_vectors_and_unknown_levels)
{
    json_object *checked = json_of(simulate("check", "b10101110 d").out);

    cr_assert_eq(json_integer(json_of(simulate("decode", "b10101110 d").out), "byte"), 0xAE);
    cr_assert_eq(json_integer(json_of(simulate("decode", "b11 d").out), "byte"), 0x03);
    cr_assert_str_eq(json_text(checked, "verdict"), "pass");
    cr_assert_eq(json_number(json_find(checked, "timing", "symbol", "tDS8"), "worst_ns"), 500);
    cr_assert_eq(json_number(json_find(checked, "timing", "symbol", "tDH8"), "worst_ns"), 30);
}

Test(text_formats, an_unknown_level_that_matters_is_no_pass_and_no_fail)
{
    struct ran latched = simulate("check", "b1010111x d");
    struct ran strobe = simulate("check", "b10101110 d xw");

    assert_status(latched, EXIT_INCONCLUSIVE);
    assert_contains(latched.out, "no level for d0 at 0.000003000 s");
    assert_status(strobe, EXIT_INCONCLUSIVE);
    assert_contains(strobe.out, "no level for wr");
}

Test(text_formats, a_logic_2_export_without_its_last_row_is_no_pass)
{
    struct wave *wave = wave_new("pcog12864p", BUS_SPI, NULL);
    wave_write(wave, false, BYTES(0xAE));
    struct recording recording = recording_of(wave, 24000000);
    gsize size = 0;
    const char *whole = file_text(export_recording(&recording, EXPORT_LOGIC_2_CSV), &size);
    const char *last_row = g_strrstr_len(whole, (gssize)size - 1, "\n") + 1;

    struct ran ran = panelrig("check", scratch_file("cut", whole, last_row - whole), "--module",
                              "pcog12864p", "--samplerate", "24M");

    assert_status(ran, EXIT_INCONCLUSIVE);
    assert_contains(ran.out, "seems truncated");
    assert_status(
        panelrig("check", file_of(whole), "--module", "pcog12864p", "--samplerate", "24M"),
        EXIT_PASS);
}
