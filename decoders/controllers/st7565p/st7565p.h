/*
 * Sitronix ST7565P, from its datasheet v2.1b and the PCOG12864P-O module sheet.
 *
 * Not confirmed by either, and so assumed here: ADC mirrors a picture that is already in RAM;
 * writes past column 131 land on column 131; ADh still takes a parameter on newer chips.
 */
#pragma once

#include "decoders/model/command_reader.h"
#include "decoders/model/page_panel.h"

#define ST7565P_ALL_CIRCUITS 7 /* booster, regulator and follower */

struct st7565p {
    struct page_panel panel; /* first, for the shared commands */
    struct command_reader reader;

    /* All of these may be UNKNOWN. */
    int power_circuits;
    int bias_denominator;
    int resistor_ratio;
    int volume;
    int booster;
    int read_latch;

    bool ratio_awaited; /* reset, and not programmed since */
    bool volume_awaited;
    int64_t drive_changed_ps;
};

extern const struct command st7565p_commands[21];

/* Whether a circuit that the module relies on is off. */
bool st7565p_lacks_drive(const struct model *model);

/* The part of a reset that E2h does too. */
void st7565p_soft_reset(struct st7565p *chip);

/* Judges the LCD drive that a lit display has settled on. Drivers set it in any order. */
void st7565p_check_drive(struct model *model);
void st7565p_check_start_order(struct model *model, const struct call *call);
