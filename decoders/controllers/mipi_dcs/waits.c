/* Resets, sleep and the supply, with the waits that each asks for. */
#include "decoders/controllers/mipi_dcs/mipi_dcs.h"

#define SHORT_WAIT_PS (5 * PS_PER_MS)
#define LONG_WAIT_PS (120 * PS_PER_MS)

static const struct rule rule_after_reset = {
    "too-soon-after-reset", SEVERITY_ERROR,
    "the chip takes no command until it has had a wait of 5 ms to load its settings", NULL};
static const struct rule rule_reset_upon_reset = {
    "too-soon-after-reset", SEVERITY_WARNING,
    "the chip needs a wait of 5 ms, but losing this command does no harm", NULL};
static const struct rule rule_after_sleep = {
    "too-soon-after-sleep", SEVERITY_ERROR,
    "the supplies and the clock need a wait of 5 ms before the next command", NULL};
static const struct rule rule_long_wait = {
    "short-wait", SEVERITY_WARNING,
    "the datasheet asks for 120 ms, though working drivers wait less", NULL};
static const struct rule rule_off_awake = {
    "power-off-awake", SEVERITY_WARNING,
    "the glass needs 120 ms after SLPIN or a reset to discharge", NULL};

static const char *const event_names[EVENT_COUNT] = {
    [EVENT_RESET_PIN] = "the end of the reset pulse",
    [EVENT_RESET_ASLEEP] = "the software reset 01h (SWRESET)",
    [EVENT_RESET_AWAKE] = "the software reset 01h (SWRESET)",
    [EVENT_SLEEP] = "10h (SLPIN) began sleep",
    [EVENT_WAKE] = "11h (SLPOUT) ended sleep"};

void dcs_forget_events(struct dcs_chip *chip)
{
    for (int event = 0; event < EVENT_COUNT; event++) {
        chip->event_ps[event] = NO_TIME;
    }
    chip->awake_reset_ps = NO_TIME;
}

static bool is_proven_within(const struct model *model, int64_t from_ps, int64_t to_ps,
                             int64_t wait_ps)
{
    return from_ps != NO_TIME && to_ps - from_ps + model->uncertainty_ps <= wait_ps;
}

/* Some programs let go of reset as they set up their pins, and open with a reset of their own. */
static const struct rule *short_wait_rule(const struct dcs_chip *chip, enum dcs_event event,
                                          uint8_t opcode)
{
    if (event == EVENT_SLEEP || event == EVENT_WAKE) {
        return &rule_after_sleep;
    }
    bool harmless = event == EVENT_RESET_PIN && !chip->reset_was_pulsed &&
                    (opcode == DCS_SWRESET || opcode == DCS_NOP);
    return harmless ? &rule_reset_upon_reset : &rule_after_reset;
}

void dcs_check_waits(struct model *model, const struct call *call, int64_t start_ps)
{
    const struct dcs_chip *chip = model->state;
    for (int event = 0; event < EVENT_COUNT; event++) {
        int64_t from_ps = chip->event_ps[event];
        int held_back = chip->variant->held_back[event];
        const struct rule *rule = NULL;
        if (is_proven_within(model, from_ps, call->at_ps, SHORT_WAIT_PS)) {
            rule = short_wait_rule(chip, (enum dcs_event)event, call->opcode);
        } else if (is_proven_within(model, from_ps, call->at_ps, LONG_WAIT_PS) &&
                   (held_back == DCS_ANY_COMMAND || held_back == call->opcode)) {
            rule = &rule_long_wait;
        }
        if (rule) {
            findings_add(model->findings, rule, start_ps, "%02Xh (%s) came %s after %s",
                         call->opcode, call->command ? call->command->name : "unknown",
                         duration_text(call->at_ps - from_ps).text, event_names[event]);
        }
    }
}

static void note_reset(struct dcs_chip *chip, int64_t at_ps)
{
    int64_t awake_reset_ps = chip->switches[SWITCH_AWAKE] == 1 ? at_ps : chip->awake_reset_ps;
    chip->event_ps[EVENT_SLEEP] = chip->event_ps[EVENT_WAKE] = NO_TIME;
    chip->awake_reset_ps = awake_reset_ps;
}

/* It leaves MADCTL and COLMOD alone. A chip in an unknown state is taken to be asleep. */
void dcs_software_reset(struct model *model, const struct call *call)
{
    struct dcs_chip *chip = model->state;
    bool was_awake = chip->switches[SWITCH_AWAKE] == 1;
    int16_t madctl = chip->parameters[DCS_MADCTL][0];
    int16_t colmod = chip->parameters[DCS_COLMOD][0];
    model_restart(model, call->at_ps);
    note_reset(chip, call->at_ps);
    chip->event_ps[was_awake ? EVENT_RESET_AWAKE : EVENT_RESET_ASLEEP] = call->at_ps;
    dcs_forget_registers(chip);
    dcs_reset_registers(chip);
    chip->parameters[DCS_MADCTL][0] = madctl;
    chip->parameters[DCS_COLMOD][0] = colmod;
    chip->stream.opened = false;
    glass_watch_look(model, call->at_ps);
}

/* In the state that it asks for, the command does nothing. */
void dcs_set_sleep(struct model *model, const struct call *call)
{
    struct dcs_chip *chip = model->state;
    bool awake = call->opcode == DCS_SLPOUT;
    if (chip->switches[SWITCH_AWAKE] != awake) {
        chip->event_ps[awake ? EVENT_WAKE : EVENT_SLEEP] = call->at_ps;
    }
    chip->switches[SWITCH_AWAKE] = awake;
    chip->was_woken |= awake;
}

static void check_power_off(struct model *model, int64_t at_ps)
{
    const struct dcs_chip *chip = model->state;
    if (chip->switches[SWITCH_AWAKE] == 1 ||
        is_proven_within(model, chip->awake_reset_ps, at_ps, LONG_WAIT_PS) ||
        is_proven_within(model, chip->event_ps[EVENT_SLEEP], at_ps, LONG_WAIT_PS)) {
        findings_add(model->findings, &rule_off_awake, at_ps,
                     "the supply went off before the chip had gone to sleep");
    }
}

void dcs_follow_pins(struct model *model, signal_set changed, int64_t at_ps)
{
    struct dcs_chip *chip = model->state;
    bool powered = model->levels & LINE(VDD_EN);
    if (changed & LINE(VDD_EN)) {
        chip->reset_was_pulsed = false;
        if (!powered) {
            check_power_off(model, at_ps);
        }
    } else if (powered && changed & model->levels & LINE(RES)) {
        chip->event_ps[EVENT_RESET_PIN] = at_ps;
    } else if (powered && changed & LINE(RES)) {
        chip->reset_was_pulsed = true;
        chip->event_ps[EVENT_RESET_ASLEEP] = chip->event_ps[EVENT_RESET_AWAKE] = NO_TIME;
        note_reset(chip, at_ps);
    }
}
