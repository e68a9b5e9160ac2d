#include "decoders/model/command_reader.h"

#include "decoders/core/rules.h"

static const struct rule rule_unknown_first_byte = {
    "unknown-first-byte", SEVERITY_WARNING,
    "it is no opcode, but may be the parameter of a command from before the capture", NULL};

const struct call *command_reader_opcode(struct command_reader *reader, struct model *model,
                                         const struct transfer *transfer)
{
    const struct command *command = controller_command(model->module->controller, transfer->byte);
    bool may_be_parameter = !reader->in_step && !model->start_seen;
    command_reader_interrupt(reader, model, transfer->at_ps, "the next command");
    reader->call.at_ps = transfer->at_ps;
    reader->call.command = command;
    reader->call.opcode = transfer->byte;
    reader->call.parameter_count = 0;
    if (!command && may_be_parameter) {
        findings_add(model->findings, &rule_unknown_first_byte, transfer->at_ps,
                     "the capture begins with %02Xh", transfer->byte);
        model_show_call(model, &reader->call);
        return NULL;
    }
    reader->awaits_parameter = command && command->parameter_count > 0;
    return reader->awaits_parameter ? NULL : &reader->call;
}

const struct call *command_reader_parameter(struct command_reader *reader, uint8_t byte)
{
    struct call *call = &reader->call;
    call->parameters[call->parameter_count++] = byte;
    reader->awaits_parameter = call->parameter_count < call->command->parameter_count;
    return reader->awaits_parameter ? NULL : call;
}

const struct call *command_reader_byte(struct command_reader *reader, struct model *model,
                                       const struct transfer *transfer)
{
    return reader->awaits_parameter ? command_reader_parameter(reader, transfer->byte)
                                    : command_reader_opcode(reader, model, transfer);
}

void command_reader_interrupt(struct command_reader *reader, struct model *model, int64_t at_ps,
                              const char *by_what)
{
    reader->in_step = true;
    if (!reader->awaits_parameter) {
        return;
    }
    const struct call *call = &reader->call;
    reader->awaits_parameter = false;
    model_show_call(model, call);
    findings_add(model->findings, &rule_missing_parameter, at_ps,
                 "%02Xh (%s) had %d of its %d parameters when %s came", call->opcode,
                 call->command->name, call->parameter_count, call->command->parameter_count,
                 by_what);
}
