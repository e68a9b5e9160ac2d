/* How the RAM of a page-addressed chip appears on its glass. */
#include "decoders/model/page_panel.h"

/* The RAM column that a dot of the glass shows, with the given mirroring. */
static int column_at(const struct page_panel *panel, int x, bool mirrored)
{
    int segment = panel->first_column + (panel->upright_mirrored ? panel->width - 1 - x : x);
    return mirrored ? PAGE_COLUMNS - 1 - segment : segment;
}

static struct dot dot_of(const struct page_panel *panel, int x, int line, bool by_segment)
{
    int byte = by_segment
                   ? panel->by_segment[line / 8][column_at(panel, x, false)]
                   : panel->ram[line / 8][column_at(panel, x, page_panel_is_mirrored(panel))];
    if (panel->all_on == 1) {
        return DOT_LIT;
    }
    return byte == UNKNOWN ? DOT_UNWRITTEN
                           : dot_monochrome((byte >> (line % 8) & 1) != (panel->inverse == 1));
}

struct dot page_panel_dot(const struct page_panel *panel, int x, int line)
{
    return dot_of(panel, x, line, panel->mirrors_when_writing);
}

void page_panel_draw_row(const struct page_panel *panel, struct picture *picture, int y, int line)
{
    for (int x = 0; x < panel->width; x++) {
        picture_set(picture, x, y, page_panel_dot(panel, x, line));
    }
}

const char *page_panel_line_doubt(const struct page_panel *panel, int line)
{
    for (int x = 0; x < panel->width && panel->all_on != 1; x++) {
        struct dot shown = page_panel_dot(panel, x, line);
        struct dot written = dot_of(panel, x, line, true);
        if (panel->doubted[line / 8][column_at(panel, x, false)]) {
            return "data was written past the end of RAM, or to an unknown place";
        }
        if (shown.red != written.red || shown.alpha != written.alpha) {
            return "A0h or A1h came after the data, and it is not known whether that moves it";
        }
    }
    return NULL;
}

bool page_panel_holds_picture(const struct model *model, int line)
{
    const struct page_panel *panel = model->state;
    for (int column = 0; column < PAGE_COLUMNS; column++) {
        int byte = panel->ram[line / 8][column];
        if (byte != UNKNOWN && byte >> line % 8 & 1) {
            return true;
        }
    }
    return false;
}

void page_panel_look(const struct page_panel *panel, struct view *view)
{
    view->glass = glass_switched(panel->display_on, "the display is off, and no AFh turns it on");
    if (panel->display_on == 0 && panel->all_on == 1) {
        view->glass = glass_dark("the chip is asleep, and no A4h and AFh turn the display on");
    } else if (panel->all_on == 1) {
        view->withheld = view->seen;
        view->seen = (struct strips){0};
        view->withholding = glass_dark("A5h has all dots on in place of RAM, and no A4h ends that");
    }
}

const char *page_panel_doubt(const struct page_panel *panel)
{
    if (panel->mirrored == UNKNOWN || panel->reversed == UNKNOWN || panel->start_line == UNKNOWN) {
        return "the scan directions or the start line were set before the capture began";
    }
    if (panel->inverse == UNKNOWN || panel->all_on == UNKNOWN || panel->display_on == UNKNOWN) {
        return "the display mode was set before the capture began";
    }
    return NULL;
}
