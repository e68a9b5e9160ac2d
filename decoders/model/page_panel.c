#include "decoders/model/page_panel.h"

static int shown_pages(const struct page_panel *panel)
{
    return (panel->height + 7) / 8;
}

static void set_everything(struct page_panel *panel, int value)
{
    for (int page = 0; page <= ICON_PAGE; page++) {
        for (int column = 0; column < PAGE_COLUMNS; column++) {
            panel->ram[page][column] = UNKNOWN;
        }
    }
    panel->page = panel->column_high = panel->column_low = value;
    panel->start_line = panel->mirrored = panel->reversed = value;
    panel->inverse = panel->all_on = panel->display_on = value;
    panel->past_last_column = false;
}

void page_panel_forget(struct page_panel *panel)
{
    set_everything(panel, UNKNOWN);
}

void page_panel_reset(struct page_panel *panel)
{
    set_everything(panel, 0);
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

int page_panel_column_at(const struct page_panel *panel, int x, bool mirrored)
{
    int segment = panel->first_column + (panel->upright_mirrored ? panel->width - 1 - x : x);
    return mirrored ? PAGE_COLUMNS - 1 - segment : segment;
}

static bool is_shown(const struct page_panel *panel, struct cell cell)
{
    bool mirrored = known_or(panel->mirrored, panel->upright_mirrored);
    int segment = mirrored ? PAGE_COLUMNS - 1 - cell.column : cell.column;
    return cell.row < shown_pages(panel) && segment >= panel->first_column &&
           segment < panel->first_column + panel->width;
}

void page_panel_store(struct page_panel *panel, struct model *model,
                      const struct transfer *transfer)
{
    int16_t *byte = page_panel_addressed(panel);
    if (byte) {
        *byte = transfer->byte;
    }
    if (byte && !panel->past_last_column) {
        struct cell cell = {page_panel_column(panel), panel->page};
        frames_add_cell(model->frames, transfer, cell, is_shown(panel, cell));
    } else {
        frames_add_byte(model->frames, transfer);
    }
}

void page_panel_draw_row(const struct page_panel *panel, struct picture *picture, int y, int line)
{
    bool mirrored = known_or(panel->mirrored, panel->upright_mirrored);
    for (int x = 0; x < panel->width; x++) {
        int byte = panel->ram[line / 8][page_panel_column_at(panel, x, mirrored)];
        if (panel->all_on == 1) {
            picture_set(picture, x, y, DOT_LIT);
        } else if (byte != UNKNOWN) {
            bool set = byte >> (line % 8) & 1;
            picture_set(picture, x, y, dot_monochrome(set != (panel->inverse == 1)));
        }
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

static struct page_panel *panel_of(struct model *model)
{
    return model->state;
}

void page_panel_set_column_low(struct model *model, const struct call *call)
{
    panel_of(model)->column_low = call->opcode & 0x0F;
    panel_of(model)->past_last_column = false;
}

void page_panel_set_column_high(struct model *model, const struct call *call)
{
    panel_of(model)->column_high = call->opcode & 0x0F;
    panel_of(model)->past_last_column = false;
}

void page_panel_set_page(struct model *model, const struct call *call)
{
    panel_of(model)->page = call->opcode & 0x0F;
    model_check_range(model, call, "the page", panel_of(model)->page, 0, ICON_PAGE);
}

void page_panel_set_start_line(struct model *model, const struct call *call)
{
    panel_of(model)->start_line = call->opcode & 0x3F;
}

void page_panel_set_mirrored(struct model *model, const struct call *call)
{
    panel_of(model)->mirrored = call->opcode & 1;
}

void page_panel_set_reversed(struct model *model, const struct call *call)
{
    panel_of(model)->reversed = call->opcode >> 3 & 1;
}

void page_panel_set_inverse(struct model *model, const struct call *call)
{
    panel_of(model)->inverse = call->opcode & 1;
}

void page_panel_set_all_on(struct model *model, const struct call *call)
{
    panel_of(model)->all_on = call->opcode & 1;
}

void page_panel_set_display_on(struct model *model, const struct call *call)
{
    panel_of(model)->display_on = call->opcode & 1;
}
