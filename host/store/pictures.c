#include "host/store/pictures.h"

#include "host/base/png_file.h"

#define DOT_DIFFERS ((struct dot){255, 45, 70, 255})
#define DOT_MISSING ((struct dot){255, 190, 40, 255})

static struct sql_value keep_picture(struct store *store, const struct picture *picture)
{
    if (!picture) {
        return sql_text(NULL);
    }
    size_t dots = (size_t)picture->width * (size_t)picture->height;
    g_autofree char *sha256 = g_compute_checksum_for_data(
        G_CHECKSUM_SHA256, (const guchar *)picture, sizeof *picture + dots * sizeof(struct dot));
    int64_t id =
        sql_run(store, "SELECT id FROM pictures WHERE sha256 = ?", SQL_VALUES(sql_text(sha256)));
    if (id == 0) {
        g_autoptr(GBytes) png = png_encode(picture);
        id = sql_run(store,
                     "INSERT INTO pictures (sha256, width, height, png) VALUES (?, ?, ?, ?)"
                     " RETURNING id",
                     SQL_VALUES(sql_text(sha256), sql_integer(picture->width),
                                sql_integer(picture->height), sql_blob(png)));
    }
    return sql_integer(id);
}

static struct dot faded(struct dot dot)
{
    uint8_t grey = (uint8_t)((dot.red + dot.green + dot.blue) / 12);
    return (struct dot){grey, grey, grey, 255};
}

/* Each dot goes through picture_compare, so that the marks cannot disagree with the verdict. */
static struct picture *draw_difference(const struct picture *expected, const struct result *result)
{
    struct picture *marks = picture_new(expected->width, expected->height);
    g_autoptr(picture_t) wanted = picture_new(1, 1);
    g_autoptr(picture_t) seen = picture_new(1, 1);
    for (int i = 0; i < marks->width * marks->height; i++) {
        wanted->dots[0] = expected->dots[i];
        seen->dots[0] = result->picture->dots[i];
        struct picture_difference difference =
            picture_compare(wanted, seen, result->module->controller->colour_bits);
        struct dot otherwise = difference.unwritten ? DOT_MISSING : faded(expected->dots[i]);
        marks->dots[i] = difference.wrong ? DOT_DIFFERS : otherwise;
    }
    return marks;
}

void store_add_pictures(struct store *store, int64_t case_id, const struct result *result,
                        const struct picture *expected)
{
    size_t differing = result->picture_difference.wrong + result->picture_difference.unwritten;
    g_autoptr(picture_t) marks = expected && differing ? draw_difference(expected, result) : NULL;
    struct sql_value rebuilt_id = keep_picture(store, result->picture);
    struct sql_value expected_id = keep_picture(store, expected);
    struct sql_value marks_id = keep_picture(store, marks);
    sql_run(store,
            "UPDATE cases SET picture_state = ?, picture_id = ?, expected_picture_id = ?,"
            " difference_picture_id = ?, differing_dots = ? WHERE id = ?",
            SQL_VALUES(sql_text(picture_state_name(result->picture_state)), rebuilt_id, expected_id,
                       marks_id, sql_integer_if(expected, (int64_t)differing),
                       sql_integer(case_id)));
}
