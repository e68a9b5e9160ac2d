#include "decoders/model/model.h"

#include "decoders/core/rules.h"

const struct command *controller_command(const struct controller *controller, uint8_t opcode)
{
    for (size_t i = 0; i < controller->command_count; i++) {
        const struct command *command = &controller->commands[i];
        if ((opcode & command->mask) == command->code) {
            return command;
        }
    }
    return NULL;
}

void model_take_transfer(struct model *model, const struct transfer *transfer)
{
    const struct controller *controller = model->module->controller;
    struct traffic *traffic = &model->traffic;
    if (transfer->op == TRANSFER_WRITE && !model->bystander) {
        glass_watch_activity(&model->watch, transfer->at_ps);
    }
    controller->transfer(model, transfer);
    if (model->bystander) {
        return;
    }
    traffic_count(traffic, transfer);
    if (transfer->op == TRANSFER_READ && transfer->dc != controller->command_dc) {
        traffic->ram_reads++;
        traffic->ram_accesses++;
    }
}

void model_show_call(struct model *model, const struct call *call)
{
    if (model->observer.on_call) {
        model->observer.on_call(model->observer.context, call);
    }
}

void model_execute(struct model *model, const struct call *call)
{
    model_show_call(model, call);
    if (!call->command) {
        findings_add(model->findings, &rule_unknown_opcode, call->at_ps,
                     "%02Xh was sent as a command", call->opcode);
        return;
    }
    if (call->command->forbidden) {
        findings_add(model->findings, &rule_forbidden_opcode, call->at_ps, "%02Xh (%s) was sent",
                     call->opcode, call->command->name);
    }
    if (call->command->apply) {
        call->command->apply(model, call);
    }
    traffic_count_call(model, call->command);
    if (call->command->role == ROLE_SETTING) {
        glass_watch_look(model, call->at_ps);
    }
}

bool model_check_range(struct model *model, const struct call *call, const char *what, int value,
                       int min, int max)
{
    bool inside = value >= min && value <= max;
    if (!inside) {
        findings_add(model->findings, &rule_parameter_range, call->at_ps,
                     "%02Xh (%s) set %s to %d, outside %d to %d", call->opcode, call->command->name,
                     what, value, min, max);
    }
    return inside;
}

uint8_t model_masked_parameter(struct model *model, const struct call *call, int index,
                               uint8_t mask)
{
    uint8_t parameter = call->parameters[index];
    if (parameter & ~mask) {
        findings_add(model->findings, &rule_ignored_bits, call->at_ps,
                     "%02Xh (%s) got %02Xh, which acts as %02Xh", call->opcode, call->command->name,
                     parameter, parameter & mask);
    }
    return parameter & mask;
}

void model_check_read(struct model *model, const struct transfer *read, const char *what,
                      uint8_t expected, uint8_t mask)
{
    if ((read->byte ^ expected) & mask) {
        findings_add(model->findings, &rule_read_mismatch, read->at_ps,
                     "%s read as %02Xh where %02Xh was due", what, read->byte,
                     (expected & mask) | (read->byte & ~mask));
    }
}
