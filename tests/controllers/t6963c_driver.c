/* The reference driver on the host, for what no case reaches. */
#include "tests/support/scratch.h"

#include "rig-fw/drivers/t6963c/t6963c.c" // NOLINT(bugprone-suspicious-include)

static uint8_t status_shown = 0x0F;
static uint32_t waited_us;

static int keep_written(void *context, bool dc, const uint8_t *bytes, size_t count)
{
    g_string_append_printf(context, "%c%02X ", dc ? 'c' : 'd', bytes[count - 1]);
    return 0;
}

static int answer_read(void *context, bool dc, uint8_t *bytes, size_t count)
{
    (void)context;
    memset(bytes, dc ? status_shown : 0xF1, count);
    return 0;
}

static void count_delay(void *context, uint32_t time_us)
{
    (void)context;
    waited_us += time_us;
}

static void free_text(void *text)
{
    g_string_free(text, true);
}

static struct t6963c five_dot_lcd(void)
{
    return (struct t6963c){{.write = keep_written,
                            .read = answer_read,
                            .delay_us = count_delay,
                            .context = keep(g_string_new(NULL), free_text)},
                           {160, 32, 5}};
}

Test(t6963c_driver, rows_that_end_inside_a_byte_are_repacked_both_ways)
{
    struct t6963c lcd = five_dot_lcd();
    uint8_t read[2] = {0};

    cr_assert_eq(t6963c_draw(&lcd, (struct display_area){5, 1, 10, 1}, (uint8_t[]){0xAC, 0xFF}), 0);
    assert_contains(((GString *)lcd.port.context)->str, "d21 d00 c24 cB0 d15 d13 cB2");
    cr_assert_eq(t6963c_read(&lcd, (struct display_area){0, 0, 10, 1}, read), 0);
    cr_assert(read[0] == 0x8C && read[1] == 0x40);
}

Test(t6963c_driver, it_gives_up_on_a_busy_chip_without_writing)
{
    struct t6963c lcd = five_dot_lcd();
    status_shown = 0x01;

    cr_assert_eq(t6963c_set_display(&lcd, true), DISPLAY_ERROR_TIMEOUT);
    cr_assert_geq(waited_us, 3200, "it gave up within the longest raster line");
    cr_assert_eq(((GString *)lcd.port.context)->len, 0);
}

Test(t6963c_driver, it_refuses_what_the_chip_cannot_do)
{
    struct t6963c lcd = five_dot_lcd();
    struct display_port write_only = {.write = keep_written};

    cr_assert_eq(t6963c_draw(&lcd, (struct display_area){4, 0, 5, 1}, NULL),
                 DISPLAY_ERROR_ARGUMENT);
    cr_assert_eq(t6963c_read(&lcd, (struct display_area){0, 32, 5, 1}, NULL),
                 DISPLAY_ERROR_ARGUMENT);
    cr_assert_eq(t6963c_init(&lcd, &write_only, &(struct t6963c_config){240, 129, 6}),
                 DISPLAY_ERROR_ARGUMENT);
    cr_assert_eq(t6963c_init(&lcd, &write_only, &(struct t6963c_config){240, 128, 6}),
                 DISPLAY_ERROR_NO_READ);
}
