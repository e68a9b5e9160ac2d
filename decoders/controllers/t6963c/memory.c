/* The external RAM: one flat space, and a pointer that knows nothing of rows. */
#include "decoders/controllers/t6963c/t6963c.h"

#include <string.h>

const struct rule t6963c_rule_register_unset = {
    "register-unset", SEVERITY_ERROR,
    "reset leaves it as power-up did, so it must be set before it is used", "HTM240128A 9.4"};
static const struct rule rule_ram_range = {
    "ram-range", SEVERITY_WARNING, "beyond the module's RAM an address may alias a lower one",
    "the setting ram_kb"};
static const struct rule rule_address_assumed = {
    "address-assumed", SEVERITY_WARNING,
    "no source says where the pointer is then, so 24h should set it again", NULL};

void t6963c_forget_ram(struct t6963c *chip)
{
    if (chip->ram_written) {
        memset(chip->ram, 0, sizeof chip->ram);
    }
    chip->ram_written = false;
}

struct t6963c_byte t6963c_ram_at(const struct t6963c *chip, int address)
{
    return address == UNKNOWN ? (struct t6963c_byte){0} : chip->ram[address % T6963C_RAM_SIZE];
}

bool t6963c_graphic_cell(const struct model *model, struct cell *cell)
{
    const struct t6963c *chip = model->state;
    struct t6963c_layer graphic = chip->graphic;
    if (chip->address == UNKNOWN || graphic.home == UNKNOWN || graphic.area <= 0) {
        return false;
    }
    int offset = (chip->address - graphic.home + T6963C_RAM_SIZE) % T6963C_RAM_SIZE;
    *cell = (struct cell){offset % graphic.area, offset / graphic.area};
    return cell->row < model->module->height;
}

static void check_address(struct model *model, int64_t at_ps)
{
    struct t6963c *chip = model->state;
    if (chip->address == UNKNOWN) {
        if (chip->power_up_seen && model->probed & LINE(RD)) {
            findings_add(model->findings, &t6963c_rule_register_unset, at_ps,
                         "RAM was accessed with no address pointer set");
        }
        return;
    }
    if (chip->address >= chip->ram_size) {
        findings_add(model->findings, &rule_ram_range, at_ps,
                     "%04Xh was accessed, and RAM ends at %04Xh", chip->address,
                     chip->ram_size - 1);
    }
    if (chip->address_assumed_after) {
        findings_add(model->findings, &rule_address_assumed, at_ps,
                     "the address pointer was used after %s, and is taken to be %04Xh",
                     chip->address_assumed_after, chip->address);
    }
}

static void move_address(struct t6963c *chip, int step)
{
    if (chip->address == UNKNOWN) {
        return;
    }
    int moved = chip->address + step;
    chip->address = (moved + T6963C_RAM_SIZE) % T6963C_RAM_SIZE;
    if (chip->address != moved) {
        chip->address_assumed_after = "it ran over the end of its 16 bits";
    }
}

/* Only the graphic area holds pixels, so other bytes are no frame until it is moved onto them. */
static void count_in_frame(struct model *model, const struct transfer *carrier)
{
    const struct t6963c *chip = model->state;
    struct cell cell;
    if (t6963c_graphic_cell(model, &cell)) {
        frames_add_cell(model->frames, carrier, cell, cell.column < chip->shown_columns);
    } else if (chip->address == UNKNOWN || chip->graphic.home == UNKNOWN ||
               chip->graphic.area == UNKNOWN) {
        frames_add_byte(model->frames, carrier);
    } else {
        frames_add_hidden(model->frames, carrier);
    }
}

void t6963c_store(struct model *model, const struct transfer *carrier, struct t6963c_byte byte,
                  int step)
{
    struct t6963c *chip = model->state;
    check_address(model, carrier->at_ps);
    if (carrier->op == TRANSFER_WRITE && !carrier->dc) {
        count_in_frame(model, carrier);
    }
    glass_watch_write(model, carrier->at_ps,
                      chip->address == UNKNOWN ? UNKNOWN_STRIP : chip->address / T6963C_STRIP_SIZE,
                      byte.value != 0);
    if (chip->address != UNKNOWN) {
        chip->ram[chip->address] = byte;
        chip->ram_written = true;
    } else if (chip->ram_written) {
        chip->ram_doubt = "a byte was stored at an unknown address";
    }
    move_address(chip, step);
}

struct t6963c_byte t6963c_fetch(struct model *model, int64_t at_ps, int step)
{
    struct t6963c *chip = model->state;
    struct t6963c_byte byte = t6963c_ram_at(chip, chip->address);
    check_address(model, at_ps);
    move_address(chip, step);
    return byte;
}
