/* What `check` and `decode` say to a capture or a channel that cannot be used. */
#include "tests/support/command.h"
#include "tests/support/wave.h"

static const char *good_capture(void)
{
    struct wave *wave = wave_new("pcog12864p", BUS_SPI, NULL);
    wave_write(wave, false, BYTES(0xAE, 0xA2));
    return wave_save(wave, "good.sr");
}

static void assert_both_refuse(const char *path, const char *map, const char *cause)
{
    assert_refused(panelrig("check", path, "--module", "pcog12864p", "--map", map), cause);
    assert_refused(panelrig("decode", path, "--bus", "spi", "--map", map), cause);
}

Test(bad_captures, a_missing_file_is_named)
{
    assert_both_refuse("absent.sr", "cs=cs", "absent.sr: cannot be read: No such file");
}

Test(bad_captures, an_empty_file_is_called_empty)
{
    assert_both_refuse(scratch_file("nothing.sr", "", 0), "cs=cs", "nothing.sr: the file is empty");
}

Test(bad_captures, a_truncated_file_is_called_truncated)
{
    gsize size = 0;
    const char *whole = file_text(good_capture(), &size);

    assert_both_refuse(scratch_file("cut.sr", whole, (gssize)size / 2), "cs=cs",
                       "cut.sr: the file is truncated");
}

Test(bad_captures, an_unknown_channel_is_answered_with_those_that_exist)
{
    assert_both_refuse(good_capture(), "cs=SELECT", "no channel 'SELECT'; its channels are 0 'cs'");
    assert_both_refuse(good_capture(), "cs=40", "no channel '40'");
}

Test(bad_captures, a_mistyped_map_names_the_mistake)
{
    const char *path = good_capture();

    assert_refused(panelrig("decode", path, "--bus", "spi", "--map", "mosl=1"), "mean 'mosi'");
    assert_refused(panelrig("decode", path, "--bus", "spi", "--map", "cs"), "not SIGNAL=CHANNEL");
    assert_refused(panelrig("decode", path, "--bus", "spi", "--map", "cs=0,cs=1"), "given twice");
    assert_refused(panelrig("decode", path, "--bus", "spi", "--map", "cs=0,dc=0"), "to both");
}

Test(bad_captures, an_unknown_module_or_bus_is_named)
{
    const char *path = good_capture();

    assert_refused(panelrig("check", path, "--module", "pcog12846p"), "pcog12846p");
    assert_refused(panelrig("check", path, "--module", "pcog12864p", "--bus", "i2c"), "i2c");
    assert_refused(panelrig("decode", path, "--bus", "uart"), "unknown bus 'uart'");
}
