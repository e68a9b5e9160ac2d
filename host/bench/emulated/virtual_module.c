#include "host/bench/emulated/virtual_module.h"

#include <glib.h>

#include "decoders/analysis/analysis.h"
#include "decoders/analysis/supervisor.h"
#include "decoders/buses/bus_decoder.h"
#include "decoders/buses/parallel.h"
#include "host/bench/emulated/i2c_target.h"
#include "rig-fw/api/panelrig/board.h"

/* These are no datasheet's figures. They only have to lie well inside every module's limits. */
#define ACCESS_WITHOUT_LIMIT_PS (60 * PS_PER_NS)
#define RELEASE_PS (20 * PS_PER_NS)
#define BUSY_RISE_PS (100 * PS_PER_NS)
#define SDA_HOLD_PS (300 * PS_PER_NS)

#define DATA_PINS ((pin_set)0xFF << PANELRIG_PIN_D0)
#define SDA_PIN ((pin_set)1 << PANELRIG_PIN_SDA)
#define BUSY_PIN ((pin_set)1 << PANELRIG_PIN_BUSY)

/* A group of outputs, and the change that it is about to make. */
struct output {
    struct pin_drive now;
    struct pin_drive next;
    int64_t next_ps;
};

enum output_group {
    OUTPUT_DATA,
    OUTPUT_BUSY,
    OUTPUT_SDA,
    OUTPUT_COUNT
};

struct virtual_module {
    const struct module_spec *spec;
    struct analysis *analysis;
    struct pin_translator translator;
    signal_set signals;
    bool being_read;
    int64_t access_ps;
    struct i2c_target i2c;
    struct output outputs[OUTPUT_COUNT];
};

struct virtual_module *virtual_module_new(const struct module_spec *spec)
{
    struct virtual_module *module = g_new0(struct virtual_module, 1);
    module->spec = spec;
    module->signals = module_signals(spec) | LINE(VDD_EN);
    module->analysis = analysis_new(&(struct analysis_setup){
        .module = spec, .bus = spec->bus, .probed = module->signals, .resolution = {1, 0}});
    pin_translator_init(&module->translator, module->signals);
    int64_t access_limit_ps = module_max_ps(spec, MEASURE_ACCESS);
    module->access_ps = access_limit_ps == NO_TIME ? ACCESS_WITHOUT_LIMIT_PS : access_limit_ps / 2;
    for (int group = 0; group < OUTPUT_COUNT; group++) {
        module->outputs[group].next_ps = NEVER;
    }
    return module;
}

void virtual_module_free(struct virtual_module *module)
{
    if (module) {
        analysis_free(module->analysis);
        g_free(module);
    }
}

static void schedule(struct output *output, int64_t at_ps, pin_set driven, pin_set levels)
{
    output->next = (struct pin_drive){driven, levels};
    output->next_ps = at_ps;
}

static void follow_reads(struct virtual_module *module, struct edge edge)
{
    const struct controller *controller = module->spec->controller;
    bool being_read = chip_is_listening(edge.levels) &&
                      parallel_strobe(module->spec->bus, edge.levels) == STROBE_READ;
    if (being_read && !module->being_read) {
        pin_set byte = controller->answer(analysis_model(module->analysis), edge.levels & LINE(DC),
                                          edge.at_ps);
        schedule(&module->outputs[OUTPUT_DATA], edge.at_ps + module->access_ps, DATA_PINS,
                 byte << PANELRIG_PIN_D0);
    } else if (module->being_read && !being_read) {
        schedule(&module->outputs[OUTPUT_DATA], edge.at_ps + RELEASE_PS, 0, 0);
    }
    module->being_read = being_read;
}

static void follow_busy(struct virtual_module *module, struct edge edge)
{
    struct output *busy = &module->outputs[OUTPUT_BUSY];
    int64_t until_ps =
        edge.levels & LINE(VDD_EN)
            ? module->spec->controller->busy_until_ps(analysis_model(module->analysis))
            : NO_TIME;
    if (busy->now.levels) {
        schedule(busy, MAX(until_ps, edge.at_ps + 1), 0, 0);
    } else if (until_ps > edge.at_ps + BUSY_RISE_PS && busy->next_ps == NEVER) {
        schedule(busy, edge.at_ps + BUSY_RISE_PS, BUSY_PIN, BUSY_PIN);
    }
}

static void follow_i2c(struct virtual_module *module, struct edge edge)
{
    bool was_pulling = module->i2c.pulls_sda;
    i2c_target_follow(&module->i2c, analysis_model(module->analysis), edge.levels);
    if (module->i2c.pulls_sda != was_pulling) {
        schedule(&module->outputs[OUTPUT_SDA], edge.at_ps + SDA_HOLD_PS, was_pulling ? 0 : SDA_PIN,
                 0);
    }
}

void virtual_module_see(struct virtual_module *module, int64_t at_ps, pin_set levels)
{
    const struct controller *controller = module->spec->controller;
    enum bus bus = module->spec->bus;
    struct edge edge = {at_ps, pin_translate(&module->translator, levels) |
                                   (UNPROBED_LEVELS & ~module->signals)};
    analysis_feed(module->analysis, &edge, 1);
    if (controller->answer && (bus == BUS_8080 || bus == BUS_6800)) {
        follow_reads(module, edge);
    }
    if (controller->acknowledges && bus == BUS_I2C) {
        follow_i2c(module, edge);
    }
    if (controller->busy_until_ps) {
        follow_busy(module, edge);
    }
}

int64_t virtual_module_next_change_ps(const struct virtual_module *module)
{
    int64_t next_ps = NEVER;
    for (int group = 0; group < OUTPUT_COUNT; group++) {
        next_ps = MIN(next_ps, module->outputs[group].next_ps);
    }
    return next_ps;
}

struct pin_drive virtual_module_drive(struct virtual_module *module, int64_t at_ps)
{
    struct pin_drive drive = {0};
    for (int group = 0; group < OUTPUT_COUNT; group++) {
        struct output *output = &module->outputs[group];
        if (output->next_ps <= at_ps) {
            output->now = output->next;
            output->next_ps = NEVER;
        }
        drive.driven |= output->now.driven;
        drive.levels |= output->now.levels;
    }
    return drive;
}
