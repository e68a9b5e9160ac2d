/*
 * What the page-addressed monochrome controllers have in common: RAM of 132 columns in pages of
 * 8 lines, the commands that address it, and the ones that say how it is shown.
 *
 * The page_panel_set_* functions are command table entries. They need the panel to be the first
 * member of the controller's state.
 */
#pragma once

#include "decoders/model/model.h"

#define PAGE_COLUMNS 132
#define PAGE_LINES 64
#define ICON_PAGE 8

/* The settings that say how the glass is wired, for a controller's list of needs. */
#define PAGE_PANEL_SETTINGS                                                        \
    {"first_column", 0, PAGE_COLUMNS - 1, true}, {"upright_mirrored", 0, 1, true}, \
    {                                                                              \
        "upright_reversed", 0, 1, true                                             \
    }

/* What such a chip's `struct controller` always says. */
#define PAGE_CONTROLLER                                                                \
    .max_width = PAGE_COLUMNS, .max_height = PAGE_LINES, .pixel_format = PIXELS_PAGES, \
    .colour_bits = {1, 1, 1}

struct page_panel {
    int16_t ram[ICON_PAGE + 1][PAGE_COLUMNS]; /* this and the registers may be UNKNOWN */
    int page;
    int column_high;
    int column_low;
    bool past_last_column;

    /* RAM as it is if mirroring acts when a byte is written, not when it is shown. */
    int16_t by_segment[ICON_PAGE + 1][PAGE_COLUMNS];
    bool mirrors_when_writing;
    bool doubted[ICON_PAGE + 1][PAGE_COLUMNS]; /* by segment: a stray byte may have landed here */

    /* Read-modify-write. */
    bool modifying;
    int column_before_modifying;

    int start_line;
    int mirrored;
    int reversed;
    int inverse;
    int all_on;
    int display_on;

    /* The glass: its leftmost segment, and the two directions that make it upright. */
    int first_column;
    bool upright_mirrored;
    bool upright_reversed;
    int width;
    int height;
};

/* Takes the glass from the module, and marks all else unknown. */
void page_panel_start(struct page_panel *panel, struct model *model);
void page_panel_forget(struct page_panel *panel);

/* Forgets RAM, and gives every register the value 0. */
void page_panel_reset(struct page_panel *panel);

/* For a reset that may or may not touch a register: it stays known only if it cannot change. */
static inline int perhaps_reset(int value, int reset_value)
{
    return value == reset_value ? value : UNKNOWN;
}

void page_panel_perhaps_reset(struct page_panel *panel);

const char *page_panel_misfit(const struct module_spec *module);

static inline bool page_panel_is_mirrored(const struct page_panel *panel)
{
    return known_or(panel->mirrored, panel->upright_mirrored);
}

int page_panel_column(const struct page_panel *panel); /* or UNKNOWN */
void page_panel_move_to_column(struct page_panel *panel, int column);

/* Steps on after an access. The address stays at the last column, and notes the overrun. */
void page_panel_advance(struct page_panel *panel);

/* The addressed byte, or NULL if the address is unknown or outside RAM. */
int16_t *page_panel_addressed(struct page_panel *panel);

/* Counts a data byte that has no known place. */
void page_panel_lose(struct model *model, const struct transfer *transfer);

/* Stores a data byte at the address, if there is one, and counts it into the frame. */
void page_panel_store(struct page_panel *panel, struct model *model,
                      const struct transfer *transfer);

/*
 * The same, for chips that are not known to wrap or to stop at the end of a page. A byte with no
 * sure place puts in doubt all that it may have hit.
 */
void page_panel_store_warily(struct page_panel *panel, struct model *model,
                             const struct transfer *transfer);
void page_panel_doubt_page(struct page_panel *panel, int page); /* all of them for UNKNOWN */

/* The glass as it shows a RAM line (64 is the icon line), obeying inverse and all-on. */
struct dot page_panel_dot(const struct page_panel *panel, int x, int line);
void page_panel_draw_row(const struct page_panel *panel, struct picture *picture, int y, int line);

/* Lines are the strips. This one is for the controller's `holds_picture`. */
bool page_panel_holds_picture(const struct model *model, int line);

/* For a chip with a display switch, once it has put the lines that it scans into the view. */
void page_panel_look(const struct page_panel *panel, struct view *view);

/* Why the picture cannot be relied on, going by the registers above, or NULL. */
const char *page_panel_doubt(const struct page_panel *panel);

/* Why that line cannot be relied on, for a chip that stores warily, or NULL. */
const char *page_panel_line_doubt(const struct page_panel *panel, int line);

void page_panel_set_column_low(struct model *model, const struct call *call);
void page_panel_set_column_high(struct model *model, const struct call *call);
void page_panel_set_page(struct model *model, const struct call *call);
void page_panel_set_start_line(struct model *model, const struct call *call);
void page_panel_set_mirrored(struct model *model, const struct call *call);
void page_panel_set_reversed(struct model *model, const struct call *call);
void page_panel_set_inverse(struct model *model, const struct call *call);
void page_panel_set_all_on(struct model *model, const struct call *call);
void page_panel_set_display_on(struct model *model, const struct call *call);
void page_panel_begin_modifying(struct model *model, const struct call *call);
void page_panel_end_modifying(struct model *model, const struct call *call);
