/* The phases of an update: their durations against the temperature table, and their repeats. */
#include "decoders/controllers/ssd1603/ssd1603.h"

#define FIRST_KNOWN_CODE 0x05
#define SHORTEST_SAFE_DELAY_CODE 0x08
#define SETTABLE_MS 700

/* From the annotations of Kent's sample code. The module sheet gives no codes. */
static const int known_ms[] = {2,  4,  6,  8,  10, 12,  14,  18,  20,  25,  30,
                               35, 40, 50, 60, 80, 100, 150, 200, 250, 350, 500};

static const char *const phase_names[] = {"view area clear", "idle 1", "active area clear",
                                          "idle 2", "drive"};

static const struct rule rule_duration = {
    "phase-duration", SEVERITY_ERROR,
    "the durations must follow the temperature, which the setting temperature gives",
    "G1206ZDTRNFG-B1 Table 7"};
static const struct rule rule_code_unknown = {
    "duration-code-unknown", SEVERITY_WARNING,
    "if you know the code for 700 ms, give it as the setting code_700ms",
    "G1206ZDTRNFG-B1 Table 7"};
static const struct rule rule_durations_unset = {
    "durations-never-set", SEVERITY_WARNING,
    "the durations and voltages after a reset are not stated", NULL};
static const struct rule rule_repeat_pair = {
    "repeat-pair", SEVERITY_ERROR,
    "a clearing phase and the idle phase after it must both be 0, or neither", NULL};
static const struct rule rule_short_delay = {
    "short-drive-delay", SEVERITY_WARNING,
    "under 8 ms it can leave stray bright lines in a partial update", SSD1603_KENT_SOURCE};

/* The durations in the band of the temperature, or NULL. */
static const double *wanted_ms(const struct module_spec *module)
{
    const struct number_table *table = module_table(module, SSD1603_PHASE_TABLE);
    double temperature = module_setting(module, "temperature");
    for (size_t row = 0; row < table->row_count; row++) {
        const double *band = table->values + row * table->column_count;
        if (temperature >= band[0] && temperature < band[1]) {
            return band + 2;
        }
    }
    return NULL;
}

static int code_ms(const struct module_spec *module, int code)
{
    if (code >= FIRST_KNOWN_CODE && code < FIRST_KNOWN_CODE + (int)COUNT_OF(known_ms)) {
        return known_ms[code - FIRST_KNOWN_CODE];
    }
    return code > 0 && code == module_setting(module, "code_700ms") ? SETTABLE_MS : UNKNOWN;
}

static bool has_code(const struct module_spec *module, double duration_ms)
{
    for (int code = 0; code <= 0x1F; code++) {
        if (code_ms(module, code) == duration_ms) {
            return true;
        }
    }
    return false;
}

const char *ssd1603_misfit(const struct module_spec *module)
{
    const double longest_ms = 10000;
    const double *wanted = wanted_ms(module);
    if (!wanted) {
        return "temperature lies in no band of the table of phase durations, so the glass must "
               "not be updated; a band ends below its upper figure";
    }
    for (int phase = 0; phase < SSD1603_PHASE_COUNT; phase++) {
        if (wanted[phase] <= 0 || wanted[phase] > longest_ms) {
            return "a duration in phase_durations must be above 0 and at most 10000 ms";
        }
    }
    double code = module_setting(module, "code_700ms");
    if (code != 0 && code < FIRST_KNOWN_CODE + (int)COUNT_OF(known_ms)) {
        return "code_700ms must be 27 to 31, or 0 for unknown: lower codes are shorter times";
    }
    return page_panel_misfit(module);
}

void ssd1603_check_repeats(struct model *model, int64_t at_ps)
{
    const int *repeats = ((const struct ssd1603 *)model->state)->registers + REG_REPEATS;
    for (int clear = VIEW_CLEAR; clear <= ACTIVE_CLEAR; clear += 2) {
        bool known = repeats[clear] != UNKNOWN && repeats[clear + 1] != UNKNOWN;
        if (known && (repeats[clear] == 0) != (repeats[clear + 1] == 0)) {
            findings_add(model->findings, &rule_repeat_pair, at_ps,
                         "an update began with %d repeats of %s and %d of %s", repeats[clear],
                         phase_names[clear], repeats[clear + 1], phase_names[clear + 1]);
        }
    }
}

/* A time that has no known code may be any unknown code, or be made up of repeats. */
static const char *check_duration(struct model *model, enum ssd1603_phase phase, int64_t at_ps)
{
    const struct module_spec *module = model->module;
    const int *registers = ((const struct ssd1603 *)model->state)->registers;
    int code = registers[REG_DURATION + phase];
    int ms = code_ms(module, code);
    double wanted = wanted_ms(module)[phase];
    if (ms == wanted) {
        return NULL;
    }
    bool may_be_right =
        ms == UNKNOWN || (ms < wanted && ms * registers[REG_REPEATS + phase] >= wanted);
    if (may_be_right && !has_code(module, wanted)) {
        findings_add(model->findings, &rule_code_unknown, at_ps,
                     "%s needs %g ms, whose code is not known, and got code %02Xh",
                     phase_names[phase], wanted, code);
        return "a phase needs a time whose code is not known; see the setting code_700ms";
    }
    findings_add(model->findings, &rule_duration, at_ps,
                 "%s had code %02Xh (%s), where %g C needs %g ms", phase_names[phase], code,
                 ms == UNKNOWN ? "unknown" : duration_text(ms * PS_PER_MS).text,
                 module_setting(module, "temperature"), wanted);
    return "the phase durations do not fit the temperature";
}

const char *ssd1603_check_durations(struct model *model, int64_t at_ps)
{
    const struct ssd1603 *chip = model->state;
    int delay_code = chip->registers[REG_DRIVE_DELAY];
    if (delay_code != UNKNOWN && delay_code < SHORTEST_SAFE_DELAY_CODE &&
        known_or(chip->registers[REG_ROWS], PAGE_LINES) < model->module->height) {
        findings_add(model->findings, &rule_short_delay, at_ps,
                     "the delay before the drive phase (AAh) had code %02Xh", delay_code);
    }
    if (chip->durations_awaited) {
        findings_add(model->findings, &rule_durations_unset, at_ps,
                     "an update began with no 80h since the reset");
    }
    if (chip->registers[REG_DURATION] == UNKNOWN) {
        return "the capture does not show the phase durations";
    }
    const char *doubt = NULL;
    for (enum ssd1603_phase phase = 0; phase < SSD1603_PHASE_COUNT; phase++) {
        const char *own =
            ssd1603_phase_runs(chip, phase) ? check_duration(model, phase, at_ps) : NULL;
        doubt = doubt ? doubt : own;
    }
    return doubt;
}

void ssd1603_predict_length(const struct model *model, struct ssd1603_update *update)
{
    const struct ssd1603 *chip = model->state;
    const int *registers = chip->registers;
    double total_ms = known_or(code_ms(model->module, registers[REG_DRIVE_DELAY]), 0);
    update->length_known = registers[REG_ROWS] != UNKNOWN;
    for (enum ssd1603_phase phase = 0; phase < SSD1603_PHASE_COUNT; phase++) {
        int ms = code_ms(model->module, registers[REG_DURATION + phase]);
        int repeats = registers[REG_REPEATS + phase];
        int rows = phase == DRIVE ? known_or(registers[REG_ROWS], PAGE_LINES) : 1;
        update->length_known &= repeats == 0 || (ms != UNKNOWN && repeats != UNKNOWN);
        total_ms +=
            (ms == UNKNOWN ? wanted_ms(model->module)[phase] : ms) * known_or(repeats, 1) * rows;
    }
    update->length_ps = (int64_t)(total_ms * (double)PS_PER_MS);
}
