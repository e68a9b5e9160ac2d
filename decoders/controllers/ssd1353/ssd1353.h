/*
 * Solomon Systech SSD1353, from its datasheet rev 0.11 and the BL160128A module sheet.
 *
 * Where neither says what the chip does, the model does the likeliest thing and marks the pixels
 * that depend on it. A picture that shows such a pixel is unverified. `enum ssd1353_doubt` lists
 * these cases.
 */
#pragma once

#include "decoders/model/command_reader.h"

#define SSD1353_COLUMNS 160
#define SSD1353_ROWS 132
#define SSD1353_TOP_LEVEL 63

/* The parameter of A0h. */
#define REMAP_VERTICAL 0x01
#define REMAP_MIRRORED 0x02
#define REMAP_COLOURS_SWAPPED 0x04
#define REMAP_HALVES_SWAPPED 0x08
#define REMAP_REVERSED 0x10
#define REMAP_SPLIT 0x20
#define REMAP_DEPTH_SHIFT 6

enum ssd1353_depth {
    DEPTH_256,
    DEPTH_65K,
    DEPTH_262K,
    DEPTH_WIDE_BUS
};

/* The two registers below hold the opcode that set them. */
enum ssd1353_mode {
    MODE_NORMAL = 0xA4,
    MODE_ALL_ON,
    MODE_ALL_OFF,
    MODE_INVERSE
};

enum ssd1353_display {
    DISPLAY_DIMMED = 0xAC,
    DISPLAY_ASLEEP = 0xAE,
    DISPLAY_LIT = 0xAF
};

/* Those that something depends on. The analogue settings are only held to their ranges. */
enum ssd1353_register {
    REG_COLUMN, /* each pointer is followed by the start and the end of its window */
    REG_COLUMN_START,
    REG_COLUMN_END,
    REG_ROW,
    REG_ROW_START,
    REG_ROW_END,
    REG_REMAP,
    REG_START_LINE,
    REG_OFFSET,
    REG_MULTIPLEX, /* the number of rows */
    REG_MODE,
    REG_DISPLAY,
    REG_CONTRAST,                            /* of A, B and C */
    REG_DIM_CONTRAST = REG_CONTRAST + 3,     /* likewise */
    REG_PHASE_CLOCKS = REG_DIM_CONTRAST + 3, /* phases 1 and 2 together */
    REG_CLOCK_DIVIDER,
    REG_DRAW_OPTIONS,
    REG_FIXED_ROWS,
    REG_SCROLLING_ROWS,
    REG_LOCKED,
    REG_COUNT
};

enum ssd1353_doubt {
    DOUBT_NONE,
    DOUBT_PLACE,
    DOUBT_FORMAT,
    DOUBT_REMAP,
    DOUBT_PARTIAL_PIXEL,
    DOUBT_SLANTED_LINE,
    DOUBT_COPY,
    DOUBT_DRAW_OPTIONS,
    DOUBT_SCROLLED
};

struct ssd1353_pixel {
    uint8_t levels[3]; /* C, B and A: the order on the bus */
    bool written;
    uint8_t doubt; /* enum ssd1353_doubt */
};

/* No source says whether mirroring and swapping act on writing or on showing, so both are kept. */
struct ssd1353_ram {
    struct ssd1353_pixel as_sent[SSD1353_ROWS][SSD1353_COLUMNS];
    struct ssd1353_pixel as_remapped[SSD1353_ROWS][SSD1353_COLUMNS];
    bool all_in_doubt;
};

enum ssd1353_stream_kind {
    STREAM_UNSEEN, /* whatever the last command before the capture began */
    STREAM_NONE,
    STREAM_AWAITED, /* none, though pixels would be the natural thing to come next */
    STREAM_WRITE,
    STREAM_READ
};

/* The bytes after 5Ch or 5Dh. */
struct ssd1353_stream {
    enum ssd1353_stream_kind kind;
    uint8_t bytes[3];
    int byte_count;  /* of the present pixel */
    int stray_count; /* bytes since the last command that are neither parameter nor pixel */
    bool dummy_due;
    bool row_shown[SSD1353_ROWS];
};

struct ssd1353_scroll {
    bool set_up;
    uint8_t setup[5]; /* the parameters of 27h */
    bool running;
    int64_t started_ps;
    int64_t stopped_ps;
};

struct ssd1353_supplies {
    bool reset_owed;       /* the logic supply was off, and reset has not been low since */
    int64_t reset_from_ps; /* this and the rest may be NO_TIME */
    int64_t vcc_alone_from_ps;
    int64_t first_off_ps; /* one of the two supplies went off, and the other is still on */
};

struct ssd1353 {
    struct command_reader reader;
    int registers[REG_COUNT]; /* each may be UNKNOWN */
    bool dim_setting_awaited; /* reset, and no ABh since */
    bool reversed[2];         /* the window of rows, and of columns, starts beyond its end */
    struct ssd1353_stream stream;
    struct ssd1353_scroll scroll;
    struct ssd1353_supplies supplies;
    struct ssd1353_ram ram;

    int upright_remap;
    int first_segment;
    bool reads_three_bytes;
};

/* Until the capture shows it, the picture is taken as upright in 65k colours. */
static inline int ssd1353_remap(const struct ssd1353 *chip)
{
    return known_or(chip->registers[REG_REMAP],
                    chip->upright_remap | DEPTH_65K << REMAP_DEPTH_SHIFT);
}

static inline bool ssd1353_is_lit(struct ssd1353_pixel pixel)
{
    return pixel.levels[0] || pixel.levels[1] || pixel.levels[2];
}

static inline bool ssd1353_is_on(const struct ssd1353 *chip)
{
    int display = chip->registers[REG_DISPLAY];
    return display == DISPLAY_LIT || display == DISPLAY_DIMMED;
}

/* commands.c */
extern const struct command ssd1353_commands[42];

/* ram.c: cells are addresses as the host gives them. */
extern const struct rule ssd1353_rule_window_reversed;
int ssd1353_reset_value(enum ssd1353_register which);
struct ssd1353_pixel ssd1353_load(const struct ssd1353 *chip, struct cell cell);
void ssd1353_store(struct ssd1353 *chip, struct cell cell, struct ssd1353_pixel pixel);
void ssd1353_doubt_cell(struct ssd1353 *chip, struct cell cell, enum ssd1353_doubt doubt);
void ssd1353_doubt_all(struct ssd1353 *chip, enum ssd1353_doubt doubt);
struct ssd1353_pixel ssd1353_inverted(struct ssd1353_pixel pixel);

/* stream.c */
void ssd1353_begin_stream(struct model *model, const struct call *call);
void ssd1353_end_stream(struct model *model, int64_t at_ps, const char *by_what);
void ssd1353_write_data(struct model *model, const struct transfer *transfer);
void ssd1353_read_data(struct model *model, const struct transfer *transfer);
int ssd1353_next_read(const struct ssd1353 *chip); /* or UNKNOWN */

/* drawing.c */
void ssd1353_draw_line(struct model *model, const struct call *call);
void ssd1353_draw_rectangle(struct model *model, const struct call *call);
void ssd1353_copy(struct model *model, const struct call *call);
void ssd1353_dim_window(struct model *model, const struct call *call);
void ssd1353_clear_window(struct model *model, const struct call *call);

/* scroll.c */
void ssd1353_set_scroll_area(struct model *model, const struct call *call);
void ssd1353_set_up_scroll(struct model *model, const struct call *call);
void ssd1353_start_scroll(struct model *model, const struct call *call);
void ssd1353_stop_scroll(struct model *model, const struct call *call);
void ssd1353_finish_scroll(struct model *model, int64_t end_ps);

/* supplies.c */
void ssd1353_start_supplies(struct model *model);
void ssd1353_follow_supplies(struct model *model, signal_set changed, int64_t at_ps);
void ssd1353_check_display_on(struct model *model, const struct call *call);
void ssd1353_finish_supplies(struct model *model, int64_t end_ps);

/* glass.c */
void ssd1353_find_shown_rows(const struct model *model, bool shown[SSD1353_ROWS]);
bool ssd1353_shows_column(const struct model *model, int column);
void ssd1353_look(const struct model *model, struct view *view);
bool ssd1353_holds_picture(const struct model *model, int row);
const char *ssd1353_render(const struct model *model, struct picture *picture);
