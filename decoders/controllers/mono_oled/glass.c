/* Which line of RAM each row of the glass shows, and whether it is lit at all. */
#include "decoders/controllers/mono_oled/mono_oled.h"

#define HALF_OF_THE_PADS (PAGE_LINES / 2)
#define NOT_SCANNED (-1)

static const struct rule rule_row_wiring = {
    "row-wiring", SEVERITY_WARNING,
    "the settings for glass of another height leave rows dark, or lose them",
    "the height of the glass, and the setting com_pins"};
static const struct rule rule_no_charge_pump = {
    "no-charge-pump", SEVERITY_WARNING,
    "the glass has no other supply; if the board gives it one, set charge_pump=false", NULL};

struct scan {
    int ratio;
    int offset;
    int start_line;
    int com_pins;
    bool reversed;
};

static int wired_com_pins(const struct model *model)
{
    return (int)module_setting(model->module, "com_pins") & oled_variant(model)->com_pin_bits;
}

static struct scan scan_of(const struct model *model)
{
    const struct oled *chip = model->state;
    const struct page_panel *panel = &chip->panel;
    bool fresh = oled_saw_start_up(chip);
    return (struct scan){
        known_or(chip->ratio, fresh ? PAGE_LINES : panel->height),
        known_or(chip->offset, 0),
        known_or(panel->start_line, 0),
        known_or(chip->com_pins, fresh ? OLED_COM_ALTERNATING : wired_com_pins(model)),
        known_or(panel->reversed, !fresh && panel->upright_reversed),
    };
}

/* The COM pad that comes at this place of the scan. */
static int pad_at(int place, int com_pins)
{
    int pad = com_pins & OLED_COM_ALTERNATING ? place / 2 + place % 2 * HALF_OF_THE_PADS : place;
    return com_pins & OLED_COM_SWAPPED ? pad ^ HALF_OF_THE_PADS : pad;
}

static int place_of(int pad, int com_pins)
{
    pad = com_pins & OLED_COM_SWAPPED ? pad ^ HALF_OF_THE_PADS : pad;
    return com_pins & OLED_COM_ALTERNATING ? pad % HALF_OF_THE_PADS * 2 + pad / HALF_OF_THE_PADS
                                           : pad;
}

static int line_of_row(const struct page_panel *panel, struct scan scan, int wiring, int y)
{
    int pad = pad_at(panel->upright_reversed ? panel->height - 1 - y : y, wiring);
    int place = place_of(pad, scan.com_pins);
    int row = scan.reversed ? scan.ratio - 1 - place : place;
    row = (row + scan.offset + PAGE_LINES) % PAGE_LINES;
    return row < scan.ratio ? (row + scan.start_line) % PAGE_LINES : NOT_SCANNED;
}

static bool needs_pump(const struct model *model)
{
    return module_setting(model->module, "charge_pump") != 0;
}

/* 0, 1 or UNKNOWN. A pump that starts by itself is taken to run unless the capture stops it. */
static int is_supplied(const struct model *model)
{
    const struct oled *chip = model->state;
    if (!needs_pump(model)) {
        return 1;
    }
    return oled_variant(model)->pump_on_at_reset ? known_or(chip->pump_on, 1) : chip->pump_on;
}

void oled_check_drive(struct model *model)
{
    const struct oled *chip = model->state;
    int wiring = wired_com_pins(model);
    if (chip->panel.display_on != 1 || !oled_saw_start_up(chip)) {
        return;
    }
    if (is_supplied(model) != 1 && !chip->pump_was_on) {
        findings_add(model->findings, &rule_no_charge_pump, chip->changed_ps,
                     "the display was switched on with no charge pump started");
    }
    struct scan scan = scan_of(model);
    if (scan.ratio != chip->panel.height || scan.com_pins != wiring) {
        findings_add(model->findings, &rule_row_wiring, chip->changed_ps,
                     "the display ran with A8h %02Xh and DAh %02Xh, on glass for A8h %02Xh and DAh "
                     "%02Xh",
                     scan.ratio - 1, scan.com_pins | 2, chip->panel.height - 1, wiring | 2);
    }
}

void oled_look(const struct model *model, struct view *view)
{
    const struct oled *chip = model->state;
    const struct page_panel *panel = &chip->panel;
    struct scan scan = scan_of(model);
    int wiring = wired_com_pins(model);
    for (int y = 0; y < panel->height; y++) {
        int line = line_of_row(panel, scan, wiring, y);
        if (line != NOT_SCANNED) {
            strips_add(&view->seen, line);
        }
        if (y >= scan.ratio) {
            strips_add(&view->withheld, (scan.start_line + y) % PAGE_LINES);
        }
    }
    view->withholding =
        glass_dark_unasked("rows that were drawn are not scanned at the multiplex ratio of A8h");
    page_panel_look(panel, view);
    if (view->glass.state == GLASS_DARK) {
        return;
    }
    if (is_supplied(model) == 0) {
        view->glass = glass_dark_unasked(oled_variant(model)->pump_off_cause);
    } else if (is_supplied(model) == UNKNOWN && view->glass.state == GLASS_SHOWING) {
        view->glass = (struct glass){
            GLASS_UNKNOWN, "the capture shows no 8Dh 14h to start the charge pump, and no reset",
            oled_saw_start_up(chip)};
    } else if (chip->addressing.mode_missed) {
        view->glass = (struct glass){GLASS_UNKNOWN,
                                     "the start-up has no 20h, and in the page addressing of "
                                     "power-on all of the picture lands in one page",
                                     true};
    }
}

static const char *register_doubt(const struct oled *chip)
{
    if (chip->scroll.running) {
        return "the picture is scrolling, at a pace that the bus does not show";
    }
    if (chip->zoomed || chip->fading) {
        return "it is not known whether this revision of the chip obeys 23h and D6h";
    }
    if (chip->mirroring_assumed) {
        return "the start-up sets no segment re-map, and no reset is in the capture";
    }
    const char *doubt = page_panel_doubt(&chip->panel);
    if (!doubt &&
        (chip->ratio == UNKNOWN || chip->offset == UNKNOWN || chip->com_pins == UNKNOWN)) {
        return "the multiplex ratio, the offset or the COM pins were set before the capture began";
    }
    return doubt;
}

static const char *line_doubt(const struct oled *chip, int line)
{
    const char *doubt = page_panel_line_doubt(&chip->panel, line);
    return doubt && chip->scroll.moved_pages >> line / 8 & 1
               ? "pages that have scrolled were not written again"
               : doubt;
}

const char *oled_render(const struct model *model, struct picture *picture)
{
    const struct oled *chip = model->state;
    const char *doubt = register_doubt(chip);
    struct scan scan = scan_of(model);
    int wiring = wired_com_pins(model);
    picture_fill(picture, DOT_DARK);
    for (int y = 0; y < chip->panel.height; y++) {
        int line = line_of_row(&chip->panel, scan, wiring, y);
        if (line != NOT_SCANNED) {
            page_panel_draw_row(&chip->panel, picture, y, line);
            doubt = doubt ? doubt : line_doubt(chip, line);
        }
    }
    return doubt;
}
