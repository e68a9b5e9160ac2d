/* Data that the chip puts somewhere else than the host can have meant. */
#include "decoders/controllers/mono_oled/mono_oled.h"

#include <stdlib.h>

/* Text may run a little over the end of a line, but two pages of bytes are a picture. */
#define BYTES_OF_TWO_PAGES (2 * OLED_WIDTH)
#define SPARE_COLUMNS (PAGE_COLUMNS - OLED_WIDTH)

static const struct rule rule_foreign_addressing = {
    "foreign-addressing", SEVERITY_ERROR,
    "an SH1106 has page addressing only, and needs B0h to B7h and a column before each page", NULL};
static const struct rule rule_page_overrun = {
    "page-overrun", SEVERITY_ERROR,
    "in page addressing the page never advances; address each page, or on an SSD1306 choose "
    "horizontal addressing with 20h 00h",
    NULL};
static const struct rule rule_window_cut = {
    "window-cut", SEVERITY_ERROR,
    "the end of a window is its last column or page, 127 and 7 at most, and not a count", NULL};
static const struct rule rule_column_offset = {
    "column-offset", SEVERITY_ERROR,
    "an SH1106's 132 columns need an offset that an SSD1306's 128 do not; check which chip the "
    "driver is for",
    "the setting first_column"};
static const struct rule rule_addressing_mode = {
    "addressing-mode", SEVERITY_WARNING,
    "00h to 1Fh and B0h to B7h are documented for page addressing, and 21h and 22h for the other "
    "two modes",
    NULL};
static const struct rule rule_window_order = {
    "window-order", SEVERITY_WARNING, "it is not stated what the chip does with such a window",
    NULL};

static int length_of(struct oled_span span, int count)
{
    return (span.last - span.first + count) % count + 1;
}

/* The RAM column of whichever edge of the glass comes first. */
static int first_shown_column(const struct page_panel *panel)
{
    return page_panel_is_mirrored(panel) ? panel->segments - panel->first_column - panel->width
                                         : panel->first_column;
}

/* A line as wide as the glass is meant to fill it. */
void oled_end_sweep(struct model *model)
{
    struct oled *chip = model->state;
    struct oled_run sweep = chip->addressing.sweep;
    int shift = sweep.column - first_shown_column(&chip->panel);
    chip->addressing.sweep = (struct oled_run){0};
    if (sweep.length == chip->panel.width && sweep.drawn && shift != 0 &&
        (abs(shift) <= SPARE_COLUMNS || sweep.column == 0)) {
        findings_add(model->findings, &rule_column_offset, sweep.at_ps,
                     "a page of %d bytes began at column %d and the glass begins at column %d, so "
                     "the column offset is %s",
                     sweep.length, sweep.column, sweep.column - shift,
                     sweep.column == 0 ? "missing" : "wrong");
    }
}

static void extend(struct oled_run *run, const struct page_panel *panel,
                   const struct transfer *transfer)
{
    if (run->length == 0) {
        *run = (struct oled_run){transfer->at_ps, panel->page, page_panel_column(panel)};
    }
    run->length += run->length < INT32_MAX / 2;
    run->drawn |= transfer->byte != 0;
}

static void follow_sweep(struct model *model, const struct transfer *transfer, int mode)
{
    struct oled *chip = model->state;
    struct oled_addressing *addressing = &chip->addressing;
    const struct oled_run *sweep = &addressing->sweep;
    int column = page_panel_column(&chip->panel);
    if (addressing->since_address.length == 0 &&
        (chip->panel.page != sweep->page || column != sweep->column + sweep->length)) {
        oled_end_sweep(model);
    }
    if (!addressing->column_by_window && !addressing->column_assumed && column != UNKNOWN &&
        mode != OLED_VERTICAL) {
        extend(&addressing->sweep, &chip->panel, transfer);
    }
}

static void check_page_mode(struct model *model, int64_t at_ps)
{
    struct oled_addressing *addressing = &((struct oled *)model->state)->addressing;
    const struct oled_run *run = &addressing->since_address;
    bool in_window = addressing->page_by_window && addressing->pages.first < addressing->pages.last;
    int room = in_window ? length_of(addressing->columns, OLED_WIDTH) : BYTES_OF_TWO_PAGES - 1;
    bool overruns = run->length > room && run->drawn && run->column != UNKNOWN;
    if (addressing->mode == UNKNOWN) {
        addressing->mode_missed |= overruns && oled_saw_start_up(model->state);
    } else if (overruns) {
        findings_add(model->findings, &rule_page_overrun, run->at_ps,
                     "more than %d bytes went into one page with no new address", room);
    } else if (addressing->column_by_window || addressing->page_by_window) {
        findings_add(model->findings, &rule_addressing_mode, at_ps,
                     "data followed 21h or 22h in page addressing");
    }
}

static void check_window(struct model *model, int64_t at_ps)
{
    const struct oled_addressing *addressing = &((struct oled *)model->state)->addressing;
    const struct oled_run *run = &addressing->since_address;
    struct oled_span columns = addressing->columns;
    struct oled_span pages = addressing->pages;
    int cells = length_of(columns, OLED_WIDTH) * length_of(pages, OLED_PAGES);
    if ((addressing->columns_cut || addressing->pages_cut) && run->length > cells && run->drawn) {
        findings_add(model->findings, &rule_window_cut, run->at_ps,
                     "the window lost the top bits of its end, and the data overran what is left: "
                     "columns %d to %d of pages %d to %d",
                     columns.first, columns.last, pages.first, pages.last);
    }
    if (run->length > 1) {
        return;
    }
    if (columns.first > columns.last || pages.first > pages.last) {
        findings_add(model->findings, &rule_window_order, at_ps,
                     "data went into columns %d to %d of pages %d to %d", columns.first,
                     columns.last, pages.first, pages.last);
    }
    if (addressing->column_by_nibbles && addressing->mode != UNKNOWN) {
        findings_add(model->findings, &rule_addressing_mode, at_ps,
                     "data followed 00h to 1Fh in %s addressing",
                     addressing->mode == OLED_VERTICAL ? "vertical" : "horizontal");
    }
}

void oled_check_write(struct model *model, const struct transfer *transfer, int mode)
{
    struct oled *chip = model->state;
    follow_sweep(model, transfer, mode);
    extend(&chip->addressing.since_address, &chip->panel, transfer);
    if (!oled_variant(model)->has_modes && chip->addressing.page_by_window) {
        findings_add(model->findings, &rule_foreign_addressing, transfer->at_ps,
                     "data followed the SSD1306's 21h or 22h with no page address, so all of it "
                     "lands in one page");
    } else if (mode == OLED_PAGE_MODE) {
        check_page_mode(model, transfer->at_ps);
    } else {
        check_window(model, transfer->at_ps);
    }
}
