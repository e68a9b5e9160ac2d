/* The commands that the page-addressed chips have in common. */
#include "decoders/model/page_panel.h"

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

/* These registers are bits of the opcode. */
#define DEFINE_SETTER(field, shift, mask)                                     \
    void page_panel_set_##field(struct model *model, const struct call *call) \
    {                                                                         \
        panel_of(model)->field = call->opcode >> (shift) & (mask);            \
    }

DEFINE_SETTER(start_line, 0, 0x3F)
DEFINE_SETTER(mirrored, 0, 1)
DEFINE_SETTER(reversed, 3, 1)
DEFINE_SETTER(inverse, 0, 1)
DEFINE_SETTER(all_on, 0, 1)
DEFINE_SETTER(display_on, 0, 1)

void page_panel_begin_modifying(struct model *model, const struct call *call)
{
    (void)call;
    panel_of(model)->modifying = true;
    panel_of(model)->column_before_modifying = page_panel_column(panel_of(model));
}

void page_panel_end_modifying(struct model *model, const struct call *call)
{
    (void)call;
    struct page_panel *panel = panel_of(model);
    if (panel->modifying) {
        page_panel_move_to_column(panel, panel->column_before_modifying);
    }
    panel->modifying = false;
}
