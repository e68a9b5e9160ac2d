/* CSV files with buses, units and remarks in them. */
#include "tests/support/command.h"
#include "tests/support/exports.h"

#define EDGES "0:1 140:0 300:2"

static const char *file_of(const char *text)
{
    static int count;
    return scratch_file(text_of("table-%d", count++), text, -1);
}

Test(tables, units_may_stand_in_the_cells_or_in_a_row)
{
    static const char *const texts[] = {
        "Time,CS,SCK\n0 ns,1,0\n140 ns,0,0\n300 ns,0,1\n",
        "Time;CS;SCK\n0 s;1;0\n140ns;0;0\n0,300 \xC2\xB5s;0;1\n",
        "Time [s],CS,SCK\n0.000 us,1,0\n0.140 us,0,0\n0.300 us,0,1\n",
        "Time,CS,SCK\n(us),,\n0.000,1,0\n0.140,0,0\n0.300,0,1\n",
        "Time\tCS\tSCK\nns\t-\t-\n0\t1\t0\n140\t0\t0\n300\t0\t1\n",
        "Time [ns],CS,SCK\n(relative),(level),(level)\n0,1,0\n140,0,0\n300,0,1\n",
        "CS,SCK,t\n,,[ns]\n1,0,0\n0,0,140\n0,1,300\n"};
    for (size_t i = 0; i < COUNT_OF(texts); i++) {
        assert_edges(file_of(texts[i]), EDGES);
    }
    assert_unreadable(file_of("Time,CS,SCK\n0 ns,1,0\n140 V,0,0\n"), "'140 V' is no time");
    assert_unreadable(file_of("Time,CS,SCK\n(ticks),,\n0.0,1,0\n0.5,0,0\n"), "no unit");
}

Test(tables, a_column_of_remarks_or_an_empty_one_is_no_channel)
{
    static const char *const texts[] = {
        "Time[ns],CS,SCK,Remarks\n0,1,0,\n140,0,0,page select, at last\n300,0,1\n",
        "Time[ns],CS,Why,SCK\n0,1,,0\n140,0,\"a, b\",0\n300,0,1,1\n",
        "Note,Time[ns],CS,SCK\nstart,0,1,0\n,140,0,0\n,300,0,1\n",
        "Time[ns],CS,,Spare,SCK\n0,1,,,0\n140,0,,,0\n300,0,,,1\n",
        "Time[ns],CS,SCK\n0,1,0\n140,0,0,no heading\n300,0,1\n",
        "Time[ns],VDD,CS,SCK\n0,3.28,1,0\n140,3.31,0,0\n300,3.29,0,1\n"};
    for (size_t i = 0; i < COUNT_OF(texts); i++) {
        assert_edges(file_of(texts[i]), EDGES);
    }
    assert_contains(panelrig("decode", file_of(texts[0]), "--bus", "spi").err,
                    "passed over: 'Remarks'");
}

Test(tables, a_channel_with_spoilt_cells_is_not_taken_for_remarks)
{
    assert_unreadable(file_of("Time[ns],CS,RES\n0,1,#N/A\n140,0,0\n300,0,1\n"), "under 'RES'");
    assert_unreadable(file_of("Time[ns],RES,CS\n0,1,1\n140,,0\n300,,1\n400,,0\n"), "under 'RES'");
    assert_unreadable(file_of("Time[ns],CS,RES,Remarks\n0,1,1,\n140,0,1,\n300,0"), "truncated");
    assert_unreadable(file_of("Time[ns],CS,RES\n0.0,1,1\n140.0,0,1,1\n"), "damaged");
}

Test(tables, a_bus_may_be_one_column_in_any_base)
{
    static const char *const cases[][3] = {
        {"DB", "h10", "hB1"}, {"LCD bus", "0x10", "0xb1"},       {"Port", "10h", "B1h"},
        {"Data", "10", "B1"}, {"D[7:0]", "16", "177"},           {"D7-D0", "1.6E+01", "1.77E+02"},
        {"P", "$10", "$B1"},  {"Bus", "b00010000", "b10110001"}, {"DB", "00010000", "10110001"}};
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        assert_edges(file_of(text_of("Time[ns],%s,WR\n0,%s,0\n50,%s,1\n", cases[i][0], cases[i][1],
                                     cases[i][2])),
                     "0:10 50:1B1");
    }
    assert_unreadable(file_of("Time[ns],D3-D0,WR\n0,15,0\n50,16,1\n"), "'16' under 'D'");
}

Test(tables, the_first_letter_of_a_bus_may_come_late)
{
    g_autoptr(GString) text = g_string_new("Time[ns],DB,WR\n");
    for (int row = 0; row < 500; row++) {
        g_string_append_printf(text, "%d,%s,0\n", 10 * row, row < 499 ? "10" : "B1");
    }
    assert_edges(file_of(text->str), "0:10 4990:B1");
}

#define MSO5000                                                \
    "Time(s),CH1,D7-D0,D15-D8,t0 = -1e-08s, tInc = 2.5e-09,\n" \
    "-1.000000E-08,0.000000E+00,2.900000E+01,0.000000E+00,,\n"

Test(tables, rigol_packs_its_channels_and_states_its_period)
{
    const char *newer = file_of(MSO5000 "-7.500000E-09,1.000000E+00,2.900000E+01,1.280000E+02,,\n");
    const char *older = file_of("X,CH1,D15-D8,Start,Increment,\r\nSequence,Volt,,-2.000000e-04,"
                                "1.000000e-07\r\n0,3.28e+00,0x1D,\r\n1,3.30e+00,0x00,\r\n");

    assert_edges(newer, "0:1D 2.5:801D");
    assert_edges(older, "0:1D 100:0");
    cr_assert_str_eq(open_capture(newer, 0)->channel_names[15], "D15");
    cr_assert_str_eq(open_capture(older, 0)->channel_names[0], "D8");
    cr_assert_eq(open_capture(newer, 0)->sample_period_ps, 2500);
    cr_assert_eq(open_capture(older, 0)->origin_ps, -200 * PS_PER_US);
    assert_unreadable(file_of(MSO5000 "-5.000000E-09,0,2.900000E+01,0,,\n"), "rows are missing");
    assert_unreadable(file_of("X,CH1,Start,Increment,\nSequence,Volt,0,1e-7\n0,3.3,\n"),
                      "export the digital samples");
}

/* Quotes keep a row from the quick loop, so the two ways of reading must agree. */
Test(tables, rows_read_the_same_quickly_and_slowly)
{
    static const char *const times[] = {"%.9f", "%.15f", "%.9g", "%.8E"};
    for (uint32_t seed = 0; seed < 8; seed++) {
        g_autoptr(GRand) random = g_rand_new_with_seed(seed);
        g_autoptr(GString) plain = g_string_new("Time[s],a,b,c,d,e,f\n");
        g_autoptr(GString) quoted = g_string_new(plain->str);
        for (int row = 0, sample = -20000; row < 4000;
             row++, sample += g_rand_int_range(random, 1, 20)) {
            size_t start = plain->len;
            g_string_append_printf(plain, times[seed % 4], sample / 24e6);
            for (int column = 0; column < 6; column++) {
                int level = g_rand_int_range(random, 0, 201) / 100;
                g_string_append_printf(plain, seed & 4 ? ", %c" : ",%c", "01X"[level]);
            }
            g_string_append_printf(quoted, "%s\"\"\n", plain->str + start);
            g_string_append(plain, seed & 1 ? "\r\n" : "\n");
        }
        const char *slowly = edges_text(file_of(quoted->str), 0);
        cr_assert_gt(strlen(slowly), 20000, "%s", slowly);
        assert_edges(file_of(plain->str), slowly);
    }
}
