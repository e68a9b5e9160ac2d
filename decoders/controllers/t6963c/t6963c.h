/*
 * Toshiba T6963C, from its datasheet of 2002-01-07, its application notes of October 1995, and the
 * HTM240128A module sheet. Unlike most chips it takes operands first, and commands with C/D high.
 *
 * Not confirmed by any of them, and so a warning or an unverified picture wherever it matters: the
 * size of RAM; whether Fx, E0h and E8h move the address pointer; whether reset ends auto mode; the
 * blink period; how the cursor combines with lit dots; the exact shapes in the character ROM.
 */
#pragma once

#include "decoders/model/model.h"

#define T6963C_RAM_SIZE 0x10000
#define T6963C_STRIP_SIZE (T6963C_RAM_SIZE / STRIP_COUNT)
#define T6963C_CELL_HEIGHT 8
#define T6963C_MAX_COLUMNS 80
#define T6963C_MAX_ROWS 128 /* in single scan */
#define T6963C_ROM_CODES 0x80
#define T6963C_GLYPH_PAGE_SIZE 0x800

/* The low bits of 8xh and of 9xh. */
enum t6963c_mode {
    T6963C_OR = 0,
    T6963C_XOR = 1,
    T6963C_AND = 3,
    T6963C_ATTRIBUTE = 4,
    T6963C_COMBINATION = 7,
    T6963C_ALL_FROM_RAM = 8
};

enum t6963c_display {
    T6963C_BLINK = 1,
    T6963C_CURSOR = 2,
    T6963C_TEXT = 4,
    T6963C_GRAPHIC = 8
};

enum t6963c_flow {
    T6963C_FLOW_UNKNOWN,
    T6963C_COMMANDS,
    T6963C_AUTO_WRITE,
    T6963C_AUTO_READ
};

/* Bit set and reset write single bits, so each one is known or not by itself. */
struct t6963c_byte {
    uint8_t value;
    uint8_t known;
};

struct t6963c_layer {
    int home; /* both may be UNKNOWN */
    int area;
};

struct t6963c_handshake {
    int64_t byte_ps; /* when the last byte was taken, or NO_TIME */
    int opcode;      /* that byte if it was a command, else UNKNOWN */
    bool polled;     /* `status` was read since then */
    bool ever_polled;
    int unready_bytes; /* in a row, each sent although the chip had had time and was not ready */
    struct transfer status;
    struct measure_extremes access; /* as it stood before the present transfer */
};

struct t6963c {
    struct t6963c_byte ram[T6963C_RAM_SIZE];
    bool ram_written;
    const char *ram_doubt; /* why RAM may hold something else, or NULL */

    /* All of these may be UNKNOWN. */
    struct t6963c_layer text;
    struct t6963c_layer graphic;
    int address;
    int glyph_page;
    int mode;
    int display;
    int cursor_column;
    int cursor_row;
    int cursor_height;
    int outside_graphic_area; /* STA6 */

    enum t6963c_flow flow;
    struct transfer operands[2]; /* the last two, the newer one second */
    int operand_count;           /* since the last command */
    bool in_step;                /* false while operands may have been sent before the capture */
    struct t6963c_byte fetched;
    bool has_fetched;
    const char *address_assumed_after; /* what may have moved the pointer, or NULL */
    int64_t layout_changed_ps;
    bool flips; /* the graphic home has been moved */
    struct t6963c_handshake handshake;

    bool power_up_seen;
    bool power_up_reset_owed;
    int64_t reset_from_ps;
    int64_t longest_reset_ps;

    int font_width;
    int shown_columns;
    int ram_size;
    int64_t clock_ps;
};

extern const struct command t6963c_commands[23];

/* memory.c: RAM at the address pointer. `step` is how far the pointer moves afterwards. */
extern const struct rule t6963c_rule_register_unset;
void t6963c_forget_ram(struct t6963c *chip);
void t6963c_store(struct model *model, const struct transfer *carrier, struct t6963c_byte byte,
                  int step);
struct t6963c_byte t6963c_fetch(struct model *model, int64_t at_ps, int step);
struct t6963c_byte t6963c_ram_at(const struct t6963c *chip, int address);

/* The byte column and dot row that the pointer addresses, if it lies in the graphic area. */
bool t6963c_graphic_cell(const struct model *model, struct cell *cell);

/* handshake.c */
void t6963c_take_status(struct model *model, const struct transfer *status);
void t6963c_check_handshake(struct model *model, const struct transfer *byte);
uint8_t t6963c_status_at(const struct model *model, int64_t at_ps);

/* screen.c: the layers combined at a byte column and dot row. Sets `doubt` if it has reason to. */
struct t6963c_byte t6963c_combined(const struct t6963c *chip, struct cell cell, const char **doubt);
const char *t6963c_render(const struct model *model, struct picture *picture);

/* layout_rules.c: judges the layout that a lit display has settled on. Any order may lead to it. */
void t6963c_check_layout(struct model *model);
const char *t6963c_unknown_register(const struct t6963c *chip); /* of those in use, or NULL */

/* view.c */
void t6963c_look(const struct model *model, struct view *view);
bool t6963c_holds_picture(const struct model *model, int strip);

/* font.c */
uint8_t t6963c_rom_row(int code, int row);
