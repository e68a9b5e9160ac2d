/*
 * Hitachi HD66766, from the instruction list of the TM128160GKFWG module sheet. The chip's own
 * datasheet was not to be had, so all beyond the register layout comes from working drivers and
 * from related chips. A rule that rests on those alone only warns.
 *
 * No reset value is known. A register that was not written is drawn as most drivers set it, and
 * the picture is then unverified. So it is with the modes whose workings no source confirms.
 */
#pragma once

#include "decoders/model/model.h"

#define HD66766_COLUMNS 132
#define HD66766_ROWS 176
#define HD66766_INDEX_MASK 0x7F
#define HD66766_PALETTE_REGISTERS 16
#define HD66766_MODULE_SHEET "TM128160GKFWG 5.4"
#define HD66766_RELATIVES "datasheets of related chips"

enum hd66766_register {
    HD66766_OSCILLATOR = 0x00,
    HD66766_OUTPUT = 0x01,
    HD66766_POWER = 0x03,
    HD66766_CONTRAST = 0x04,
    HD66766_ENTRY = 0x05,
    HD66766_COMPARE = 0x06,
    HD66766_DISPLAY = 0x07,
    HD66766_FIRST_SCREEN = 0x14,
    HD66766_SECOND_SCREEN = 0x15,
    HD66766_WINDOW_COLUMNS = 0x16,
    HD66766_WINDOW_ROWS = 0x17,
    HD66766_WRITE_MASK = 0x20,
    HD66766_ADDRESS = 0x21,
    HD66766_RAM = 0x22,
    HD66766_PALETTE = 0x30
};

enum hd66766_field {
    HD66766_OUTPUT_CMS = 0x0200,
    HD66766_OUTPUT_SGS = 0x0100,
    HD66766_OUTPUT_NL = 0x001F,
    HD66766_POWER_AP = 0x000C,
    HD66766_POWER_SLP = 0x0002,
    HD66766_POWER_STB = 0x0001,
    HD66766_DISPLAY_VLE = 0x0600,
    HD66766_DISPLAY_SPT = 0x0100,
    HD66766_DISPLAY_BW = 0x0008,
    HD66766_DISPLAY_REV = 0x0004,
    HD66766_DISPLAY_D = 0x0003
};

/* The write mask writes single bits, so each one is known or not by itself. */
struct hd66766_word {
    uint16_t value;
    uint16_t known;
};

struct hd66766_pixel {
    struct hd66766_word word;
    uint32_t era; /* it can be relied on only while this is the chip's era */
};

/* A word's two strobes. */
struct hd66766_phase {
    bool halfway;
    struct transfer high;
    unsigned zero_index_bytes; /* in a row, up to the latest byte */
    bool in_step;              /* false while the capture may have begun inside a word */
};

struct hd66766 {
    struct hd66766_pixel ram[HD66766_ROWS][HD66766_COLUMNS];
    bool ram_written;
    uint32_t era;          /* counts the events that may have spoilt any pixel */
    const char *ram_doubt; /* the latest of them, or NULL */

    int registers[HD66766_INDEX_MASK + 1]; /* each may be UNKNOWN */
    int index;                             /* may be UNKNOWN */
    struct hd66766_phase phase;

    struct cell counter;
    bool counter_known;
    bool counter_wrapped;
    unsigned reads_here; /* words read since the counter last moved */
    struct hd66766_word read_latch;

    int words_in_a_row; /* to one register, with no new index and no pause */
    int64_t word_ps;
    bool was_reset;       /* so a register that is not known has not been written */
    bool oscillator_owed; /* since reset or standby */
    int64_t oscillator_started_ps;
    int64_t drive_changed_ps;

    int first_column;
    int reversed_rows;
    bool upright_mirrored;
    bool upright_reversed;
};

extern const struct command hd66766_commands[19];

/* A register that holds a range has its start in the low byte. Both ends belong to it. */
struct hd66766_span {
    int first;
    int last;
};

static inline struct hd66766_span hd66766_span_of(int word)
{
    return (struct hd66766_span){word & 0xFF, word >> 8};
}

static inline int hd66766_duty_rows(int output)
{
    return ((output & HD66766_OUTPUT_NL) + 1) * 8;
}

/* registers.c */
void hd66766_forget(struct hd66766 *chip);
void hd66766_write_register(struct model *model, const struct transfer *high,
                            const struct transfer *low);

/* ram.c */
void hd66766_doubt_ram(struct hd66766 *chip, const char *why);
void hd66766_write_pixel(struct model *model, const struct transfer *high,
                         const struct transfer *low);
void hd66766_read_pixel(struct model *model, const struct transfer *high,
                        const struct transfer *low);

/* screen.c */
bool hd66766_is_shown(const struct model *model, struct cell cell);
bool hd66766_is_palette_in_order(const struct hd66766 *chip);
void hd66766_look(const struct model *model, struct view *view);
bool hd66766_holds_picture(const struct model *model, int row);
const char *hd66766_render(const struct model *model, struct picture *picture);

/* drive_rules.c: judges the drive that a lit display has settled on. Any order may lead to it. */
void hd66766_check_drive(struct model *model);
