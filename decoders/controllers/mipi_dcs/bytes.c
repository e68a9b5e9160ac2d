/* Sorts the bytes on the bus into opcodes, parameters and pixels. */
#include "decoders/controllers/mipi_dcs/mipi_dcs.h"

#include "decoders/core/rules.h"

/* Beyond its parameters, more bytes than this are no slip in a command. */
#define MOST_SURPLUS_BYTES 32
/* Drivers send a few opcodes of relatives, or undocumented ones. */
#define FOREIGN_OPCODES_OF_ANOTHER_CHIP 6

static const struct rule rule_undefined = {
    "unknown-opcode", SEVERITY_WARNING,
    "the chip ignores it, but it may be meant for another controller", NULL};
static const struct rule rule_few_parameters = {"missing-parameter", SEVERITY_WARNING,
                                                "the other parameters keep their values", NULL};
static const struct rule rule_stray_data = {
    "stray-data", SEVERITY_WARNING, "it is no parameter and no pixel, and is presumably ignored",
    NULL};
static const struct rule rule_factory = {
    "nvm-command", SEVERITY_WARNING,
    "it is for the module's maker, and may change the module for good", NULL,
    .outlasts_reset = true};

/* With no parameter at all, these were plainly meant to do more. */
static bool decides_picture(uint8_t opcode)
{
    return opcode == DCS_CASET || opcode == DCS_RASET || opcode == DCS_MADCTL ||
           opcode == DCS_COLMOD;
}

static void execute(struct model *model)
{
    struct dcs_chip *chip = model->state;
    const struct call *call = &chip->call;
    chip->call_is_open = false;
    if (call->command && !call->command->forbidden) {
        model_execute(model, call);
        return;
    }
    model_show_call(model, call);
    if (call->command) {
        findings_add(model->findings, &rule_factory, call->at_ps, "%02Xh (%s) was sent",
                     call->opcode, call->command->name);
    } else {
        findings_add(model->findings, &rule_undefined, call->at_ps, "%02Xh was sent as a command",
                     call->opcode);
    }
}

/* The parameters that came are stored. */
static void cut_call_short(struct model *model)
{
    const struct dcs_chip *chip = model->state;
    const struct call *call = &chip->call;
    if (!chip->call_is_open) {
        return;
    }
    if (call->parameter_count == 0 && decides_picture(call->opcode)) {
        findings_add(model->findings, &rule_missing_parameter, call->at_ps,
                     "%02Xh (%s) got none; on this chip they go with D/C high", call->opcode,
                     call->command->name);
    } else {
        findings_add(model->findings, &rule_few_parameters, call->at_ps,
                     "%02Xh (%s) got %d of its %d parameters", call->opcode, call->command->name,
                     call->parameter_count, call->command->parameter_count);
    }
    execute(model);
}

static void take_opcode(struct model *model, const struct transfer *transfer)
{
    struct dcs_chip *chip = model->state;
    struct call *call = &chip->call;
    cut_call_short(model);
    dcs_end_stream(model, transfer->at_ps);
    call->at_ps = transfer->at_ps;
    call->opcode = transfer->byte;
    call->command = controller_command(model->module->controller, transfer->byte);
    call->parameter_count = 0;
    chip->stray_count = 0;
    chip->opcode_seen[call->opcode] = true;
    /* Hosts that pack 9-bit words into bytes fill the last ones with NOPs. */
    if (call->opcode != DCS_NOP || model->module->bus != BUS_SPI3) {
        dcs_check_waits(model, call, transfer->start_ps);
    }
    chip->call_is_open = true;
    if (!call->command || call->command->parameter_count == 0) {
        execute(model);
    }
}

static void take_parameter(struct model *model, uint8_t byte)
{
    struct dcs_chip *chip = model->state;
    struct call *call = &chip->call;
    if (call->parameter_count < DCS_KEPT_PARAMETERS) {
        chip->parameters[call->opcode][call->parameter_count] = byte;
    }
    call->parameters[call->parameter_count++] = byte;
    if (call->parameter_count == call->command->parameter_count) {
        execute(model);
    }
}

static bool are_stray_pixels(const struct dcs_chip *chip)
{
    const struct call *call = &chip->call;
    uint64_t window_bytes = 2 * dcs_window_pixels(chip);
    if (!call->command) {
        return call->opcode == DCS_RAMWRC || chip->stray_count > MAX_PARAMETERS;
    }
    bool fills_window = call->command->role == ROLE_ADDRESS && chip->stray_count == window_bytes;
    return fills_window || chip->stray_count > MOST_SURPLUS_BYTES;
}

static void take_stray_byte(struct model *model, const struct transfer *transfer)
{
    struct dcs_chip *chip = model->state;
    const struct call *call = &chip->call;
    const uint8_t *spare = chip->variant->spare_parameter;
    bool is_spare = ++chip->stray_count == 1 && spare[0] && call->opcode >= spare[0] &&
                    call->opcode <= spare[1];
    if (!chip->opcode_seen[call->opcode]) {
        findings_add(model->findings,
                     are_stray_pixels(chip) ? &rule_data_without_write : &rule_stray_data,
                     transfer->at_ps, "data came with no command since the reset");
    } else if (are_stray_pixels(chip)) {
        findings_add(model->findings, &rule_data_without_write, transfer->at_ps,
                     "pixels came after %02Xh (%s), and not after 2Ch (RAMWR)", call->opcode,
                     call->command ? call->command->name : "which this chip lacks");
    } else if (call->command && !is_spare) {
        findings_add(model->findings, &rule_stray_data, transfer->at_ps,
                     "%02Xh came with D/C high after %02Xh (%s) was complete", transfer->byte,
                     call->opcode, call->command->name);
    }
}

static void take_data(struct model *model, const struct transfer *transfer)
{
    struct dcs_chip *chip = model->state;
    enum dcs_stream_kind kind = chip->stream.kind;
    bool clocks_answer =
        bus_is_spi(model->module->bus) && (kind == STREAM_READ || kind == STREAM_REPLY);
    model_show_data(model, transfer);
    if (transfer->op == TRANSFER_READ) {
        dcs_take_read(model, transfer);
    } else if (kind == STREAM_WRITE) {
        dcs_write_pixel_byte(model, transfer);
    } else if (kind == STREAM_UNSEEN) {
        frames_add_byte(model->frames, transfer);
        glass_watch_write(model, transfer->at_ps, UNKNOWN_STRIP, transfer->byte != 0);
    } else if (!clocks_answer) {
        take_stray_byte(model, transfer);
    }
}

void dcs_take_transfer(struct model *model, const struct transfer *transfer)
{
    const struct dcs_chip *chip = model->state;
    bool writing = transfer->op == TRANSFER_WRITE;
    if (writing && !transfer->dc) {
        take_opcode(model, transfer);
    } else if (writing && chip->call_is_open) {
        take_parameter(model, transfer->byte);
    } else {
        take_data(model, transfer);
    }
}

static void check_vocabulary(struct model *model, int64_t end_ps)
{
    const struct dcs_chip *chip = model->state;
    int counts[2] = {0};
    for (int opcode = 0; opcode <= UINT8_MAX; opcode++) {
        bool known = controller_command(model->module->controller, (uint8_t)opcode);
        counts[known] += chip->opcode_seen[opcode];
    }
    bool started = chip->was_woken && chip->switches[SWITCH_ON] == 1 && chip->depth_was_set;
    if (!started && counts[false] >= FOREIGN_OPCODES_OF_ANOTHER_CHIP &&
        counts[false] > counts[true]) {
        findings_add(model->findings, &rule_unknown_opcode, end_ps,
                     "%d of the %d different opcodes are not this chip's, so the traffic may be "
                     "for another controller",
                     counts[false], counts[false] + counts[true]);
    }
}

void dcs_finish_bytes(struct model *model, int64_t end_ps)
{
    const struct dcs_stream *stream = &((struct dcs_chip *)model->state)->stream;
    /* A capture that is cut off stops on exactly two bytes for each pixel only by rare chance. */
    bool looks_whole = stream->total_bytes == 2 * dcs_window_pixels(model->state);
    if (model_has_rested(model, end_ps)) {
        cut_call_short(model);
    }
    if (model_has_rested(model, end_ps) || looks_whole) {
        dcs_end_stream(model, end_ps);
    }
    check_vocabulary(model, end_ps);
}
