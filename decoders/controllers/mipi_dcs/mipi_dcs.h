/* The ST7735S, ST7789V and ILI9341: colour TFT controllers with the MIPI display command set. */
#pragma once

#include "decoders/model/model.h"

#define DCS_MAX_COLUMNS 240
#define DCS_MAX_ROWS 320
#define DCS_KEPT_PARAMETERS 6 /* of each command; no later one changes the picture */

enum dcs_opcode {
    DCS_NOP = 0x00,
    DCS_SWRESET = 0x01,
    DCS_RDDPM = 0x0A,
    DCS_SLPIN = 0x10,
    DCS_SLPOUT = 0x11,
    DCS_CASET = 0x2A,
    DCS_RASET = 0x2B,
    DCS_RAMWR = 0x2C,
    DCS_RAMRD = 0x2E,
    DCS_PTLAR = 0x30,
    DCS_VSCRDEF = 0x33,
    DCS_MADCTL = 0x36,
    DCS_VSCSAD = 0x37,
    DCS_COLMOD = 0x3A,
    DCS_RAMWRC = 0x3C,
    DCS_RAMRDC = 0x3E,
};

/* What decides the picture's place and colours. The low byte is MADCTL. */
enum dcs_trait {
    DCS_BGR = 0x08,
    DCS_ML = 0x10,
    DCS_MV = 0x20,
    DCS_MX = 0x40,
    DCS_MY = 0x80,
    DCS_NEGATIVE = 0x100,
    DCS_GATES_REVERSED = 0x200,
    DCS_SOURCES_REVERSED = 0x400,
    DCS_LOW_BYTE_FIRST = 0x800,
    DCS_NO_WRAP = 0x1000,
    DCS_GATES_REARRANGED = 0x2000, /* in a way that is not modelled */
};

/* Bits of a chip's own register that flip a trait while they differ from their reset value. */
struct dcs_modifier {
    uint8_t opcode;
    uint8_t parameter;
    uint8_t mask;
    uint8_t reset_value;
    enum dcs_trait trait;
};

/* A read command's answer, after any dummy. */
struct dcs_reply {
    uint8_t opcode;
    uint8_t count;
    uint8_t known_count; /* of the first bytes, which the datasheet gives */
    uint8_t bytes[3];
};

enum dcs_event {
    EVENT_RESET_PIN,
    EVENT_RESET_ASLEEP, /* SWRESET, by the state before it */
    EVENT_RESET_AWAKE,
    EVENT_SLEEP,
    EVENT_WAKE,
    EVENT_COUNT
};

/* What must keep 120 ms away from an event: an opcode, or one of these. */
#define DCS_NO_COMMAND (-1)
#define DCS_ANY_COMMAND (-2)

struct dcs_variant {
    unsigned depths; /* bit n: COLMOD may have n in its low three bits */
    int held_back[EVENT_COUNT];
    int other_scroll_sum;       /* accepted beside the height of RAM, where the sheet is unclear */
    uint8_t spare_parameter[2]; /* the commands in this range may have one more */
    const struct dcs_modifier *modifiers;
    size_t modifier_count;
    const struct dcs_reply *replies;
    size_t reply_count;
};

enum dcs_switch {
    SWITCH_AWAKE,
    SWITCH_ON,
    SWITCH_INVERTED,
    SWITCH_IDLE,
    SWITCH_PARTIAL,
    SWITCH_SCROLLING,
    SWITCH_OWN_COLOUR_TABLE,
    SWITCH_COUNT
};

enum dcs_doubt {
    DOUBT_NONE,
    DOUBT_PLACE,
    DOUBT_FORMAT,
    DOUBT_COLOUR_TABLE
};

struct dcs_pixel {
    uint8_t levels[3]; /* of six bits, in the order of the bus */
    uint8_t written : 1;
    uint8_t doubt : 2;
};

struct dcs_span {
    int first;
    int last;
};

/* Of RAM cells, and of the places beside RAM that were addressed. */
struct dcs_box {
    bool used;
    struct dcs_span columns;
    struct dcs_span rows;
};

enum dcs_stream_kind {
    STREAM_NONE,
    STREAM_UNSEEN, /* the capture began after the last command */
    STREAM_WRITE,
    STREAM_READ,
    STREAM_REPLY
};

struct dcs_stream {
    enum dcs_stream_kind kind;
    bool opened; /* the window and the pointer are those of a RAMWR or RAMRD in the capture */
    bool placed; /* and they are known */
    bool end_as_size;
    struct dcs_span window[2]; /* of CASET and RASET */
    int pointer[2];
    bool overflowed;
    unsigned traits;
    int depth;
    enum dcs_doubt doubt;
    uint8_t bytes[3];
    int byte_count; /* of the present pixel, or pair of 12-bit pixels */
    uint64_t total_bytes;
    uint64_t total_pixels;
    bool dummy_due;
    int64_t read_start_ps; /* of the last RAM read */
};

struct dcs_chip {
    const struct dcs_variant *variant;
    int columns; /* of RAM */
    int rows;
    struct dcs_box glass; /* the cells that it shows, with nothing scrolled or reversed */
    unsigned upright;     /* the traits that give it an upright picture in true colours */

    int switches[SWITCH_COUNT];                   /* 0, 1 or UNKNOWN */
    int16_t parameters[256][DCS_KEPT_PARAMETERS]; /* the last that each opcode got, or UNKNOWN */
    bool depth_was_set;                           /* since the reset pin was low */
    bool was_woken;                               /* within the capture */
    int64_t event_ps[EVENT_COUNT];
    bool reset_was_pulsed; /* and not merely low as the capture or the supply began */
    int64_t awake_reset_ps;

    struct call call;
    bool call_is_open;
    uint64_t stray_count; /* bytes beyond its parameters */
    bool opcode_seen[256];
    struct dcs_stream stream;
    int64_t default_depth_misfit_ps; /* 16-bit pixels came, and COLMOD never did; or NO_TIME */
    bool default_depth_fitted;

    struct dcs_box written; /* all pixels, and those that are not black */
    struct dcs_box lit;
    int64_t last_pixel_ps;
    bool lost_place; /* pixels went to a window that is not known */
    bool misplaced;
    bool row_shown[DCS_MAX_ROWS];
    struct dcs_pixel ram[DCS_MAX_ROWS][DCS_MAX_COLUMNS];
};

static inline int dcs_span_size(struct dcs_span span)
{
    return span.last - span.first + 1;
}

static inline bool dcs_span_has(struct dcs_span span, int place)
{
    return place >= span.first && place <= span.last;
}

static inline bool dcs_is_lit(struct dcs_pixel pixel)
{
    return pixel.levels[0] | pixel.levels[1] | pixel.levels[2];
}

/* registers.c */
void dcs_forget_registers(struct dcs_chip *chip);
void dcs_reset_registers(struct dcs_chip *chip);
int dcs_word(const struct dcs_chip *chip, enum dcs_opcode opcode, int index); /* or UNKNOWN */
unsigned dcs_traits(const struct dcs_chip *chip);
bool dcs_scroll_area_fits(const struct dcs_chip *chip);
bool dcs_scroll_start_fits(const struct dcs_chip *chip);
void dcs_set_switch(struct model *model, const struct call *call);
void dcs_set_depth(struct model *model, const struct call *call);
void dcs_set_scroll_area(struct model *model, const struct call *call);
void dcs_start_scrolling(struct model *model, const struct call *call);

/* waits.c */
void dcs_software_reset(struct model *model, const struct call *call);
void dcs_set_sleep(struct model *model, const struct call *call);
void dcs_check_waits(struct model *model, const struct call *call, int64_t start_ps);
void dcs_follow_pins(struct model *model, signal_set changed, int64_t at_ps);
void dcs_forget_events(struct dcs_chip *chip);

/* window.c */
void dcs_move_window(struct model *model, const struct call *call);
void dcs_open_stream(struct model *model, const struct call *call);
struct cell dcs_pointed_cell(const struct dcs_chip *chip); /* perhaps beside RAM */
bool dcs_is_in_ram(const struct dcs_chip *chip, struct cell cell);
void dcs_advance(struct dcs_stream *stream);
uint64_t dcs_window_pixels(const struct dcs_chip *chip); /* of the registers; 0 if not known */

/* pixels.c */
void dcs_write_pixel_byte(struct model *model, const struct transfer *transfer);
void dcs_end_stream(struct model *model, int64_t at_ps);
void dcs_finish_pixels(struct model *model);

/* reads.c */
void dcs_open_reply(struct model *model, const struct call *call);
void dcs_take_read(struct model *model, const struct transfer *transfer);
uint8_t dcs_answer(const struct model *model, bool dc, int64_t at_ps);

/* glass.c */
void dcs_find_shown_rows(const struct dcs_chip *chip, bool shown[DCS_MAX_ROWS]);
void dcs_look(const struct model *model, struct view *view);
bool dcs_holds_picture(const struct model *model, int row);
const char *dcs_render(const struct model *model, struct picture *picture);

/* variant_rules.c */
void dcs_check_against_glass(struct model *model);

/* bytes.c */
void dcs_take_transfer(struct model *model, const struct transfer *transfer);
void dcs_finish_bytes(struct model *model, int64_t end_ps);

/* model.c */
void dcs_start(struct model *model);
void dcs_reset(struct model *model, int64_t at_ps);
void dcs_power_off(struct model *model, int64_t at_ps);
void dcs_finish(struct model *model, int64_t end_ps);
const char *dcs_misfit(const struct module_spec *module);
