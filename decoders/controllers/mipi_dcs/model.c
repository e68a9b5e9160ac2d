/* The life of the chip: the start of a capture, resets, the supply, and the end. */
#include "decoders/controllers/mipi_dcs/mipi_dcs.h"

#include <string.h>

/* The cells along one axis of RAM that the glass shows. The offset is the upright driver's. */
static struct dcs_span glass_span(int ram_size, int offset, int size, bool mirrored)
{
    int first = mirrored ? ram_size - offset - size : offset;
    return (struct dcs_span){first, first + size - 1};
}

static int setting(const struct module_spec *module, const char *name)
{
    return (int)module_setting(module, name);
}

void dcs_start(struct model *model)
{
    struct dcs_chip *chip = model->state;
    const struct module_spec *module = model->module;
    chip->variant = module->controller->variant;
    chip->columns = setting(module, "ram_columns");
    chip->rows = setting(module, "ram_rows");
    chip->upright = (unsigned)setting(module, "upright_madctl") |
                    (setting(module, "bgr") ? DCS_BGR : 0) |
                    (setting(module, "inverted") ? DCS_NEGATIVE : 0);
    chip->glass.columns = glass_span(chip->columns, setting(module, "first_column"), module->width,
                                     chip->upright & DCS_MX);
    chip->glass.rows = glass_span(chip->rows, setting(module, "first_row"), module->height,
                                  chip->upright & DCS_MY);
    chip->stream.kind = STREAM_UNSEEN;
    chip->default_depth_misfit_ps = NO_TIME;
    dcs_forget_registers(chip);
    dcs_forget_events(chip);
    frames_set_grid(model->frames, chip->columns, chip->rows,
                    (size_t)module->width * (size_t)module->height);
}

/* RAM outlives a reset. */
void dcs_reset(struct model *model, int64_t at_ps)
{
    (void)at_ps;
    struct dcs_chip *chip = model->state;
    dcs_forget_registers(chip);
    dcs_reset_registers(chip);
    memset(chip->opcode_seen, 0, sizeof chip->opcode_seen);
    chip->call = (struct call){0};
    chip->call_is_open = chip->depth_was_set = chip->default_depth_fitted = false;
    chip->stray_count = 0;
    chip->stream = (struct dcs_stream){STREAM_NONE};
    chip->default_depth_misfit_ps = NO_TIME;
}

void dcs_power_off(struct model *model, int64_t at_ps)
{
    struct dcs_chip *chip = model->state;
    dcs_reset(model, at_ps);
    dcs_forget_events(chip);
    if (chip->written.used) {
        memset(chip->ram, 0, sizeof chip->ram);
    }
    chip->written = chip->lit = (struct dcs_box){0};
    chip->lost_place = false;
}

void dcs_finish(struct model *model, int64_t end_ps)
{
    dcs_finish_bytes(model, end_ps);
    dcs_finish_pixels(model);
    dcs_check_against_glass(model);
}

const char *dcs_misfit(const struct module_spec *module)
{
    if (setting(module, "first_column") + module->width > setting(module, "ram_columns")) {
        return "first_column plus the width of the glass must be at most ram_columns";
    }
    if (setting(module, "first_row") + module->height > setting(module, "ram_rows")) {
        return "first_row plus the height of the glass must be at most ram_rows";
    }
    return setting(module, "upright_madctl") & ~(DCS_MX | DCS_MY)
               ? "upright_madctl holds MY and MX alone, so it must be 0, 0x40, 0x80 or 0xC0"
               : NULL;
}
