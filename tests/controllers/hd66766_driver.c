/* The reference driver on the host, for what no case reaches. */
#include "tests/support/scratch.h"

#include "rig-fw/drivers/hd66766/hd66766.c" // NOLINT(bugprone-suspicious-include)

static unsigned last_words[2]; /* by the level of RS */

static int keep_word(void *context, bool rs, const uint8_t *bytes, size_t count)
{
    (void)context;
    last_words[rs] = (unsigned)bytes[0] << 8 | bytes[count - 1];
    return 0;
}

static int answer_device_code(void *context, bool rs, uint8_t *bytes, size_t count)
{
    (void)context;
    memcpy(bytes, (const uint8_t[]){0x07, 0x66}, count);
    return rs && last_words[false] == 0x0000 ? 0 : -1;
}

Test(hd66766_driver, it_sets_the_contrast_and_reads_the_device_code)
{
    struct hd66766 lcd = {{.write = keep_word, .read = answer_device_code}, {.regulator = 6}};
    uint16_t code = 0;

    cr_assert_eq(hd66766_set_contrast(&lcd, 127), 0);
    cr_assert(last_words[false] == 0x0004 && last_words[true] == 0x067F);
    cr_assert_eq(hd66766_set_contrast(&lcd, 128), DISPLAY_ERROR_ARGUMENT);
    cr_assert_eq(hd66766_read_device_code(&lcd, &code), 0);
    cr_assert_eq(code, 0x0766);
}

Test(hd66766_driver, it_refuses_what_the_chip_or_the_wiring_cannot_do)
{
    struct hd66766 lcd = {{.write = keep_word}, {128, 160, .amplifier = 1}};
    struct hd66766_config beyond_ram = {128, 160, .first_column = 5, .amplifier = 1};
    uint16_t status = 0;

    cr_assert_eq(hd66766_init(&lcd, &lcd.port, &beyond_ram), DISPLAY_ERROR_ARGUMENT);
    cr_assert_eq(hd66766_draw(&lcd, (struct display_area){1, 0, 128, 1}, NULL),
                 DISPLAY_ERROR_ARGUMENT);
    cr_assert_eq(hd66766_read_status(&lcd, &status), DISPLAY_ERROR_NO_READ);
}
