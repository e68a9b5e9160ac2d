#include "decoders/model/model.h"

#include "decoders/core/rules.h"

#include <stdio.h>

/* Start-ups set a column or a page twice, but no more often. */
#define IDLE_ADDRESSES_OF_A_START_UP 2
/* Pixels taken for commands set addresses far more often than they touch RAM. */
#define IDLE_ADDRESSES_AN_ACCESS 8
/* Among so many different bytes of a start-up and a picture, every data line has both levels. */
#define VALUES_THAT_MOVE_EVERY_LINE 16
#define VALUES_THAT_HINT_AT_A_LINE 8
#define WRITES_THAT_SHOW_A_PATTERN 8

void traffic_count_call(struct model *model, const struct command *command)
{
    struct traffic *traffic = &model->traffic;
    uint64_t row = UINT64_C(1) << (command - model->module->controller->commands) % 64;
    traffic->settings += command->role == ROLE_SETTING && !(traffic->called & row);
    traffic->called |= row;
    if (command->role != ROLE_ADDRESS) {
        return;
    }
    if (traffic->addressed_at != traffic->ram_accesses) {
        traffic->addressed_at = traffic->ram_accesses;
        traffic->addressed = 0;
    }
    traffic->idle_addresses += (traffic->addressed & row) != 0;
    traffic->addressed |= row;
}

struct byte_survey {
    int value_count;
    uint8_t ever_high;
    uint8_t ever_low;
};

static struct byte_survey survey_bytes(const struct traffic *traffic)
{
    struct byte_survey survey = {0};
    for (int value = 0; value <= UINT8_MAX; value++) {
        if (traffic->values[value / 64] >> value % 64 & 1) {
            survey.value_count++;
            survey.ever_high |= (uint8_t)value;
            survey.ever_low |= (uint8_t)~value;
        }
    }
    return survey;
}

static const char *suspect_dc(const struct model *model, bool garbled)
{
    const struct traffic *traffic = &model->traffic;
    bool command_dc = model->module->controller->command_dc;
    uint64_t as_commands = traffic->writes_at[command_dc];
    uint64_t as_data = traffic->writes_at[!command_dc];
    if (traffic->writes < WRITES_THAT_SHOW_A_PATTERN) {
        return NULL;
    }
    if (model->module->bus == BUS_I2C) {
        return "look at the control bytes, which stand for D/C";
    }
    if (as_commands == 0 || as_data == 0) {
        return traffic->writes_at[0]
                   ? "D/C is low for every byte, so it may be stuck or not wired"
                   : "D/C is high for every byte, so it may be stuck or not wired";
    }
    return as_commands > (garbled ? 2 : 4) * as_data
               ? "most bytes go as commands, so D/C may be inverted"
               : NULL;
}

/* A start-up alone may leave a line at rest, so it takes a picture, or one that went astray. */
static bool diagnose_data_lines(const struct model *model, bool idle, struct diagnosis *diagnosis)
{
    struct byte_survey survey = survey_bytes(&model->traffic);
    signal_set stuck = (uint8_t) ~(survey.ever_high & survey.ever_low);
    bool has_lines = bus_signals(model->module->bus) & DATA_LINES;
    bool drawn = model->start_seen && model->watch.drawn > 0;
    if (survey.value_count == 1 && model->traffic.writes >= WRITES_THAT_SHOW_A_PATTERN &&
        (!survey.ever_high || !survey.ever_low)) {
        diagnosis->no_pass = true;
        snprintf(diagnosis->text, sizeof diagnosis->text,
                 "every byte is %02Xh, so %s stuck or not wired", survey.ever_high,
                 has_lines ? "the data lines may be" : "the data line may be");
    } else if (has_lines && stuck &&
               survey.value_count >=
                   (drawn ? VALUES_THAT_HINT_AT_A_LINE : VALUES_THAT_MOVE_EVERY_LINE)) {
        diagnosis->no_pass = (drawn || idle) && survey.value_count >= VALUES_THAT_MOVE_EVERY_LINE;
        snprintf(diagnosis->text, sizeof diagnosis->text,
                 "%d different bytes were written with no change on %s, which may be stuck",
                 survey.value_count, signal_set_text(stuck).text);
    }
    return *diagnosis->text;
}

static const char *idleness_of(const struct traffic *traffic)
{
    if (traffic->idle_addresses > IDLE_ADDRESSES_OF_A_START_UP &&
        traffic->idle_addresses > IDLE_ADDRESSES_AN_ACCESS * traffic->ram_accesses) {
        return "addresses are set again and again, but no picture follows them into RAM";
    }
    if (traffic->writes == 0 && traffic->ram_reads > 0) {
        return "the chip is only ever read, so R/W may be stuck, or RD and WR swapped";
    }
    if (traffic->writes > 0 && !traffic->called) {
        return "no command reaches the chip";
    }
    return traffic->settings == 0 && traffic->ram_accesses == 0
               ? "nothing is set up, and nothing reaches the RAM"
               : NULL;
}

struct diagnosis traffic_diagnose(const struct model *model)
{
    struct diagnosis diagnosis = {0};
    const char *idleness = idleness_of(&model->traffic);
    bool garbled = findings_find(model->findings, rule_unknown_opcode.id);
    const char *dc = suspect_dc(model, garbled);
    if (diagnose_data_lines(model, idleness, &diagnosis) && (diagnosis.no_pass || !idleness)) {
        return diagnosis;
    }
    diagnosis.no_pass = idleness;
    if (idleness) {
        snprintf(diagnosis.text, sizeof diagnosis.text, "%s%s%s", idleness, dc ? "; " : "",
                 dc ? dc : "");
    } else if (dc && (garbled || (!model->watch.lit && model->start_seen)) &&
               model->module->bus != BUS_I2C) {
        snprintf(diagnosis.text, sizeof diagnosis.text, "%s", dc);
    }
    return diagnosis;
}
