/* Gathers an opcode and the parameters after it into a call. */
#pragma once

#include "decoders/model/model.h"

struct command_reader {
    struct call call;
    bool awaits_parameter;
    bool in_step; /* false until a byte shows that no earlier command is still open */
};

/* Both return the call once it is complete, for model_execute, and NULL until then. */
const struct call *command_reader_opcode(struct command_reader *reader, struct model *model,
                                         const struct transfer *transfer);
const struct call *command_reader_parameter(struct command_reader *reader, uint8_t byte);

/* For chips that take opcodes and parameters alike with D/C low. */
const struct call *command_reader_byte(struct command_reader *reader, struct model *model,
                                       const struct transfer *transfer);

/* Something else came: reports the open command, if there is one, and drops it. */
void command_reader_interrupt(struct command_reader *reader, struct model *model, int64_t at_ps,
                              const char *by_what);
