#include "decoders/model/page_panel.h"

#include <string.h>

static const struct rule rule_past_last_column = {
    "past-last-column", SEVERITY_WARNING,
    "RAM ends at column 131, and it is not known whether the chip wraps or drops the byte", NULL};

static int shown_pages(const struct page_panel *panel)
{
    return (panel->height + 7) / 8;
}

static void set_everything(struct page_panel *panel, int value)
{
    for (int page = 0; page <= ICON_PAGE; page++) {
        for (int column = 0; column < PAGE_COLUMNS; column++) {
            panel->ram[page][column] = panel->by_segment[page][column] = UNKNOWN;
            panel->doubted[page][column] = false;
        }
    }
    panel->page = panel->column_high = panel->column_low = value;
    panel->start_line = panel->mirrored = panel->reversed = value;
    panel->inverse = panel->all_on = panel->display_on = value;
    panel->past_last_column = panel->modifying = false;
}

void page_panel_forget(struct page_panel *panel)
{
    set_everything(panel, UNKNOWN);
}

void page_panel_reset(struct page_panel *panel)
{
    set_everything(panel, 0);
}

void page_panel_perhaps_reset(struct page_panel *panel)
{
    int *const registers[] = {&panel->page,       &panel->column_high, &panel->column_low,
                              &panel->start_line, &panel->mirrored,    &panel->reversed,
                              &panel->inverse,    &panel->all_on,      &panel->display_on};
    for (size_t i = 0; i < COUNT_OF(registers); i++) {
        *registers[i] = perhaps_reset(*registers[i], 0);
    }
    panel->past_last_column = false;
    panel->column_before_modifying = UNKNOWN;
}

void page_panel_start(struct page_panel *panel, struct model *model)
{
    const struct module_spec *module = model->module;
    panel->first_column = (int)module_setting(module, "first_column");
    panel->upright_mirrored = module_setting(module, "upright_mirrored") != 0;
    panel->upright_reversed = module_setting(module, "upright_reversed") != 0;
    panel->width = module->width;
    panel->height = module->height;
    page_panel_forget(panel);
    frames_set_grid(model->frames, PAGE_COLUMNS, ICON_PAGE + 1,
                    (size_t)panel->width * (size_t)shown_pages(panel));
}

const char *page_panel_misfit(const struct module_spec *module)
{
    bool fits = module_setting(module, "first_column") + module->width <= PAGE_COLUMNS;
    return fits ? NULL : "first_column plus the width of the glass must be at most 132";
}

int page_panel_column(const struct page_panel *panel)
{
    bool known = panel->column_high != UNKNOWN && panel->column_low != UNKNOWN;
    return known ? panel->column_high << 4 | panel->column_low : UNKNOWN;
}

void page_panel_move_to_column(struct page_panel *panel, int column)
{
    panel->column_high = column == UNKNOWN ? UNKNOWN : column >> 4;
    panel->column_low = column == UNKNOWN ? UNKNOWN : column & 0x0F;
    panel->past_last_column = false;
}

void page_panel_advance(struct page_panel *panel)
{
    int column = page_panel_column(panel);
    if (column == PAGE_COLUMNS - 1) {
        panel->past_last_column = true;
    } else if (column < PAGE_COLUMNS) {
        page_panel_move_to_column(panel, column == UNKNOWN ? UNKNOWN : column + 1);
    }
}

int16_t *page_panel_addressed(struct page_panel *panel)
{
    int column = page_panel_column(panel);
    bool inside = column != UNKNOWN && column < PAGE_COLUMNS && panel->page != UNKNOWN &&
                  panel->page <= ICON_PAGE;
    return inside ? &panel->ram[panel->page][column] : NULL;
}

static bool is_shown(const struct page_panel *panel, int page, int segment)
{
    return page < shown_pages(panel) && segment >= panel->first_column &&
           segment < panel->first_column + panel->width;
}

void page_panel_lose(struct model *model, const struct transfer *transfer)
{
    frames_add_byte(model->frames, transfer);
    glass_watch_write(model, transfer->at_ps, UNKNOWN_STRIP, transfer->byte != 0);
}

void page_panel_store(struct page_panel *panel, struct model *model,
                      const struct transfer *transfer)
{
    int16_t *byte = page_panel_addressed(panel);
    if (byte) {
        *byte = transfer->byte;
    }
    if (!byte || panel->past_last_column) {
        page_panel_lose(model, transfer);
        return;
    }
    struct cell cell = {page_panel_column(panel), panel->page};
    int segment = page_panel_is_mirrored(panel) ? PAGE_COLUMNS - 1 - cell.column : cell.column;
    panel->by_segment[cell.row][segment] = transfer->byte;
    panel->doubted[cell.row][segment] = panel->mirrors_when_writing && panel->mirrored == UNKNOWN;
    frames_add_cell(model->frames, transfer, cell, is_shown(panel, cell.row, segment));
    glass_watch_write(model, transfer->at_ps, 8 * cell.row,
                      cell.row == ICON_PAGE ? 0 : transfer->byte);
}

void page_panel_doubt_page(struct page_panel *panel, int page)
{
    if (page == UNKNOWN || page > ICON_PAGE) {
        memset(panel->doubted, true, sizeof panel->doubted);
    } else {
        memset(panel->doubted[page], true, sizeof panel->doubted[page]);
    }
}

/* The column is judged only now, since it may be out of range between its two nibbles. */
void page_panel_store_warily(struct page_panel *panel, struct model *model,
                             const struct transfer *transfer)
{
    int column = panel->past_last_column ? PAGE_COLUMNS : page_panel_column(panel);
    if (column >= PAGE_COLUMNS) {
        findings_add(model->findings, &rule_past_last_column, transfer->at_ps,
                     "data was written to column %d", column);
    }
    if (column >= PAGE_COLUMNS || !page_panel_addressed(panel)) {
        page_panel_doubt_page(panel, panel->page);
        page_panel_lose(model, transfer);
    } else {
        page_panel_store(panel, model, transfer);
    }
}
