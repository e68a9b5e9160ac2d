/* Bytes to words, high byte first, and words to the register that the index selects. */
#include "decoders/controllers/hd66766/hd66766.h"

#include "decoders/core/rules.h"

#define DEVICE_CODE 0x0766
#define CONTRAST_BITS 0x7F

/* The index stays selected, but so many values in one go are no setting. */
#define WORDS_THAT_ARE_PIXELS 8

/* The virtual module's rows follow each other at the module sheet's 70 frames a second. */
#define FRAME_PS (PS_PER_S / 70)

static const struct rule rule_half_word = {
    "half-word", SEVERITY_ERROR,
    "every index, value and pixel is 16 bits in two strobes, and a lost one shifts or drops a word",
    HD66766_MODULE_SHEET};
static const struct rule rule_unfinished_word = {
    "unfinished-word", SEVERITY_WARNING,
    "unless the capture was cut short, one of the last run's strobes was lost",
    HD66766_MODULE_SHEET};
static const struct rule rule_last_word = {"unfinished-word", SEVERITY_ERROR,
                                           "one of the last run's strobes was lost",
                                           HD66766_MODULE_SHEET};
static const struct rule rule_lone_zero = {
    "lone-zero-index", SEVERITY_WARNING,
    "it is taken as index 00h, but may be an index that has lost its low byte", HD66766_RELATIVES};
static const struct rule rule_device_code = {"device-code", SEVERITY_ERROR,
                                             "an HD66766 answers 0766h", HD66766_MODULE_SHEET};
static const struct rule rule_write_only = {"write-only-register", SEVERITY_WARNING,
                                            "only the status, R00h and R22h can be read",
                                            HD66766_MODULE_SHEET};

static void start(struct model *model)
{
    const struct module_spec *module = model->module;
    struct hd66766 *chip = model->state;
    chip->first_column = (int)module_setting(module, "first_column");
    chip->reversed_rows = (int)module_setting(module, "reversed_rows");
    chip->upright_mirrored = module_setting(module, "upright_mirrored") != 0;
    chip->upright_reversed = module_setting(module, "upright_reversed") != 0;
    hd66766_forget(chip);
    frames_set_grid(model->frames, HD66766_COLUMNS, HD66766_ROWS,
                    (size_t)module->width * (size_t)module->height);
}

/* Reset and the loss of power alike leave nothing that is known. */
static void reset(struct model *model, int64_t at_ps)
{
    (void)at_ps;
    struct hd66766 *chip = model->state;
    hd66766_check_drive(model);
    hd66766_forget(chip);
    chip->phase = (struct hd66766_phase){.in_step = true};
    chip->oscillator_owed = chip->was_reset = true;
}

/* Selecting R22h starts a new read, with its dummy word. */
static void select_register(struct model *model, const struct transfer *low)
{
    struct hd66766 *chip = model->state;
    chip->index = low->byte & HD66766_INDEX_MASK;
    chip->words_in_a_row = 0;
    if (chip->index == HD66766_RAM) {
        chip->read_latch = (struct hd66766_word){0};
        model_execute(model, &(struct call){.at_ps = low->at_ps,
                                            .command = controller_command(model->module->controller,
                                                                          HD66766_RAM),
                                            .opcode = HD66766_RAM});
    }
}

static void read_register(struct model *model, const struct transfer *high,
                          const struct transfer *low)
{
    const struct hd66766 *chip = model->state;
    int word = high->byte << 8 | low->byte;
    if (chip->index == HD66766_RAM) {
        hd66766_read_pixel(model, high, low);
    } else if (chip->index == HD66766_OSCILLATOR && word != DEVICE_CODE) {
        findings_add(model->findings, &rule_device_code, low->at_ps,
                     "the device code read as %04Xh", word);
    } else if (chip->index != HD66766_OSCILLATOR && chip->index != UNKNOWN) {
        findings_add(model->findings, &rule_write_only, low->at_ps, "R%02Xh was read", chip->index);
    }
}

static void read_status(struct model *model, const struct transfer *low)
{
    const struct hd66766 *chip = model->state;
    int contrast = chip->registers[HD66766_CONTRAST];
    if (chip->phase.in_step) {
        model_check_read(model, low, "the status's contrast", known_or(contrast, 0) & CONTRAST_BITS,
                         contrast == UNKNOWN ? (uint8_t)~CONTRAST_BITS : 0xFF);
    }
}

static void check_for_pixels(struct model *model, const struct transfer *low)
{
    struct hd66766 *chip = model->state;
    chip->words_in_a_row =
        low->at_ps - chip->word_ps > FRAME_PAUSE_PS ? 1 : chip->words_in_a_row + 1;
    chip->word_ps = low->at_ps;
    if (chip->words_in_a_row == WORDS_THAT_ARE_PIXELS) {
        findings_add(model->findings, &rule_data_without_write, low->at_ps,
                     "a stream of words went to R%02Xh, and not to R22h", chip->index);
    }
}

static void take_word(struct model *model, const struct transfer *high, const struct transfer *low)
{
    const struct hd66766 *chip = model->state;
    bool writing = low->op == TRANSFER_WRITE;
    if (writing && !low->dc) {
        select_register(model, low);
        return;
    }
    if (writing && chip->index != UNKNOWN && chip->index != HD66766_RAM) {
        check_for_pixels(model, low);
        hd66766_write_register(model, high, low);
        return;
    }
    model_show_data(model, high);
    model_show_data(model, low);
    if (!low->dc) {
        read_status(model, low);
    } else if (!writing) {
        read_register(model, high, low);
    } else if (chip->index == HD66766_RAM) {
        hd66766_write_pixel(model, high, low);
    }
}

static bool is_index(const struct transfer *transfer)
{
    return transfer->op == TRANSFER_WRITE && !transfer->dc;
}

/* RS or the direction has changed after an odd count of bytes. The model falls in step again. */
static void take_odd_byte(struct model *model, const struct transfer *next)
{
    struct hd66766 *chip = model->state;
    const struct hd66766_phase *phase = &chip->phase;
    const struct transfer *odd = &phase->high;
    if (is_index(odd)) {
        select_register(model, odd);
    }
    if (!phase->in_step || phase->zero_index_bytes > 1) {
        return;
    }
    if (phase->zero_index_bytes == 1) {
        findings_add(model->findings, &rule_lone_zero, odd->at_ps,
                     "a single 00h was written with RS low");
        return;
    }
    findings_add(model->findings, &rule_half_word, odd->at_ps,
                 "%02Xh was the last of an odd count of bytes %s with RS %s before %s changed",
                 odd->byte, odd->op == TRANSFER_READ ? "read" : "written", odd->dc ? "high" : "low",
                 odd->dc == next->dc ? "the direction" : "RS");
    hd66766_doubt_ram(chip, "a word lost one of its two bytes");
}

/* Drivers for related chips fall in step by a run of 00h index bytes, of any length. */
static void take_transfer(struct model *model, const struct transfer *transfer)
{
    struct hd66766 *chip = model->state;
    struct hd66766_phase *phase = &chip->phase;
    measures_close(model->measures, MEASURE_COMMAND_WAIT, &chip->oscillator_started_ps,
                   transfer->start_ps);
    bool first = !phase->in_step && phase->high.at_ps == 0; /* no strobe ends at time 0 */
    if (!first && (transfer->op != phase->high.op || transfer->dc != phase->high.dc)) {
        if (phase->halfway) {
            take_odd_byte(model, transfer);
        }
        *phase = (struct hd66766_phase){.in_step = true};
    }
    bool ends_zero_run = is_index(transfer) && transfer->byte != 0 && phase->zero_index_bytes > 1;
    phase->zero_index_bytes =
        is_index(transfer) && transfer->byte == 0 ? phase->zero_index_bytes + 1 : 0;
    if (phase->halfway || ends_zero_run) {
        phase->halfway = false;
        take_word(model, &phase->high, transfer);
    } else {
        phase->halfway = true;
        phase->high = *transfer;
    }
}

static void finish(struct model *model, int64_t end_ps)
{
    const struct hd66766_phase *phase = &((const struct hd66766 *)model->state)->phase;
    if (phase->halfway && phase->in_step && phase->zero_index_bytes == 0) {
        findings_add(model->findings,
                     model_has_rested(model, end_ps) ? &rule_last_word : &rule_unfinished_word,
                     phase->high.at_ps, "the capture ends %s after the first byte of a word",
                     duration_text(end_ps - phase->high.at_ps).text);
    }
    hd66766_check_drive(model);
}

static unsigned word_to_read(const struct hd66766 *chip, bool dc, int64_t at_ps)
{
    if (!dc) {
        int rows = hd66766_duty_rows(known_or(chip->registers[HD66766_OUTPUT], 0));
        int row = (int)(at_ps % FRAME_PS * rows / FRAME_PS);
        return row << 8 | (known_or(chip->registers[HD66766_CONTRAST], 0) & CONTRAST_BITS);
    }
    return chip->index == HD66766_OSCILLATOR ? DEVICE_CODE : chip->read_latch.value;
}

static uint8_t answer(const struct model *model, bool dc, int64_t at_ps)
{
    const struct hd66766 *chip = model->state;
    const struct hd66766_phase *phase = &chip->phase;
    bool low_byte = phase->halfway && phase->high.op == TRANSFER_READ && phase->high.dc == dc;
    return (uint8_t)(word_to_read(chip, dc, at_ps) >> (low_byte ? 0 : 8));
}

static const char *misfit(const struct module_spec *module)
{
    if (module_setting(module, "first_column") + module->width > HD66766_COLUMNS) {
        return "first_column plus the width of the glass must be at most 132";
    }
    return module_setting(module, "reversed_rows") < module->height
               ? "reversed_rows must be at least the height of the glass"
               : NULL;
}

static const struct setting_need settings[] = {
    {"first_column", 0, HD66766_COLUMNS - 1, true},
    {"reversed_rows", 1, HD66766_ROWS, true},
    {"upright_mirrored", 0, 1, true},
    {"upright_reversed", 0, 1, true},
};

const struct controller hd66766_controller = {
    MODEL_OF(hd66766),          .datasheet = "HD66766 instruction list",
    .buses = 1U << BUS_8080,    .max_width = HD66766_COLUMNS,
    .max_height = HD66766_ROWS, .pixel_format = PIXELS_RGB565,
    .colour_bits = {5, 6, 5},   .misfit = misfit,
    .power_off = reset,         .finish = finish,
    .look = hd66766_look,       .holds_picture = hd66766_holds_picture,
    .render = hd66766_render,   .answer = answer,
};
