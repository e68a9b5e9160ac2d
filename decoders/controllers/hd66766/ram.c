/* Pixels in and out of RAM, and the address counter's way through the window. */
#include "decoders/controllers/hd66766/hd66766.h"

enum entry_field {
    ENTRY_SPR = 0x8000,
    ENTRY_HWM = 0x0200,
    ENTRY_ROWS_UP = 0x0020,
    ENTRY_COLUMNS_UP = 0x0010,
    ENTRY_COLUMN_FIRST = 0x0008,
    ENTRY_LG = 0x0007
};

enum logic_operation {
    LG_REPLACE,
    LG_OR,
    LG_AND,
    LG_XOR,
    LG_IF_EQUAL,
    LG_IF_UNEQUAL
};

static const struct rule rule_window = {
    "window-range", SEVERITY_WARNING,
    "a window must run forwards, within columns 00h to 83h and rows 00h to AFh", HD66766_RELATIVES};
static const struct rule rule_reversed = {"window-range", SEVERITY_ERROR,
                                          "the start of a window is in the low byte",
                                          HD66766_MODULE_SHEET};
static const struct rule rule_outside = {"address-outside-window", SEVERITY_WARNING,
                                         "R21h must point into the window", HD66766_RELATIVES};
static const struct rule rule_wrap = {
    "window-wrap", SEVERITY_WARNING,
    "the counter is assumed to return to the first corner, which no source confirms",
    "inferred from working drivers"};
static const struct rule rule_after_read = {
    "address-after-read", SEVERITY_WARNING,
    "reads are assumed to leave the counter alone, so R21h should set it again", HD66766_RELATIVES};
static const struct rule rule_asleep = {"ram-while-asleep", SEVERITY_WARNING,
                                        "RAM may be out of reach in sleep and standby",
                                        HD66766_RELATIVES};

void hd66766_doubt_ram(struct hd66766 *chip, const char *why)
{
    chip->ram_doubt = why;
    chip->era++;
}

struct window {
    struct hd66766_span columns;
    struct hd66766_span rows;
};

static struct window window_of(const struct hd66766 *chip)
{
    return (struct window){
        hd66766_span_of(
            known_or(chip->registers[HD66766_WINDOW_COLUMNS], (HD66766_COLUMNS - 1) << 8)),
        hd66766_span_of(known_or(chip->registers[HD66766_WINDOW_ROWS], (HD66766_ROWS - 1) << 8))};
}

static bool fits(struct hd66766_span span, int size)
{
    return span.first <= span.last && span.last < size;
}

static bool holds(struct hd66766_span span, int place)
{
    return place >= span.first && place <= span.last;
}

static struct hd66766_pixel *addressed(struct hd66766 *chip)
{
    struct cell cell = chip->counter;
    bool inside = chip->counter_known && cell.column < HD66766_COLUMNS && cell.row < HD66766_ROWS;
    return inside ? &chip->ram[cell.row][cell.column] : NULL;
}

/* Each of these returns why the pixel may not land as modelled, or NULL. */
static const char *check_awake(struct model *model, int64_t at_ps)
{
    const struct hd66766 *chip = model->state;
    if (!(known_or(chip->registers[HD66766_POWER], 0) & (HD66766_POWER_SLP | HD66766_POWER_STB))) {
        return NULL;
    }
    findings_add(model->findings, &rule_asleep, at_ps, "RAM was accessed with R03h at %04Xh",
                 chip->registers[HD66766_POWER]);
    return "pixels were written in sleep or standby";
}

/* Judged only now, since drivers set the window and the counter in either order. */
static const char *check_place(struct model *model, struct window window, int64_t at_ps)
{
    const struct hd66766 *chip = model->state;
    if (!fits(window.columns, HD66766_COLUMNS) || !fits(window.rows, HD66766_ROWS)) {
        bool reversed =
            window.columns.first > window.columns.last || window.rows.first > window.rows.last;
        findings_add(model->findings, reversed ? &rule_reversed : &rule_window, at_ps,
                     "a pixel went to a window of columns %d to %d and rows %d to %d",
                     window.columns.first, window.columns.last, window.rows.first,
                     window.rows.last);
        return "pixels were written to a window that does not lie in RAM";
    }
    if (!chip->counter_known) {
        return "pixels were written with no address set in the capture";
    }
    if (!holds(window.columns, chip->counter.column) || !holds(window.rows, chip->counter.row)) {
        findings_add(model->findings, &rule_outside, at_ps, "a pixel went to column %d of row %d",
                     chip->counter.column, chip->counter.row);
        return "pixels were written outside the window";
    }
    if (chip->counter_wrapped) {
        findings_add(model->findings, &rule_wrap, at_ps,
                     "pixels went on past the window's last corner with no new address");
    }
    if (chip->reads_here > 0) {
        findings_add(model->findings, &rule_after_read, at_ps,
                     "a pixel was written after a read with no new address");
    }
    return NULL;
}

static const char *check_modes(const struct hd66766 *chip)
{
    const int *registers = chip->registers;
    if (registers[HD66766_ENTRY] == UNKNOWN || registers[HD66766_WRITE_MASK] == UNKNOWN ||
        registers[HD66766_WINDOW_COLUMNS] == UNKNOWN || registers[HD66766_WINDOW_ROWS] == UNKNOWN) {
        return "pixels were written before all of R05h, R16h, R17h and R20h were set, and no "
               "reset value is known";
    }
    if (registers[HD66766_ENTRY] & (ENTRY_SPR | ENTRY_HWM | ENTRY_LG)) {
        return "pixels were written with SPR, HWM or LG set, whose workings no source confirms";
    }
    return NULL;
}

/* As on the HD66760, but with the stored word where that chip uses the one last read. */
static uint16_t operated(const struct hd66766 *chip, int entry, uint16_t stored, uint16_t word)
{
    bool equal = stored == chip->registers[HD66766_COMPARE];
    switch (entry & ENTRY_LG) {
    case LG_OR:
        return stored | word;
    case LG_AND:
        return stored & word;
    case LG_XOR:
        return stored ^ word;
    case LG_IF_EQUAL:
        return equal ? word : stored;
    case LG_IF_UNEQUAL:
        return equal ? stored : word;
    default:
        return word;
    }
}

static void store(struct hd66766 *chip, struct hd66766_pixel *pixel, int entry, uint16_t word)
{
    uint16_t kept = (uint16_t)known_or(chip->registers[HD66766_WRITE_MASK], 0);
    struct hd66766_word old = pixel->word;
    pixel->word.value = (old.value & kept) | (operated(chip, entry, old.value, word) & ~kept);
    pixel->word.known = old.known | (uint16_t)~kept;
    if (kept == 0 || (old.known == 0 && !chip->ram_doubt)) {
        pixel->era = chip->era;
    }
    chip->ram_written = true;
}

/* Returns whether it passed the edge, and so went back to the opposite one. */
static bool step(int *place, struct hd66766_span span, bool upwards)
{
    if (*place == (upwards ? span.last : span.first)) {
        *place = upwards ? span.first : span.last;
        return true;
    }
    *place = (*place + (upwards ? 1 : -1)) & 0xFF;
    return false;
}

static void advance(struct hd66766 *chip, struct window window, int entry)
{
    struct cell *counter = &chip->counter;
    bool columns_up = entry & ENTRY_COLUMNS_UP;
    bool rows_up = entry & ENTRY_ROWS_UP;
    if (entry & ENTRY_COLUMN_FIRST) {
        chip->counter_wrapped = step(&counter->row, window.rows, rows_up) &&
                                step(&counter->column, window.columns, columns_up);
    } else {
        chip->counter_wrapped = step(&counter->column, window.columns, columns_up) &&
                                step(&counter->row, window.rows, rows_up);
    }
    chip->reads_here = 0;
    chip->read_latch = (struct hd66766_word){0};
}

void hd66766_write_pixel(struct model *model, const struct transfer *high,
                         const struct transfer *low)
{
    struct hd66766 *chip = model->state;
    struct window window = window_of(chip);
    int entry = known_or(chip->registers[HD66766_ENTRY], ENTRY_ROWS_UP | ENTRY_COLUMNS_UP);
    const char *doubts[] = {check_modes(chip), check_awake(model, low->at_ps),
                            check_place(model, window, low->at_ps)};
    struct hd66766_pixel *pixel = addressed(chip);
    if (pixel) {
        store(chip, pixel, entry, (uint16_t)(high->byte << 8 | low->byte));
        frames_add_cell(model->frames, high, chip->counter, hd66766_is_shown(model, chip->counter));
    } else {
        frames_add_byte(model->frames, high);
    }
    frames_add_byte(model->frames, low);
    glass_watch_write(model, low->at_ps, pixel ? chip->counter.row : UNKNOWN_STRIP,
                      high->byte || low->byte);
    for (size_t i = 0; i < COUNT_OF(doubts); i++) {
        if (doubts[i]) {
            hd66766_doubt_ram(chip, doubts[i]);
        }
    }
    advance(chip, window, entry);
}

/* A read returns the latch and then refills it, which is why the first word is a dummy. */
void hd66766_read_pixel(struct model *model, const struct transfer *high,
                        const struct transfer *low)
{
    struct hd66766 *chip = model->state;
    const struct hd66766_pixel *pixel = addressed(chip);
    bool awake = !check_awake(model, low->at_ps);
    struct hd66766_word due = chip->read_latch;
    if (chip->reads_here >= 2) {
        findings_add(model->findings, &rule_after_read, low->at_ps,
                     "a further pixel was read with no new address");
    } else if (awake && pixel && pixel->era == chip->era) {
        model_check_read(model, high, "a pixel's high byte", due.value >> 8, due.known >> 8);
        model_check_read(model, low, "a pixel's low byte", (uint8_t)due.value, (uint8_t)due.known);
    }
    chip->read_latch = pixel ? pixel->word : (struct hd66766_word){0};
    chip->reads_here += chip->reads_here < 2;
}
