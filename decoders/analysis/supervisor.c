#include "decoders/analysis/supervisor.h"

#include "decoders/core/rules.h"

static bool is_resetting(signal_set levels)
{
    return (levels & (LINE(RES) | LINE(VDD_EN))) == LINE(VDD_EN);
}

static void restart(struct supervisor *supervisor, int64_t at_ps)
{
    struct model *model = supervisor->model;
    prelude_end_if_started(&supervisor->prelude, model);
    model_restart(model, at_ps);
}

static void begin_reset(struct supervisor *supervisor, int64_t at_ps)
{
    struct model *model = supervisor->model;
    supervisor->reset_from_ps = supervisor->quiet_from_ps = at_ps;
    supervisor->reset_owed = false;
    restart(supervisor, at_ps);
    model->module->controller->reset(model, at_ps);
}

/* Where no source gives a width, any pulse that is more than a glitch is taken to do. */
static bool is_proper(const struct supervisor *supervisor, int64_t from_ps, int64_t to_ps)
{
    const struct model *model = supervisor->model;
    int64_t proven_ps = to_ps - from_ps - model->uncertainty_ps;
    return proven_ps > model->uncertainty_ps &&
           proven_ps >= module_min_ps(model->module, MEASURE_RESET_LOW);
}

static void end_reset(struct supervisor *supervisor, int64_t at_ps)
{
    struct model *model = supervisor->model;
    int64_t needed_ps = module_min_ps(model->module, MEASURE_RESET_LOW);
    bool proven_long = at_ps - supervisor->reset_from_ps - model->uncertainty_ps >= needed_ps;
    int64_t from_ps =
        supervisor->reset_began_clean ? supervisor->reset_from_ps : supervisor->quiet_from_ps;
    if (is_proper(supervisor, from_ps, at_ps)) {
        prelude_put_aside(&supervisor->prelude, model, from_ps);
    }
    if (!supervisor->reset_began_earlier || (proven_long && needed_ps != NO_TIME)) {
        measures_record(model->measures, MEASURE_RESET_LOW, supervisor->reset_from_ps, at_ps);
    }
    supervisor->released_ps = at_ps;
}

static void lose_power(struct supervisor *supervisor, int64_t at_ps)
{
    struct model *model = supervisor->model;
    supervisor->reset_owed = model->module->needs_reset && model->probed & LINE(RES);
    supervisor->released_ps = NO_TIME;
    restart(supervisor, at_ps);
    model->module->controller->power_off(model, at_ps);
}

/* Lines that switch together with the supply may seem to lead it by the uncertainty. */
static void end_driven_spell(struct supervisor *supervisor, int64_t at_ps)
{
    struct model *model = supervisor->model;
    if (supervisor->driven && at_ps - supervisor->driven_from_ps > model->uncertainty_ps) {
        findings_add(model->findings, &rule_driven_unpowered, supervisor->driven_from_ps,
                     "%s high for %s with vdd_en low", signal_set_text(supervisor->driven).text,
                     duration_text(at_ps - supervisor->driven_from_ps).text);
    }
    supervisor->driven = 0;
}

/* Pull-ups on the module's own rail keep a line high as that decays, which is no driving. */
static void begin_decay(struct supervisor *supervisor, struct edge edge)
{
    const struct setting *decay = module_find_setting(supervisor->model->module, "rail_decay_us");
    supervisor->decaying = decay ? edge.levels & (LINE(SDA) | LINE(SCL)) : 0;
    supervisor->decayed_ps = edge.at_ps + (decay ? (int64_t)(decay->value * PS_PER_US) : 0);
}

static void note_driven_lines(struct supervisor *supervisor, signal_set high, int64_t at_ps)
{
    const struct model *model = supervisor->model;
    signal_set inputs = (bus_signals(model->module->bus) | LINE(RES)) & model->probed;
    if (!model->module->inputs_low_when_off || !(high & inputs)) {
        end_driven_spell(supervisor, at_ps);
    } else if (!supervisor->driven) {
        supervisor->driven = high & inputs;
        supervisor->driven_from_ps = at_ps;
    }
}

/* A line that is still high when the rail must be down has been driven since then. */
static void end_decay_by(struct supervisor *supervisor, int64_t at_ps)
{
    if (supervisor->decaying && at_ps > supervisor->decayed_ps) {
        note_driven_lines(supervisor, supervisor->decaying | supervisor->driven,
                          supervisor->decayed_ps);
        supervisor->decaying = 0;
    }
}

static void follow_driven_lines(struct supervisor *supervisor, struct edge edge)
{
    signal_set high = edge.levels & LINE(VDD_EN) ? 0 : edge.levels;
    end_decay_by(supervisor, edge.at_ps);
    supervisor->decaying &= high;
    note_driven_lines(supervisor, high & ~supervisor->decaying, edge.at_ps);
}

void supervisor_start(struct supervisor *supervisor, struct model *model, struct edge first)
{
    *supervisor =
        (struct supervisor){.model = model, .released_ps = NO_TIME, .prelude.until_ps = NO_TIME};
    model->levels = first.levels & SUPERVISED_PINS;
    model->module->controller->start(model);
    if (!(first.levels & LINE(VDD_EN))) {
        lose_power(supervisor, first.at_ps);
    } else if (is_resetting(first.levels)) {
        begin_reset(supervisor, first.at_ps);
        supervisor->reset_began_earlier = true;
    }
    follow_driven_lines(supervisor, first);
    glass_watch_look(model, first.at_ps);
}

void supervisor_follow(struct supervisor *supervisor, struct edge edge)
{
    struct model *model = supervisor->model;
    signal_set before = model->levels;
    signal_set changed = (before ^ edge.levels) & SUPERVISED_PINS;
    model->levels = edge.levels & SUPERVISED_PINS;
    if (changed & before & LINE(VDD_EN)) {
        begin_decay(supervisor, edge);
    }
    follow_driven_lines(supervisor, edge);
    if (changed && model->module->controller->pins_changed) {
        model->module->controller->pins_changed(model, changed, edge.at_ps);
    }
    if (changed & before & LINE(VDD_EN)) {
        lose_power(supervisor, edge.at_ps);
    } else if (is_resetting(edge.levels) && !is_resetting(before)) {
        supervisor->reset_began_clean =
            before & LINE(VDD_EN) && model->measures->of[MEASURE_WRITE_STROBE].count == 0;
        begin_reset(supervisor, edge.at_ps);
        supervisor->reset_began_earlier = false;
    } else if (is_resetting(before) && !is_resetting(edge.levels)) {
        end_reset(supervisor, edge.at_ps);
    }
    if (changed) {
        glass_watch_look(model, edge.at_ps);
    }
}

void supervisor_finish(struct supervisor *supervisor, int64_t end_ps)
{
    struct model *model = supervisor->model;
    end_decay_by(supervisor, end_ps);
    end_driven_spell(supervisor, end_ps);
    if (model->module->controller->finish) {
        model->module->controller->finish(model, end_ps);
    }
    glass_watch_look(model, end_ps);
    frames_end(model->frames);
    prelude_finish(&supervisor->prelude, model);
}

bool supervisor_admits(struct supervisor *supervisor, const struct transfer *transfer)
{
    struct model *model = supervisor->model;
    bool carries_byte = transfer->op != TRANSFER_START && transfer->op != TRANSFER_STOP;
    const struct controller *controller = model->module->controller;
    if (transfer->op == TRANSFER_ADDRESS && controller->has_address) {
        supervisor->addressed_elsewhere = !controller->has_address(model, transfer->byte);
    }
    if (supervisor->addressed_elsewhere) {
        return chip_is_listening(model->levels);
    }
    if (!chip_is_listening(model->levels)) {
        supervisor->quiet_from_ps = transfer->at_ps;
        bool powered = model->levels & LINE(VDD_EN);
        if (carries_byte && transfer->op != TRANSFER_READ) {
            findings_add(model->findings,
                         powered ? &rule_traffic_during_reset : &rule_traffic_unpowered,
                         transfer->at_ps, "%02Xh was sent with %s low", transfer->byte,
                         powered ? "reset" : "vdd_en");
        }
        return false;
    }
    if (supervisor->prelude.put_aside && carries_byte) {
        prelude_drop(&supervisor->prelude, model);
    }
    /* Polling the status is a way to wait for the end of a reset, so only writes count. */
    if (transfer->op == TRANSFER_WRITE || transfer->op == TRANSFER_ADDRESS) {
        measures_close(model->measures, MEASURE_RESET_RECOVERY, &supervisor->released_ps,
                       transfer->start_ps);
    }
    if (supervisor->reset_owed && carries_byte) {
        findings_add(model->findings, &rule_no_reset, transfer->at_ps,
                     "traffic began with no reset since power-up");
        supervisor->reset_owed = false;
    }
    return true;
}
