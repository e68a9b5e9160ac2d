/*
 * The Solomon SSD1306 (datasheet Rev 1.1, with its charge pump note) and the Sino Wealth SH1106
 * (V2.2). They share most opcodes, so each is often sent the other's start-up.
 *
 * Not confirmed by either sheet, and so assumed here: the chip ignores an opcode that it lacks, and
 * takes its parameters for commands; the SSD1306 starts on page 0, moves its pointer for both kinds
 * of address command in any mode, and lights up if the pump starts after AFh; the SH1106 scans its
 * rows as the SSD1306 does.
 */
#pragma once

#include "decoders/model/command_reader.h"
#include "decoders/model/control_port.h"
#include "decoders/model/page_panel.h"

#define OLED_PAGES 8
#define OLED_WIDTH 128
#define OLED_COM_ALTERNATING 0x10
#define OLED_COM_SWAPPED 0x20
#define OLED_STATUS_OFF 0x40

enum oled_mode {
    OLED_HORIZONTAL,
    OLED_VERTICAL,
    OLED_PAGE_MODE
};

struct oled_variant {
    const char *name;
    int columns;
    bool has_modes; /* and windows; without them the column stops at the end of the page */
    bool mirrors_when_writing;
    bool pump_on_at_reset;
    const char *pump_off_cause;
    int least_ratio;
    uint8_t com_pin_bits; /* those of DAh that it has */
    bool reads_over_i2c;
    uint8_t status_zero_bits;
};

struct oled_span {
    int first;
    int last;
};

/* Data bytes that follow each other in RAM. */
struct oled_run {
    int64_t at_ps;
    int page;
    int column;
    int length;
    bool drawn; /* not all blank */
};

struct oled_addressing {
    int mode; /* may be UNKNOWN */
    struct oled_span columns;
    struct oled_span pages;
    int page_start_column;

    /* How the pointer was last set. */
    bool column_by_window;
    bool page_by_window;
    bool column_by_nibbles;
    bool column_assumed;
    bool page_assumed;
    bool columns_cut; /* the end of the window lost bits that were set */
    bool pages_cut;

    struct oled_run since_address;
    struct oled_run sweep; /* it goes on through an address that changes nothing */
    bool mode_missed;      /* a start-up with no reset left the mode out, and it mattered */
};

struct oled_scroll {
    bool running;
    bool is_set_up;
    struct oled_span pages;
    int rows_a_step;
    bool has_area;
    int fixed_rows;
    int moving_rows;
    uint8_t moved_pages; /* a bit for each */
};

struct oled {
    struct page_panel panel; /* first, for the shared commands */
    struct command_reader reader;
    struct control_port port;
    struct oled_addressing addressing;
    struct oled_scroll scroll;

    /* All of these may be UNKNOWN. */
    int ratio;
    int offset;
    int com_pins;
    int pump_on;
    int read_latch;

    bool pump_was_on;
    bool mirroring_assumed;
    bool zoomed; /* by commands of later revisions */
    bool fading;
    int64_t changed_ps; /* the last command that bears on how the glass is driven */
};

static inline const struct oled_variant *oled_variant(const struct model *model)
{
    return model->module->controller->variant;
}

/*
 * Most I2C boards have no reset pin. Where a start-up is seen without a reset, what it leaves out
 * is taken to be as after power-on; in mid-stream, to be as the glass needs it.
 */
static inline bool oled_saw_start_up(const struct oled *chip)
{
    return chip->ratio != UNKNOWN || chip->com_pins != UNKNOWN ||
           (chip->pump_on != UNKNOWN && chip->addressing.mode != UNKNOWN);
}

typedef void oled_command(struct model *model, const struct call *call);

/* addressing.c */
oled_command oled_set_column_low, oled_set_column_high, oled_set_page, oled_set_mode,
    oled_set_columns, oled_set_pages, oled_miss_window, oled_end_modifying;
void oled_reset_addressing(struct model *model, int mode);
void oled_write_ram(struct model *model, const struct transfer *transfer);
void oled_read_ram(struct model *model, const struct transfer *transfer, bool judged);

/* address_rules.c */
void oled_check_write(struct model *model, const struct transfer *transfer, int mode);
void oled_end_sweep(struct model *model);

/* scroll.c */
oled_command oled_set_up_scroll, oled_set_scroll_area, oled_switch_scroll, oled_scroll_one_column;
void oled_check_ram_is_free(struct model *model, const struct transfer *transfer);

/* commands.c */
oled_command oled_set_mirrored, oled_set_display_on, oled_set_ratio, oled_set_offset,
    oled_set_com_pins, oled_set_precharge, oled_set_vcomh, oled_set_charge_pump, oled_set_dc_dc,
    oled_set_fading, oled_set_zoom;

/* glass.c */
void oled_check_drive(struct model *model); /* once a lit display has settled on its settings */
void oled_look(const struct model *model, struct view *view);
const char *oled_render(const struct model *model, struct picture *picture);

/* model.c */
#define OLED_SETTING_COUNT 7
extern const struct setting_need oled_settings[OLED_SETTING_COUNT];
const char *oled_misfit(const struct module_spec *module);
void oled_start(struct model *model);
void oled_reset(struct model *model, int64_t at_ps);
void oled_transfer(struct model *model, const struct transfer *on_the_wire);
void oled_finish(struct model *model, int64_t end_ps);
bool oled_has_address(const struct model *model, uint8_t address);
bool oled_acknowledges(const struct model *model, uint8_t address);
uint8_t oled_answer(const struct model *model, bool dc, int64_t at_ps);

/* The rows that both command tables have. */
// clang-format off
#define OLED_COMMON_COMMANDS                                            \
    {0x00, 0xF0, 0, "column low", oled_set_column_low, ROLE_ADDRESS},   \
    {0x10, 0xF0, 0, "column high", oled_set_column_high, ROLE_ADDRESS}, \
    {0x40, 0xC0, 0, "start line", page_panel_set_start_line},           \
    {0x81, 0xFF, 1, "contrast", NULL},                                  \
    {0xA0, 0xFE, 0, "segment re-map", oled_set_mirrored},               \
    {0xA4, 0xFE, 0, "entire display on/off", page_panel_set_all_on},    \
    {0xA6, 0xFE, 0, "normal/inverse", page_panel_set_inverse},          \
    {0xA8, 0xFF, 1, "multiplex ratio", oled_set_ratio},                 \
    {0xAE, 0xFE, 0, "display on/off", oled_set_display_on},             \
    {0xB0, 0xF8, 0, "page address", oled_set_page, ROLE_ADDRESS},       \
    {0xD3, 0xFF, 1, "display offset", oled_set_offset},                 \
    {0xD5, 0xFF, 1, "display clock", NULL},                             \
    {0xD9, 0xFF, 1, "precharge period", oled_set_precharge},            \
    {0xDA, 0xFF, 1, "COM pins", oled_set_com_pins},                     \
    {0xE3, 0xFF, 0, "NOP", NULL, ROLE_PLAIN},                           \
    {0xD8, 0xFF, 0, "an older chip's area colour mode", NULL, OLED_FOREIGN}
// clang-format on

/* The end of a row for a relative's opcode. It is forbidden, but working drivers send it. */
#define OLED_FOREIGN ROLE_PLAIN, .forbidden = true

#define OLED_CONTROLLER(table)                                                                     \
    .family = "mono_oled",                                                                         \
    .buses = 1U << BUS_I2C | 1U << BUS_SPI | 1U << BUS_SPI3 | 1U << BUS_8080 | 1U << BUS_6800,     \
    PAGE_CONTROLLER, .commands = (table), .command_count = COUNT_OF(table),                        \
    .settings = oled_settings, .setting_count = OLED_SETTING_COUNT, .misfit = oled_misfit,         \
    .state_size = sizeof(struct oled), .start = oled_start, .reset = oled_reset,                   \
    .power_off = oled_reset, .transfer = oled_transfer, .finish = oled_finish,                     \
    .has_address = oled_has_address, .look = oled_look, .holds_picture = page_panel_holds_picture, \
    .render = oled_render, .answer = oled_answer, .acknowledges = oled_acknowledges
