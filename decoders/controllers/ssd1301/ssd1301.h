/*
 * Solomon SSD1301 on I2C, from the TM128160GKFWG module sheet alone: the chip's own datasheet
 * could not be found. What rests on a related chip, or on reasoning, only warns.
 *
 * Assumed here: RAM of 132 columns; a control byte with Co set covers one byte; the multiplex
 * ratio counts the icon line whether or not it is on; the icon line has no dots on the glass.
 */
#pragma once

#include "decoders/model/command_reader.h"
#include "decoders/model/control_port.h"
#include "decoders/model/page_panel.h"

#define SSD1301_FULL_RATIO 65

struct ssd1301 {
    struct page_panel panel; /* first, for the shared commands */
    struct command_reader reader;
    struct control_port port;

    /* All of these may be UNKNOWN. */
    int ratio;
    int offset;
    int icon_on;

    bool asleep;
    bool page_awaited; /* reset, and no page chosen since */
    bool soft_reset_seen;
    int64_t changed_ps; /* the last command that bears on how the glass is driven */
};

extern const struct command ssd1301_commands[23];

/* Judges the settings that a lit display has settled on. Drivers send them in any order. */
void ssd1301_check_drive(struct model *model);
