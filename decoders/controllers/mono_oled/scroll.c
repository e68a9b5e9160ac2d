/*
 * Continuous scrolling. Its pace follows an oscillator that the bus does not show, so the model
 * keeps the picture where it was, and doubts the pages that move until they are written again.
 */
#include "decoders/controllers/mono_oled/mono_oled.h"

#include "decoders/core/rules.h"

static const struct rule rule_ram_while_scrolling = {
    "ram-while-scrolling", SEVERITY_ERROR, "2Eh must stop the scrolling before RAM is touched",
    NULL};
static const struct rule rule_scroll_order = {
    "scroll-order", SEVERITY_WARNING, "the order is 2Eh, a scroll set-up, and then 2Fh", NULL};

static struct oled_scroll *scroll_of(struct model *model)
{
    return &((struct oled *)model->state)->scroll;
}

static void move_pages(struct model *model, struct oled_span pages)
{
    for (int page = pages.first; page <= pages.last; page++) {
        page_panel_doubt_page(model->state, page);
        scroll_of(model)->moved_pages |= (uint8_t)(1 << page);
    }
}

static void move_what_is_set_up(struct model *model)
{
    const struct oled_scroll *scroll = scroll_of(model);
    bool moves_all = !scroll->is_set_up || scroll->rows_a_step > 0;
    move_pages(model, moves_all ? (struct oled_span){0, OLED_PAGES - 1} : scroll->pages);
}

static void check_dummy(struct model *model, const struct call *call, int index, uint8_t wanted)
{
    if (call->parameters[index] != wanted) {
        findings_add(model->findings, &rule_ignored_bits, call->at_ps,
                     "%02Xh (%s) got %02Xh for a dummy byte of %02Xh", call->opcode,
                     call->command->name, call->parameters[index], wanted);
    }
}

static void check_stopped(struct model *model, const struct call *call)
{
    if (scroll_of(model)->running) {
        findings_add(model->findings, &rule_scroll_order, call->at_ps,
                     "%02Xh (%s) came while the picture was scrolling", call->opcode,
                     call->command->name);
    }
}

void oled_set_up_scroll(struct model *model, const struct call *call)
{
    struct oled_scroll *scroll = scroll_of(model);
    bool vertical = call->parameter_count == 5;
    check_stopped(model, call);
    check_dummy(model, call, 0, 0x00);
    scroll->pages.first = model_masked_parameter(model, call, 1, OLED_PAGES - 1);
    model_masked_parameter(model, call, 2, 0x07);
    scroll->pages.last = model_masked_parameter(model, call, 3, OLED_PAGES - 1);
    scroll->rows_a_step = vertical ? model_masked_parameter(model, call, 4, 0x3F) : 0;
    if (!vertical) {
        check_dummy(model, call, 4, 0x00);
        check_dummy(model, call, 5, 0xFF);
    }
    scroll->is_set_up = model_check_range(model, call, "the last page", scroll->pages.last,
                                          scroll->pages.first, OLED_PAGES - 1);
    if (scroll->running) {
        move_what_is_set_up(model);
    }
}

void oled_set_scroll_area(struct model *model, const struct call *call)
{
    struct oled_scroll *scroll = scroll_of(model);
    check_stopped(model, call);
    scroll->has_area = true;
    scroll->fixed_rows = model_masked_parameter(model, call, 0, 0x3F);
    scroll->moving_rows = model_masked_parameter(model, call, 1, 0x7F);
}

/* The area is judged only now, since drivers send it and the registers that bound it in any order.
 */
static void check_area(struct model *model, const struct call *call)
{
    const struct oled *chip = model->state;
    const struct oled_scroll *scroll = &chip->scroll;
    model_check_range(model, call, "the fixed and the scrolling rows of A3h together",
                      scroll->fixed_rows + scroll->moving_rows, 0,
                      known_or(chip->ratio, PAGE_LINES));
    model_check_range(model, call, "the rows of a step", scroll->rows_a_step, 0,
                      scroll->moving_rows - 1);
    model_check_range(model, call, "the start line", known_or(chip->panel.start_line, 0), 0,
                      scroll->moving_rows - 1);
}

void oled_switch_scroll(struct model *model, const struct call *call)
{
    struct oled_scroll *scroll = scroll_of(model);
    scroll->running = call->opcode & 1;
    if (!scroll->running) {
        return;
    }
    if (!scroll->is_set_up && model->start_seen) {
        findings_add(model->findings, &rule_scroll_order, call->at_ps,
                     "2Fh came with no valid set-up since the reset");
    }
    if (scroll->has_area && scroll->rows_a_step > 0) {
        check_area(model, call);
    }
    move_what_is_set_up(model);
}

void oled_scroll_one_column(struct model *model, const struct call *call)
{
    move_pages(model, (struct oled_span){call->parameters[1] % OLED_PAGES,
                                         call->parameters[3] % OLED_PAGES});
}

void oled_check_ram_is_free(struct model *model, const struct transfer *transfer)
{
    if (scroll_of(model)->running) {
        findings_add(model->findings, &rule_ram_while_scrolling, transfer->at_ps,
                     "RAM was %s while the picture was scrolling",
                     transfer->op == TRANSFER_WRITE ? "written" : "read");
    }
}
