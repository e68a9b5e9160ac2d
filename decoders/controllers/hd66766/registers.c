/* A register write is a call: the index is its opcode, and the word its two parameters. */
#include "decoders/controllers/hd66766/hd66766.h"

#include <string.h>

#define FRAME_FREQUENCY_AS_PRINTED 0x08
#define WAVEFORM_RST 0x0400
#define LONGEST_DUTY_CODE (HD66766_ROWS / 8 - 1)

static const struct rule rule_unknown_register = {
    "unknown-register", SEVERITY_ERROR,
    "the instruction list has no such register, so the code may be for a related chip",
    HD66766_MODULE_SHEET};
static const struct rule rule_misprinted_register = {
    "frame-frequency-index", SEVERITY_WARNING,
    "working drivers set the frame frequency at R0Bh, so the module sheet's R08h is likely a "
    "misprint",
    "drivers for this chip and the HD66773R"};
static const struct rule rule_undefined_bits = {
    "undefined-bits", SEVERITY_WARNING,
    "the other bits should be 0, so the code may be for a related chip", HD66766_MODULE_SHEET};
static const struct rule rule_duty_range = {"duty-range", SEVERITY_WARNING,
                                            "the chip drives at most 176 rows, which is NL=15h",
                                            "inferred from the size of RAM"};

void hd66766_forget(struct hd66766 *chip)
{
    if (chip->ram_written) {
        memset(chip->ram, 0, sizeof chip->ram);
    }
    for (size_t i = 0; i < COUNT_OF(chip->registers); i++) {
        chip->registers[i] = UNKNOWN;
    }
    chip->ram_written = chip->counter_known = false;
    chip->era = 1;
    chip->ram_doubt = NULL;
    chip->read_latch = (struct hd66766_word){0};
    chip->index = UNKNOWN;
    chip->oscillator_started_ps = NO_TIME;
}

static int word_of(const struct call *call)
{
    return call->parameters[0] << 8 | call->parameters[1];
}

static int defined_bits(int index)
{
    static const uint16_t fewer_than_all[] = {
        [0x01] = 0x031F, [0x02] = 0x073F, [0x03] = 0xFF7F, [0x04] = 0x077F,
        [0x05] = 0x823F, [0x07] = 0x070F, [0x0B] = 0x030F, [0x0C] = 0x0007};
    if (index >= HD66766_PALETTE) {
        return 0x3F3F;
    }
    return index < (int)COUNT_OF(fewer_than_all) && fewer_than_all[index] ? fewer_than_all[index]
                                                                          : 0xFFFF;
}

static void store(struct model *model, const struct call *call)
{
    struct hd66766 *chip = model->state;
    int defined = defined_bits(call->opcode);
    chip->registers[call->opcode] = word_of(call) & defined;
    if (word_of(call) & ~defined) {
        findings_add(model->findings, &rule_undefined_bits, call->at_ps,
                     "R%02Xh (%s) got %04Xh, and has only the bits %04Xh", call->opcode,
                     call->command->name, word_of(call), defined);
    }
}

static void set_drive(struct model *model, const struct call *call)
{
    ((struct hd66766 *)model->state)->drive_changed_ps = call->at_ps;
    store(model, call);
}

static void start_oscillator(struct model *model, const struct call *call)
{
    struct hd66766 *chip = model->state;
    if (word_of(call) & 1) {
        chip->oscillator_owed = false;
        chip->oscillator_started_ps = call->at_ps;
    }
}

static void set_output(struct model *model, const struct call *call)
{
    struct hd66766 *chip = model->state;
    int before = chip->registers[HD66766_OUTPUT];
    bool turned =
        before == UNKNOWN || (before ^ word_of(call)) & (HD66766_OUTPUT_CMS | HD66766_OUTPUT_SGS);
    if (turned && chip->ram_written) {
        hd66766_doubt_ram(chip, "no source says whether SGS and CMS turn what RAM already holds");
    }
    set_drive(model, call);
    if ((word_of(call) & HD66766_OUTPUT_NL) > LONGEST_DUTY_CODE) {
        findings_add(model->findings, &rule_duty_range, call->at_ps, "R01h set a duty of %d rows",
                     hd66766_duty_rows(word_of(call)));
    }
}

/* What RST clears is not known, so nothing is known after it. */
static void set_waveform(struct model *model, const struct call *call)
{
    store(model, call);
    if (word_of(call) & WAVEFORM_RST) {
        hd66766_check_drive(model);
        hd66766_forget(model->state);
        hd66766_doubt_ram(model->state, "no source says what a software reset leaves in RAM");
        frames_end(model->frames);
    }
}

static void set_power(struct model *model, const struct call *call)
{
    struct hd66766 *chip = model->state;
    if (word_of(call) & (HD66766_POWER_SLP | HD66766_POWER_STB)) {
        hd66766_check_drive(model);
    }
    chip->oscillator_owed |= word_of(call) & HD66766_POWER_STB;
    set_drive(model, call);
}

static void set_display(struct model *model, const struct call *call)
{
    if ((word_of(call) & HD66766_DISPLAY_D) != HD66766_DISPLAY_D) {
        hd66766_check_drive(model);
    }
    set_drive(model, call);
}

static void set_address(struct model *model, const struct call *call)
{
    struct hd66766 *chip = model->state;
    chip->counter = (struct cell){call->parameters[1], call->parameters[0]};
    chip->counter_known = true;
    chip->counter_wrapped = false;
    chip->reads_here = 0;
    chip->read_latch = (struct hd66766_word){0};
}

const struct command hd66766_commands[] = {
    {0x00, 0xFF, 2, "start oscillation", start_oscillator},
    {0x01, 0xFF, 2, "driver output control", set_output},
    {0x02, 0xFF, 2, "LCD driving waveform control", set_waveform},
    {0x03, 0xFF, 2, "power control 1", set_power},
    {0x04, 0xFF, 2, "contrast control", store},
    {0x05, 0xFF, 2, "entry mode", store},
    {0x06, 0xFF, 2, "compare register", store},
    {0x07, 0xFF, 2, "display control", set_display},
    {0x0B, 0xFF, 2, "frame frequency control", store},
    {0x0C, 0xFF, 2, "power control 2", store},
    {0x11, 0xFF, 2, "vertical scroll control", store},
    {0x14, 0xFF, 2, "1st screen driving position", set_drive},
    {0x15, 0xFF, 2, "2nd screen driving position", set_drive},
    {0x16, 0xFF, 2, "horizontal RAM address position", store, ROLE_ADDRESS},
    {0x17, 0xFF, 2, "vertical RAM address position", store, ROLE_ADDRESS},
    {0x20, 0xFF, 2, "RAM write data mask", store},
    {0x21, 0xFF, 2, "RAM address set", set_address, ROLE_ADDRESS},
    {0x22, 0xFF, 0, "RAM data", NULL,
     ROLE_PLAIN}, /* called as its index is selected; the pixels are data */
    {0x30, 0xF0, 2, "grayscale palette control", set_drive},
};

void hd66766_write_register(struct model *model, const struct transfer *high,
                            const struct transfer *low)
{
    uint8_t index = (uint8_t)((const struct hd66766 *)model->state)->index;
    struct call call = {low->at_ps,
                        controller_command(model->module->controller, index),
                        index,
                        2,
                        {high->byte, low->byte}};
    if (call.command) {
        model_execute(model, &call);
        return;
    }
    model_show_call(model, &call);
    findings_add(model->findings,
                 index == FRAME_FREQUENCY_AS_PRINTED ? &rule_misprinted_register
                                                     : &rule_unknown_register,
                 call.at_ps, "%04Xh was written to R%02Xh", word_of(&call), index);
}
