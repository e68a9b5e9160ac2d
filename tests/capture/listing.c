/* What `decode` says of clocks that make no byte, and of a capture without transfers. */
#include "tests/support/command.h"
#include "tests/support/i2c_wave.h"

static void send_word(struct wave *wave, unsigned word, int bit_count)
{
    wave_set(wave, LINE(CS), false, 1000);
    while (bit_count-- > 0) {
        wave_spi_bits(wave, (uint8_t)(word >> bit_count << 7), 1);
    }
    wave_set(wave, LINE(CS), true, 1000);
}

static struct ran decode(const struct wave *wave)
{
    return panelrig("decode", wave_save(wave, "capture"), "--bus", bus_name(wave->setup.bus));
}

Test(listing, partial_and_over_long_words_are_listed_in_their_places)
{
    struct wave *wave = wave_new("pcog12864p", BUS_SPI, NULL);
    send_word(wave, 0xB1, 8);
    send_word(wave, 0x09, 5);
    send_word(wave, 0x2A2, 10);
    send_word(wave, 0x10043, 20);
    wave_set(wave, LINE(CS), false, 1000);
    wave_spi_bits(wave, 0, 3);

    struct ran ran = decode(wave);
    struct ran json = panelrig("decode", scratch_path("capture"), "--bus", "spi", "--json");

    assert_status(ran, EXIT_PASS);
    cr_assert(
        g_regex_match_simple("write   B1.*\n.*partial 5 bits: 01001\n.*write   A8.*\n.*long    10 "
                             "bits: 1010100010.*\n.*10.*\n.*04.*\n.*partial 4 bits: 0011\n$",
                             ran.out, 0, 0),
        "%s", ran.out);
    assert_contains(ran.err, "ends with 3 clocks");
    assert_contains(json.out, "\"op\": \"long\", \"byte\": null, \"dc\": null, \"ack\": null, "
                              "\"bits\": 10, \"value\": 674}");
}

Test(listing, a_partial_byte_on_i2c_is_listed)
{
    struct wave *wave = wave_new("tm128160-sub", BUS_I2C, NULL);
    wave_i2c_start(wave);
    wave_i2c_byte(wave, 0x78, true);
    for (int bit = 0; bit < 3; bit++) {
        wave_i2c_clock(wave, bit < 2);
    }
    wave_i2c_stop(wave);

    assert_contains(decode(wave).out, "partial 3 bits: 110\n");
}

Test(listing, nine_bit_words_are_listed_as_what_was_sent)
{
    struct wave *wave = wave_new("pcog12864p", BUS_SPI, NULL);
    wave->setup.probed &= ~LINE(DC);
    send_word(wave, 0x0A2, 9);
    send_word(wave, 0x13C << 9 | 0x081, 18);

    struct ran ran = decode(wave);

    assert_status(ran, EXIT_INCONCLUSIVE);
    cr_assert(g_regex_match_simple("^.*A2  dc=0\n.*3C  dc=1\n.*81  dc=0\n$", ran.out, 0, 0), "%s",
              ran.out);
    assert_contains(ran.err, "9 clocks");
}

static void assert_no_transfers(const struct wave *wave, const char *why)
{
    struct ran ran = decode(wave);
    assert_status(ran, EXIT_INCONCLUSIVE);
    assert_contains(ran.err, why);
}

Test(listing, without_transfers_it_says_why)
{
    struct wave *wave = wave_new("pcog12864p", BUS_SPI, NULL);
    assert_no_transfers(wave, "no line of the bus ever changes");
    wave_write(wave, false, BYTES(0xB1, 0x10, 0x04));

    wave->inverted = LINE(CS);
    assert_no_transfers(wave, "24 clocks come while CS is high");
    wave->stuck_low = LINE(CS) | LINE(DC);
    assert_no_transfers(wave, "CS never moves: it is low throughout");
    wave->setup.probed &= ~LINE(CS);
    assert_no_transfers(wave, "put a probe on CS");
}

Test(listing, i2c_that_is_read_as_spi_is_recognised)
{
    struct wave *wave = wave_new("tm128160-sub", BUS_I2C, NULL);
    wave_i2c_transfer(wave, true, BYTES(0x78, 0x00, 0xAF));
    wave->setup.bus = BUS_SPI;

    assert_contains(decode(wave).err, "try --bus i2c");
}
