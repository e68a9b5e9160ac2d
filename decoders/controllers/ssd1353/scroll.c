/*
 * Continuous scrolling. The chip's own oscillator paces it, and the bus does not show that. So the
 * rows are moved to where a typical chip would have them, and stay in doubt until rewritten.
 */
#include "decoders/controllers/ssd1353/ssd1353.h"

#include <string.h>

#define TYPICAL_CLOCK_PS (625 * PS_PER_NS) /* 1.6 MHz */
#define DRIVE_CLOCKS 98                    /* of a row, after phases 1 and 2 */
#define LARGEST_STEP 131

enum setup_parameter {
    COLUMN_STEP,
    FIRST_ROW,
    ROW_COUNT,
    ROW_STEP,
    INTERVAL
};

static const struct rule rule_wide_step = {"scroll-step", SEVERITY_WARNING,
                                           "the range ends at 131, though RAM has 160 columns",
                                           "SSD1353 datasheet, scrolling setup"};
static const struct rule rule_start_line = {"scroll-start-line", SEVERITY_ERROR,
                                            "vertical scrolling needs start line 0",
                                            "SSD1353 datasheet, vertical scroll area"};
static const struct rule rule_changed = {"scroll-changed", SEVERITY_ERROR,
                                         "2Eh must stop the scrolling first",
                                         "SSD1353 datasheet, scrolling setup"};
static const struct rule rule_not_set_up = {"scroll-not-set-up", SEVERITY_WARNING,
                                            "the scrolling setup has no stated reset value",
                                            "SSD1353 datasheet, scrolling setup"};
static const struct rule rule_not_rewritten = {"scroll-not-rewritten", SEVERITY_WARNING,
                                               "RAM must be rewritten after scrolling",
                                               "SSD1353 datasheet, deactivate scrolling"};

static void check_start_line(struct model *model, const struct call *call)
{
    int start_line = ((const struct ssd1353 *)model->state)->registers[REG_START_LINE];
    if (start_line > 0) {
        findings_add(model->findings, &rule_start_line, call->at_ps,
                     "%02Xh (%s) came with start line %d", call->opcode, call->command->name,
                     start_line);
    }
}

void ssd1353_set_scroll_area(struct model *model, const struct call *call)
{
    int *registers = ((struct ssd1353 *)model->state)->registers;
    const uint8_t *rows = call->parameters;
    bool fits = model_check_range(model, call, "fixed plus scrolling rows", rows[0] + rows[1], 0,
                                  known_or(registers[REG_MULTIPLEX], SSD1353_ROWS));
    registers[REG_FIXED_ROWS] = fits ? rows[0] : UNKNOWN;
    registers[REG_SCROLLING_ROWS] = fits ? rows[1] : UNKNOWN;
    check_start_line(model, call);
}

static bool is_valid_setup(struct model *model, const struct call *call)
{
    const uint8_t *setup = call->parameters;
    if (setup[COLUMN_STEP] > LARGEST_STEP && setup[COLUMN_STEP] < SSD1353_COLUMNS) {
        findings_add(model->findings, &rule_wide_step, call->at_ps, "27h set a step of %d columns",
                     setup[COLUMN_STEP]);
    } else if (!model_check_range(model, call, "the column step", setup[COLUMN_STEP], 0,
                                  LARGEST_STEP)) {
        return false;
    }
    return model_check_range(model, call, "the first row plus the row count",
                             setup[FIRST_ROW] + setup[ROW_COUNT], 0, SSD1353_ROWS) &&
           model_check_range(model, call, "the row step", setup[ROW_STEP], 0, LARGEST_STEP);
}

void ssd1353_set_up_scroll(struct model *model, const struct call *call)
{
    struct ssd1353_scroll *scroll = &((struct ssd1353 *)model->state)->scroll;
    bool changed_midway =
        scroll->running &&
        !(scroll->set_up && memcmp(scroll->setup, call->parameters, sizeof scroll->setup) == 0);
    if (changed_midway) {
        findings_add(model->findings, &rule_changed, call->at_ps,
                     "27h changed the setup while scrolling");
        ssd1353_doubt_all(model->state, DOUBT_SCROLLED);
    }
    scroll->set_up = is_valid_setup(model, call);
    memcpy(scroll->setup, call->parameters, sizeof scroll->setup);
}

void ssd1353_start_scroll(struct model *model, const struct call *call)
{
    struct ssd1353_scroll *scroll = &((struct ssd1353 *)model->state)->scroll;
    if (!scroll->set_up && model->start_seen) {
        findings_add(model->findings, &rule_not_set_up, call->at_ps,
                     "2Fh came with no valid 27h since the reset");
    }
    if (scroll->set_up && scroll->setup[ROW_STEP] > 0) {
        check_start_line(model, call);
    }
    if (!scroll->running) {
        scroll->running = true;
        scroll->started_ps = call->at_ps;
    }
}

static int typical(const struct ssd1353 *chip, enum ssd1353_register which)
{
    return known_or(chip->registers[which], ssd1353_reset_value(which));
}

static int64_t steps_until(const struct ssd1353 *chip, int64_t at_ps)
{
    static const int frames_per_step[] = {3, 5, 50, 100};
    int64_t frame_ps = TYPICAL_CLOCK_PS * typical(chip, REG_CLOCK_DIVIDER) *
                       (typical(chip, REG_PHASE_CLOCKS) + DRIVE_CLOCKS) *
                       typical(chip, REG_MULTIPLEX);
    return (at_ps - chip->scroll.started_ps) /
           (frame_ps * frames_per_step[chip->scroll.setup[INTERVAL] & 3]);
}

/* Rotates `count` cells from `first` on, by `shift` places towards the first. */
static void rotate(struct ssd1353 *chip, struct cell first, bool vertical, int count, int64_t shift)
{
    struct ssd1353_pixel pixels[SSD1353_COLUMNS];
    struct cell cells[SSD1353_COLUMNS];
    for (int i = 0; i < count; i++) {
        cells[i] = (struct cell){first.column + (vertical ? 0 : i), first.row + (vertical ? i : 0)};
        pixels[i] = ssd1353_load(chip, cells[i]);
        pixels[i].doubt = DOUBT_SCROLLED;
    }
    for (int i = 0; i < count; i++) {
        ssd1353_store(chip, cells[i], pixels[((i + shift) % count + count) % count]);
    }
}

/* Columns are assumed to move towards column 0. The last row of the area becomes its first. */
static void move_rows(struct ssd1353 *chip, int64_t at_ps)
{
    const uint8_t *setup = chip->scroll.setup;
    int fixed_rows = chip->registers[REG_FIXED_ROWS];
    int scrolling_rows = chip->registers[REG_SCROLLING_ROWS];
    bool area_known = fixed_rows != UNKNOWN && scrolling_rows != UNKNOWN;
    if (!chip->scroll.set_up || (setup[ROW_STEP] > 0 && !area_known)) {
        ssd1353_doubt_all(chip, DOUBT_SCROLLED);
        return;
    }
    int64_t steps = steps_until(chip, at_ps);
    for (int i = 0; i < setup[ROW_COUNT] && setup[COLUMN_STEP] > 0; i++) {
        rotate(chip, (struct cell){0, setup[FIRST_ROW] + i}, false, SSD1353_COLUMNS,
               steps * setup[COLUMN_STEP]);
    }
    for (int column = 0; column < SSD1353_COLUMNS && setup[ROW_STEP] > 0; column++) {
        rotate(chip, (struct cell){column, fixed_rows}, true, scrolling_rows,
               -steps * setup[ROW_STEP]);
    }
}

void ssd1353_stop_scroll(struct model *model, const struct call *call)
{
    struct ssd1353 *chip = model->state;
    if (chip->scroll.running) {
        move_rows(chip, call->at_ps);
        chip->scroll.running = false;
        chip->scroll.stopped_ps = call->at_ps;
    }
}

static bool shows_scrolled_pixel(const struct model *model)
{
    bool row_shown[SSD1353_ROWS];
    ssd1353_find_shown_rows(model, row_shown);
    for (int row = 0; row < SSD1353_ROWS; row++) {
        for (int column = 0; column < SSD1353_COLUMNS && row_shown[row]; column++) {
            if (ssd1353_shows_column(model, column) &&
                ssd1353_load(model->state, (struct cell){column, row}).doubt == DOUBT_SCROLLED) {
                return true;
            }
        }
    }
    return false;
}

void ssd1353_finish_scroll(struct model *model, int64_t end_ps)
{
    struct ssd1353 *chip = model->state;
    if (chip->scroll.running) {
        move_rows(chip, end_ps);
    } else if (ssd1353_is_on(chip) && shows_scrolled_pixel(model)) {
        findings_add(model->findings, &rule_not_rewritten, chip->scroll.stopped_ps,
                     "the scrolling stopped, and the glass still shows rows that it had moved");
    }
}
