#include "decoders/analysis/prelude.h"

#include "decoders/core/rules.h"

/* Noise does not both set a chip up and fill its RAM. */
#define SETTINGS_WITH_A_PURPOSE 3
#define RAM_ACCESSES_WITH_A_PURPOSE 64

/* Noise may hit on the command that lights the glass, but hardly without breaking these. */
static bool is_garbled(const struct model *model)
{
    return findings_find(model->findings, rule_partial_byte.id) ||
           findings_find(model->findings, rule_read_write_overlap.id) ||
           findings_find(model->findings, rule_unknown_opcode.id);
}

void prelude_end_if_started(struct prelude *prelude, const struct model *model)
{
    bool lit = model->watch.lit;
    bool lit_on_purpose =
        lit && model->traffic.settings >= SETTINGS_WITH_A_PURPOSE && !is_garbled(model);
    bool purposeful = model->traffic.settings >= SETTINGS_WITH_A_PURPOSE &&
                      model->traffic.ram_accesses >= RAM_ACCESSES_WITH_A_PURPOSE;
    prelude->over |=
        model->whole || (model->start_seen ? lit_on_purpose || purposeful : lit && purposeful);
}

void prelude_put_aside(struct prelude *prelude, struct model *model, int64_t until_ps)
{
    if (prelude->over) {
        return;
    }
    prelude->put_aside = true;
    prelude->reset_ps = until_ps;
    for (int measure = 0; measure < MEASURE_COUNT; measure++) {
        if (!measure_kind((enum measure)measure)->outlasts_reset) {
            measure_move(&prelude->measures.of[measure], &model->measures->of[measure]);
        }
    }
    for (size_t i = 0; i < model->findings->count;) {
        const struct finding *finding = &model->findings->items[i];
        if (finding->rule->outlasts_reset || finding->at_ps > until_ps) {
            i++;
        } else {
            findings_move(&prelude->findings, model->findings, i);
        }
    }
}

void prelude_drop(struct prelude *prelude, struct model *model)
{
    uint64_t bytes = model->traffic.writes + model->traffic.reads;
    uint64_t finding_count = 0;
    for (size_t i = 0; i < prelude->findings.count; i++) {
        finding_count += prelude->findings.items[i].count;
    }
    if (bytes + finding_count + prelude->measures.of[MEASURE_WRITE_STROBE].count +
        prelude->measures.of[MEASURE_RESET_LOW].count) {
        prelude->until_ps = prelude->reset_ps;
        prelude->bytes += bytes;
        prelude->finding_count += finding_count;
    }
    prelude->put_aside = false;
    prelude->measures = (struct measures){0};
    findings_clear(&prelude->findings);
    model->traffic = (struct traffic){0};
    model->watch.earlier_loss = (struct loss){0};
    model->watch.unseen = (struct strips){0};
    model->watch.wiped = model->watch.shown = false;
    frames_forget(model->frames);
}

void prelude_finish(struct prelude *prelude, struct model *model)
{
    measures_move(model->measures, &prelude->measures);
    while (prelude->findings.count > 0) {
        findings_move(model->findings, &prelude->findings, 0);
    }
    findings_clear(&prelude->findings);
}
