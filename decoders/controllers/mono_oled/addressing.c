/* The pointer into RAM: the commands that set it, and how each access moves it. */
#include "decoders/controllers/mono_oled/mono_oled.h"

#include "decoders/core/rules.h"

void oled_reset_addressing(struct model *model, int mode)
{
    struct oled *chip = model->state;
    chip->addressing = (struct oled_addressing){
        .mode = oled_variant(model)->has_modes ? mode : OLED_PAGE_MODE,
        .columns = {0, OLED_WIDTH - 1},
        .pages = {0, OLED_PAGES - 1},
    };
}

static struct oled_addressing *addressed_anew(struct model *model)
{
    struct oled_addressing *addressing = &((struct oled *)model->state)->addressing;
    addressing->since_address = (struct oled_run){0};
    return addressing;
}

static void take_nibble(struct model *model)
{
    struct oled_addressing *addressing = addressed_anew(model);
    addressing->page_start_column = known_or(page_panel_column(model->state), 0);
    addressing->column_by_nibbles = true;
    addressing->column_by_window = addressing->column_assumed = false;
}

void oled_set_column_low(struct model *model, const struct call *call)
{
    page_panel_set_column_low(model, call);
    take_nibble(model);
}

void oled_set_column_high(struct model *model, const struct call *call)
{
    struct page_panel *panel = model->state;
    page_panel_set_column_high(model, call);
    if (panel->segments == OLED_WIDTH && panel->column_high > 7) {
        panel->column_high &= 7;
        findings_add(model->findings, &rule_ignored_bits, call->at_ps,
                     "%02Xh (column high) is taken as %02Xh", call->opcode, call->opcode & 0xF7);
    }
    take_nibble(model);
}

void oled_set_page(struct model *model, const struct call *call)
{
    struct oled_addressing *addressing = addressed_anew(model);
    page_panel_set_page(model, call);
    addressing->page_by_window = addressing->page_assumed = false;
}

void oled_end_modifying(struct model *model, const struct call *call)
{
    addressed_anew(model);
    page_panel_end_modifying(model, call);
}

void oled_set_mode(struct model *model, const struct call *call)
{
    int mode = model_masked_parameter(model, call, 0, 0x03);
    if (model_check_range(model, call, "the mode", mode, OLED_HORIZONTAL, OLED_PAGE_MODE)) {
        struct oled_addressing *addressing = addressed_anew(model);
        addressing->mode = mode;
        addressing->mode_missed = false;
    }
}

/* Returns whether the end has come out lower than the host can have meant. */
static bool read_span(struct model *model, const struct call *call, uint8_t mask,
                      struct oled_span *span)
{
    span->first = model_masked_parameter(model, call, 0, mask);
    span->last = model_masked_parameter(model, call, 1, mask);
    return call->parameters[1] > mask && span->last < mask && call->parameters[0] <= mask;
}

void oled_set_columns(struct model *model, const struct call *call)
{
    struct oled_addressing *addressing = addressed_anew(model);
    addressing->columns_cut = read_span(model, call, OLED_WIDTH - 1, &addressing->columns);
    addressing->page_start_column = addressing->columns.first;
    addressing->column_by_window = true;
    addressing->column_by_nibbles = addressing->column_assumed = false;
    page_panel_move_to_column(model->state, addressing->columns.first);
}

void oled_set_pages(struct model *model, const struct call *call)
{
    struct oled_addressing *addressing = addressed_anew(model);
    addressing->pages_cut = read_span(model, call, OLED_PAGES - 1, &addressing->pages);
    addressing->page_by_window = true;
    addressing->page_assumed = false;
    ((struct page_panel *)model->state)->page = addressing->pages.first;
}

/* On a chip without windows. Only a page address makes up for it. */
void oled_miss_window(struct model *model, const struct call *call)
{
    (void)call;
    addressed_anew(model)->page_by_window = true;
}

/* A host that uses windows in mid-stream has chosen a mode that has them. */
static int mode_of(const struct oled *chip)
{
    const struct oled_addressing *addressing = &chip->addressing;
    bool by_window = addressing->column_by_window || addressing->page_by_window;
    return known_or(addressing->mode,
                    by_window && !oled_saw_start_up(chip) ? OLED_HORIZONTAL : OLED_PAGE_MODE);
}

static void assume_what_start_up_left_out(struct oled *chip)
{
    struct page_panel *panel = &chip->panel;
    chip->addressing.column_assumed |= page_panel_column(panel) == UNKNOWN;
    chip->addressing.page_assumed |= panel->page == UNKNOWN;
    chip->mirroring_assumed |= panel->mirrored == UNKNOWN;
    int *const registers[] = {&panel->column_high, &panel->column_low, &panel->page,
                              &panel->mirrored};
    for (size_t i = 0; i < COUNT_OF(registers); i++) {
        *registers[i] = known_or(*registers[i], 0);
    }
}

/* Returns whether it went round. A counter above its end runs on through 0. */
static bool step_within(int *counter, struct oled_span span, int count)
{
    bool at_end = *counter == span.last;
    *counter = at_end ? span.first : (*counter + 1) % count;
    return at_end;
}

static void advance_by_mode(struct oled *chip)
{
    const struct oled_addressing *addressing = &chip->addressing;
    int mode = mode_of(chip);
    int column = page_panel_column(&chip->panel);
    int *page = &chip->panel.page;
    if (column == UNKNOWN || (*page == UNKNOWN && mode != OLED_PAGE_MODE)) {
        page_panel_move_to_column(&chip->panel, UNKNOWN);
        *page = mode == OLED_PAGE_MODE ? *page : UNKNOWN;
        return;
    }
    if (mode == OLED_PAGE_MODE) {
        step_within(&column, (struct oled_span){addressing->page_start_column, OLED_WIDTH - 1},
                    OLED_WIDTH);
    } else if (mode == OLED_HORIZONTAL && step_within(&column, addressing->columns, OLED_WIDTH)) {
        step_within(page, addressing->pages, OLED_PAGES);
    } else if (mode == OLED_VERTICAL && step_within(page, addressing->pages, OLED_PAGES)) {
        step_within(&column, addressing->columns, OLED_WIDTH);
    }
    page_panel_move_to_column(&chip->panel, column);
}

static void advance(struct model *model)
{
    if (oled_variant(model)->has_modes) {
        advance_by_mode(model->state);
    } else {
        page_panel_advance(model->state);
    }
}

/* Whether the datasheet and the capture together say where this byte goes. */
static bool is_place_sure(const struct oled *chip, bool has_modes)
{
    const struct oled_addressing *addressing = &chip->addressing;
    const struct oled_run *run = &addressing->since_address;
    bool by_window = addressing->column_by_window || addressing->page_by_window;
    bool wrapped = run->column + run->length > OLED_WIDTH;
    if (addressing->column_assumed || addressing->page_assumed || chip->mirroring_assumed) {
        return false;
    }
    if (!has_modes) {
        return true;
    }
    if (addressing->mode == UNKNOWN) {
        return !by_window && !wrapped;
    }
    if (addressing->mode == OLED_PAGE_MODE) {
        return !by_window && (!wrapped || addressing->page_start_column == 0);
    }
    return addressing->columns.first <= addressing->columns.last &&
           addressing->pages.first <= addressing->pages.last;
}

void oled_write_ram(struct model *model, const struct transfer *transfer)
{
    struct oled *chip = model->state;
    struct page_panel *panel = &chip->panel;
    if (oled_saw_start_up(chip)) {
        assume_what_start_up_left_out(chip);
    }
    oled_check_write(model, transfer, mode_of(chip));
    page_panel_store_warily(panel, model, transfer);
    if (page_panel_addressed(panel) && !is_place_sure(chip, oled_variant(model)->has_modes)) {
        panel->doubted[panel->page][page_panel_segment(panel)] = true;
    }
    advance(model);
    chip->read_latch = UNKNOWN;
}

static int addressed_byte(struct page_panel *panel)
{
    const int16_t *byte = page_panel_addressed(panel);
    if (!byte || panel->past_last_column ||
        panel->doubted[panel->page][page_panel_segment(panel)]) {
        return UNKNOWN;
    }
    return panel->mirrors_when_writing ? panel->by_segment[panel->page][page_panel_segment(panel)]
                                       : *byte;
}

/* A read returns the latch and then refills it, which is why the first one is a dummy. */
void oled_read_ram(struct model *model, const struct transfer *transfer, bool judged)
{
    struct oled *chip = model->state;
    addressed_anew(model);
    if (!judged) {
        chip->addressing.column_assumed = true;
        return;
    }
    if (chip->read_latch != UNKNOWN) {
        model_check_read(model, transfer, "RAM", (uint8_t)chip->read_latch, 0xFF);
    }
    chip->read_latch = addressed_byte(&chip->panel);
    if (!chip->panel.modifying) {
        advance(model);
    }
}
