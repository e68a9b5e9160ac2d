/*
 * Solomon SSD1603, a driver of bistable cholesteric glass. From the G1206ZDTRNFG-B1 module sheet,
 * and from Kent Displays' sample code for other glass: the chip's own datasheet could not be
 * found. What rests on that code or on reasoning only warns, apart from the duration codes.
 *
 * Assumed here: mirroring acts as a byte is written; a reset leaves RAM undefined; an update lasts
 * as long as its phases together, with the drive phase run once for each row.
 */
#pragma once

#include "decoders/model/command_reader.h"
#include "decoders/model/page_panel.h"

#define SSD1603_PAGES 8
#define SSD1603_PUMP 0x04 /* these two in power control */
#define SSD1603_BIAS_BUFFER 0x01
#define SSD1603_KENT_SOURCE "Kent Displays sample code"

/* The phases of an update, in their order. */
enum ssd1603_phase {
    VIEW_CLEAR,
    FIRST_IDLE,
    ACTIVE_CLEAR,
    SECOND_IDLE,
    DRIVE,
    SSD1603_PHASE_COUNT
};

enum ssd1603_register {
    REG_DURATION, /* a code for each phase */
    REG_REPEATS = REG_DURATION + SSD1603_PHASE_COUNT,
    REG_CLEAR_VOLTAGE = REG_REPEATS + SSD1603_PHASE_COUNT,
    REG_DRIVE_VOLTAGE,
    REG_DRIVE_DELAY,
    REG_SCHEME,
    REG_ROWS,
    REG_OFFSET,
    REG_VERTICAL,
    REG_POWER,
    REG_ANALOG,
    REG_AUTO_ANALOG,
    REG_LADDER,
    REG_OSCILLATOR,
    REG_LOCKED,
    SSD1603_REGISTER_COUNT
};

/* The latest update, until something shows that it is over. */
struct ssd1603_update {
    int64_t began_ps; /* NO_TIME if there is none */
    int64_t length_ps;
    bool length_known; /* else the temperature table stood in for a register */
    bool busy_rose;
    bool rows[PAGE_LINES]; /* of the glass: those that it changes */
};

struct ssd1603 {
    struct page_panel panel; /* first, for the shared commands */
    struct command_reader reader;
    int registers[SSD1603_REGISTER_COUNT]; /* any may be UNKNOWN */
    bool durations_awaited;                /* reset, and no 80h since */
    bool past_last_page;
    int64_t pump_on_ps;
    uint64_t next_selection; /* the number that the next fall of CS will have; 0 before any byte */

    struct ssd1603_update update;
    int64_t busy_rose_ps;

    /* The glass outlasts resets and the supply. */
    struct dot glass[PAGE_LINES][PAGE_COLUMNS];
    const char *row_doubts[PAGE_LINES];
    struct glass outcome;                        /* of the last update; all zero before the first */
    int16_t driven[SSD1603_PAGES][PAGE_COLUMNS]; /* RAM as it was last driven onto the glass */
    bool ever_driven[SSD1603_PAGES];
    bool loaded; /* RAM was written since the last update */
};

extern const struct command ssd1603_commands[33];
int ssd1603_power_on_value(enum ssd1603_register which);

/* Whether a phase runs. One whose count was set before the capture is taken to. */
static inline bool ssd1603_phase_runs(const struct ssd1603 *chip, enum ssd1603_phase phase)
{
    return chip->registers[REG_REPEATS + phase] != 0;
}

/* phases.c */
#define SSD1603_PHASE_TABLE "phase_durations"
#define SSD1603_PHASE_TABLE_COLUMNS (2 + SSD1603_PHASE_COUNT)
const char *ssd1603_misfit(const struct module_spec *module);
void ssd1603_check_repeats(struct model *model, int64_t at_ps);
const char *ssd1603_check_durations(struct model *model, int64_t at_ps); /* returns any doubt */
void ssd1603_predict_length(const struct model *model, struct ssd1603_update *update);

/* update.c */
void ssd1603_run_update(struct model *model, const struct call *call);
void ssd1603_look(const struct model *model, struct view *view);
bool ssd1603_holds_picture(const struct model *model, int line);

/* busy.c. Nothing may disturb an update: `what` names the thing that happens now. */
void ssd1603_check_not_updating(struct model *model, int64_t at_ps, bool is_traffic,
                                const char *what);
void ssd1603_follow_busy(struct model *model, signal_set changed, int64_t at_ps);
void ssd1603_finish_update(struct model *model, int64_t end_ps);
int64_t ssd1603_busy_until_ps(const struct model *model);
