/* What 31h does to the glass, and what it needs from the supplies. */
#include "decoders/controllers/ssd1603/ssd1603.h"

#include <string.h>

#define SCHEME_DEFINED 0x20
#define SCHEME_CLEARS_TO_DARK 0x40

static const struct rule rule_pump_off = {
    "update-without-pump", SEVERITY_ERROR,
    "the glass has no other supply than the charge pump, which 2Fh starts",
    "G1206ZDTRNFG-B1 Table 2, V0"};
static const struct rule rule_circuit_off = {"drive-circuit-off", SEVERITY_ERROR,
                                             "the glass cannot be driven without it",
                                             SSD1603_KENT_SOURCE};
static const struct rule rule_pump_unsettled = {"pump-not-settled", SEVERITY_WARNING,
                                                "the pump needs time to reach the drive voltage",
                                                "the setting pump_rise_ms"};
static const struct rule rule_voltage = {"voltage-unverified", SEVERITY_WARNING,
                                         "only one byte is known to give the module's 24 V",
                                         "the setting voltage_byte"};
static const struct rule rule_scheme = {"scheme-undefined", SEVERITY_WARNING,
                                        "32h must set bits 6 and 5 to 01 or 11", NULL};

static const char *first_of(const char *doubt, const char *other)
{
    return doubt ? doubt : other;
}

/* As the cause of a glass that stays as it was. */
static const char *circuit_that_is_off(const int *registers)
{
    int power = known_or(registers[REG_POWER], SSD1603_PUMP | SSD1603_BIAS_BUFFER);
    const struct {
        const char *name;
        bool off;
    } circuits[] = {
        {"an update began with the bias buffer (2Fh) off",
         !(power & SSD1603_BIAS_BUFFER) && registers[REG_AUTO_ANALOG] == 0},
        {"an update began with the analog block (A3h) off",
         registers[REG_ANALOG] == 0 && registers[REG_AUTO_ANALOG] == 0},
        {"an update began with the bias ladder (E9h) off", registers[REG_LADDER] == 0},
        {"an update began with the oscillator (F6h) off", registers[REG_OSCILLATOR] == 0},
    };
    for (size_t i = 0; i < COUNT_OF(circuits); i++) {
        if (circuits[i].off) {
            return circuits[i].name;
        }
    }
    return NULL;
}

/* Of an update that no finding forbids. */
static struct glass outcome_of_update(const struct ssd1603 *chip)
{
    if (~known_or(chip->registers[REG_POWER], UINT8_MAX) & (SSD1603_PUMP | SSD1603_BIAS_BUFFER)) {
        return (struct glass){
            GLASS_UNKNOWN,
            "no source says whether automatic analog control (A9h) takes the place of 2Fh", true};
    }
    return chip->durations_awaited
               ? (struct glass){GLASS_UNKNOWN, "no 80h set the update's phases", true}
               : (struct glass){GLASS_SHOWING};
}

static const char *check_supplies(struct model *model, int64_t at_ps)
{
    const struct ssd1603 *chip = model->state;
    double rise_ps = module_setting(model->module, "pump_rise_ms") * (double)PS_PER_MS;
    if (chip->pump_on_ps != NO_TIME &&
        (double)(at_ps - chip->pump_on_ps + model->uncertainty_ps) <= rise_ps) {
        findings_add(model->findings, &rule_pump_unsettled, at_ps,
                     "an update began %s after the pump was started",
                     duration_text(at_ps - chip->pump_on_ps).text);
        return "the pump may not have reached its voltage";
    }
    return NULL;
}

static const char *check_voltages(struct model *model, int64_t at_ps)
{
    const int *registers = ((const struct ssd1603 *)model->state)->registers;
    int wanted = (int)module_setting(model->module, "voltage_byte");
    int clear = known_or(registers[REG_CLEAR_VOLTAGE], wanted);
    int drive = known_or(registers[REG_DRIVE_VOLTAGE], wanted);
    if (clear == wanted && drive == wanted) {
        return NULL;
    }
    findings_add(model->findings, &rule_voltage, at_ps,
                 "the clear and drive voltages were %02Xh and %02Xh, not %02Xh", clear, drive,
                 wanted);
    return "it is not known what voltage the glass got";
}

static const char *register_doubt(const struct ssd1603 *chip)
{
    const struct page_panel *panel = &chip->panel;
    const int *registers = chip->registers;
    const int needed[] = {panel->start_line,
                          panel->reversed,
                          panel->inverse,
                          panel->all_on,
                          registers[REG_ROWS],
                          registers[REG_OFFSET],
                          registers[REG_VERTICAL],
                          registers[REG_POWER],
                          registers[REG_REPEATS + ACTIVE_CLEAR],
                          registers[REG_REPEATS + DRIVE]};
    for (size_t i = 0; i < COUNT_OF(needed); i++) {
        if (needed[i] == UNKNOWN) {
            return "the update used a setting from before the capture, or one that E2h may reset";
        }
    }
    if (!ssd1603_phase_runs(chip, ACTIVE_CLEAR)) {
        return "the rows were not cleared, so the old picture may show through";
    }
    bool clears_to_known = known_or(registers[REG_SCHEME], 0) & SCHEME_DEFINED;
    return ssd1603_phase_runs(chip, DRIVE) || clears_to_known
               ? NULL
               : "it is not known what the rows were cleared to";
}

/* The RAM line that a row of the glass is driven from, or UNKNOWN if it is not scanned. */
static int line_of_row(const struct ssd1603 *chip, int y)
{
    const struct page_panel *panel = &chip->panel;
    int rows = known_or(chip->registers[REG_ROWS], PAGE_LINES);
    int com = panel->upright_reversed ? panel->height - 1 - y : y;
    int place = (com + known_or(chip->registers[REG_OFFSET], 0)) % PAGE_LINES;
    if (place >= rows) {
        return UNKNOWN;
    }
    bool reversed = known_or(panel->reversed, panel->upright_reversed);
    return (known_or(panel->start_line, 0) + (reversed ? rows - 1 - place : place)) % PAGE_LINES;
}

static void change_glass(struct ssd1603 *chip, const char *doubt)
{
    const struct page_panel *panel = &chip->panel;
    bool drives = ssd1603_phase_runs(chip, DRIVE);
    struct dot cleared = dot_monochrome(!(chip->registers[REG_SCHEME] & SCHEME_CLEARS_TO_DARK));
    for (int y = 0; y < panel->height; y++) {
        int line = line_of_row(chip, y);
        chip->update.rows[y] = line != UNKNOWN;
        if (line != UNKNOWN) {
            for (int x = 0; x < panel->width; x++) {
                chip->glass[y][x] = drives ? page_panel_dot(panel, x, line) : cleared;
            }
            if (drives) {
                memcpy(chip->driven[line / 8], panel->ram[line / 8], sizeof chip->driven[0]);
                chip->ever_driven[line / 8] = true;
            }
            chip->row_doubts[y] =
                first_of(doubt, drives ? page_panel_line_doubt(panel, line) : NULL);
        } else if (ssd1603_phase_runs(chip, VIEW_CLEAR)) {
            chip->row_doubts[y] = "it is not known what clearing the view area does to the rows "
                                  "outside a partial update";
        }
    }
}

void ssd1603_run_update(struct model *model, const struct call *call)
{
    struct ssd1603 *chip = model->state;
    const int *registers = chip->registers;
    int64_t at_ps = call->at_ps;
    frames_end(model->frames);
    ssd1603_check_repeats(model, at_ps);

    /* Drivers send an update with no phases, and the pump off, to preset the supply. */
    if (!ssd1603_phase_runs(chip, VIEW_CLEAR) && !ssd1603_phase_runs(chip, ACTIVE_CLEAR) &&
        !ssd1603_phase_runs(chip, DRIVE)) {
        return;
    }
    chip->update =
        (struct ssd1603_update){.began_ps = at_ps, .busy_rose = model->levels & LINE(BUSY)};
    ssd1603_predict_length(model, &chip->update);
    const char *doubt = ssd1603_check_durations(model, at_ps);
    doubt = first_of(doubt, check_voltages(model, at_ps));
    if (!(known_or(registers[REG_SCHEME], SCHEME_DEFINED) & SCHEME_DEFINED)) {
        findings_add(model->findings, &rule_scheme, at_ps, "an update began with the scheme %02Xh",
                     registers[REG_SCHEME]);
    }
    /* The sheet does not say whether automatic analog control takes in the pump. */
    if (!(known_or(registers[REG_POWER], SSD1603_PUMP) & SSD1603_PUMP) &&
        registers[REG_AUTO_ANALOG] == 0) {
        chip->outcome = glass_dark_unasked("an update began with the pump off");
        findings_add(model->findings, &rule_pump_off, at_ps, "%s", chip->outcome.cause);
        return;
    }
    const char *circuit = circuit_that_is_off(registers);
    if (circuit) {
        chip->outcome = glass_dark_unasked(circuit);
        findings_add(model->findings, &rule_circuit_off, at_ps, "%s", circuit);
        return;
    }
    doubt = first_of(doubt, check_supplies(model, at_ps));
    chip->outcome = outcome_of_update(chip);
    change_glass(chip, first_of(first_of(doubt, register_doubt(chip)), chip->outcome.cause));
    chip->loaded &= !ssd1603_phase_runs(chip, DRIVE);
}

/* An offset, or a full update before it, shows that a driver leaves rows out on purpose. */
static bool is_partial_on_purpose(const struct ssd1603 *chip)
{
    bool was_full = true;
    for (int y = 0; y < chip->panel.height; y += 8) {
        was_full &= chip->ever_driven[y / 8];
    }
    return was_full || known_or(chip->registers[REG_OFFSET], 0) != 0;
}

/* A partial update shows a page if it takes in any of it, since drivers load whole pages. */
void ssd1603_look(const struct model *model, struct view *view)
{
    const struct ssd1603 *chip = model->state;
    const char *no_update = "RAM was loaded, and no update (31h) drives it onto the glass";
    for (int page = 0; page < SSD1603_PAGES; page++) {
        bool driven = chip->ever_driven[page] && memcmp(chip->driven[page], chip->panel.ram[page],
                                                        sizeof chip->driven[0]) == 0;
        strips_add_range(driven ? &view->seen : &view->withheld, 8 * page, 8 * page + 7);
    }
    strips_add(chip->loaded ? &view->withheld : &view->seen, UNKNOWN_STRIP);
    view->withholding =
        chip->loaded ? glass_dark(no_update)
                     : glass_dark_unasked("the update does not scan rows that were drawn; see the "
                                          "multiplex ratio (A8h) and the offset (D3h)");
    view->may_be_meant = !chip->loaded && is_partial_on_purpose(chip);
    view->glass = chip->outcome;
    if (chip->outcome.state == GLASS_UNKNOWN && !chip->outcome.cause) {
        view->glass = chip->loaded ? glass_dark(no_update)
                                   : (struct glass){GLASS_UNKNOWN, "the glass keeps what it had"};
    }
}

/* Rows that an update leaves out may be loaded all bright, as well as all dark. */
bool ssd1603_holds_picture(const struct model *model, int line)
{
    const struct ssd1603 *chip = model->state;
    bool all_bright = !chip->loaded && !chip->ever_driven[line / 8];
    for (int column = 0; column < PAGE_COLUMNS; column++) {
        all_bright &= known_or(chip->panel.ram[line / 8][column], UINT8_MAX) == UINT8_MAX;
    }
    return !all_bright && page_panel_holds_picture(model, line);
}
