/* Which channel carries which signal, and which bus they make. */
#include "host/judge/capture/channel_names.h"
#include "tests/support/command.h"
#include "tests/support/exports.h"

static void assert_names(enum bus bus, const char *signal, const char *const *names)
{
    for (; *names; names++) {
        struct name_match match = channel_name_match(*names, bus, true);
        const char *found = match.score == NO_MATCH ? "none" : signal_name(match.signal);
        cr_expect_str_eq(found, signal, "'%s' is taken for %s", *names, found);
    }
}

Test(channels, the_usual_names_are_known_in_any_case_and_with_any_mark)
{
    assert_names(BUS_SPI, "dc",
                 WORDS("A0", "RS", "D/C", "C/D", "D/C#", "dc", "DCX", "A0/RS", "LCD_DC"));
    assert_names(BUS_SPI, "cs",
                 WORDS("/CS1", "CS#", "CE", "nCS", "CSB", "cs_n", "~CS", "!SS", "chip select",
                       "D3 (CS)", "CS1B"));
    assert_names(BUS_SPI, "sck",
                 WORDS("SCLK", "CLK", "SCL", "spi1_sck", "D0/SCLK", "bench.dut.sck_o"));
    assert_names(BUS_SPI, "mosi", WORDS("SI", "SDIN", "SDA", "DIN", "MOSI"));
    assert_names(BUS_SPI, "res", WORDS("RST", "/RES", "RES#", "nRESET", "rst_n", "RESX"));
    assert_names(BUS_8080, "d0", WORDS("DB0", "D0", "db[0]", "Data 0", "lcd_d[0]"));
    assert_names(BUS_8080, "wr", WORDS("wr_n", "/WR", "WR#", "WRX", "WR(R/W)", "R/W"));
    assert_names(BUS_6800, "e", WORDS("E", "EN", "RD", "E/RD#"));
    assert_names(BUS_I2C, "scl", WORDS("SCL", "i2c_scl"));
}

Test(channels, other_names_are_left_alone)
{
    assert_names(BUS_SPI, "none",
                 WORDS("Channel 0", "D0", "MISO", "CS2", "flash_cs", "SD CS", "sys_clk", "", "/"));
    assert_names(BUS_8080, "none", WORDS("D8", "D10", "DIO 0", "SCK"));
}

static const char *bus_of(const char *names)
{
    g_auto(GStrv) each = g_strsplit(names, ",", -1);
    g_autoptr(GString) text = g_string_new(text_of("Time[s],%s\n0.0", names));
    for (char **name = each; *name; name++) {
        g_string_append(text, ",1");
    }
    const char *path = scratch_file("capture", text->str, -1);
    return json_text(json_of(panelrig("check", path, "--module", "pcog12864p", "--json").out),
                     "bus");
}

Test(channels, the_bus_follows_from_the_names)
{
    cr_expect_str_eq(bus_of("SCL,SDA,A0"), "spi");
    cr_expect_str_eq(bus_of("/WR,A0,D0,D1,D2,D3,D4,D5,D6,D7"), "8080");
    cr_expect_str_eq(bus_of("E,R/W,RS,D0,D1,D2,D3,D4,D5,D6,D7"), "6800");
    cr_expect_str_eq(bus_of("WR,RD,CS,D0"), "8080");
    cr_expect_str_eq(bus_of("D0,D1,D2,D3,D4,D5,D6,D7"), "spi");
}

Test(channels, two_channels_of_one_name_need_a_choice)
{
    const char *path = scratch_file("capture", "Time[s],CS,SCK,CS\n0.0,1,0,1\n", -1);

    assert_refused(panelrig("decode", path, "--bus", "spi"),
                   "channels 0 'CS' and 2 'CS' could both be cs");
    assert_status(panelrig("decode", path, "--bus", "spi", "--map", "cs=2"), EXIT_INCONCLUSIVE);
}

static void assert_suggestion(enum bus bus, const char *suggestion)
{
    struct wave *wave = wave_new("pcog12864p", bus, NULL);
    wave->setup.probed &= ~LINE(RD);
    wave_set(wave, LINE(RES), false, 10000);
    wave_set(wave, LINE(RES), true, 10000);
    wave_write(wave, false, BYTES(0x2F, 0xAF, 0xB0, 0x10, 0x00));
    wave_write(wave, true, BYTES(0xFF, 0x00, 0xFF, 0x55));
    struct recording recording = recording_of(wave, 10000000);
    const char *folder = export_recording(&recording, EXPORT_SALEAE_1);

    struct ran ran = panelrig("check", folder, "--module", "pcog12864p", "--bus", bus_name(bus));

    assert_status(ran, EXIT_INCONCLUSIVE);
    assert_contains(ran.err, "2 edges, starts high");
    assert_contains(ran.err, "always high");
    assert_contains(ran.err, text_of("--map %s\n", suggestion));
    assert_status(panelrig("check", folder, "--module", "pcog12864p", "--map", suggestion),
                  EXIT_PASS);
}

Test(channels, without_names_their_activity_suggests_a_map)
{
    assert_suggestion(BUS_SPI, "cs=0,dc=1,res=2,sck=3,mosi=4");
    assert_suggestion(BUS_8080, "d0=0,d1=1,d2=2,d3=3,d4=4,d5=5,d6=6,d7=7,cs=8,dc=9,res=10,wr=11");
}
