/*
 * Solomon SSD1301 on I2C, from the TM128160GKFWG module sheet alone: the chip's own datasheet
 * could not be found. What rests on a related chip, or on reasoning, only warns.
 *
 * Assumed here: RAM of 132 columns; a control byte with Co set covers one byte; the multiplex
 * ratio counts the icon line whether or not it is on; the icon line has no dots on the glass.
 */
#pragma once

#include "decoders/model/command_reader.h"
#include "decoders/model/page_panel.h"

#define SSD1301_FULL_RATIO 65

/* The chip's side of the I2C bus. */
struct ssd1301_port {
    int sa0;                         /* UNKNOWN until a setting or the traffic shows it */
    bool has_answered;               /* since the last reset */
    bool has_taken;                  /* a byte after its address, anywhere in the capture */
    struct transfer refused_address; /* the first that nobody acknowledged */
    bool saw_refusal;

    uint8_t address; /* of the present transfer */
    bool awaits_control;
    uint8_t control;
};

struct ssd1301 {
    struct page_panel panel; /* first, for the shared commands */
    struct command_reader reader;
    struct ssd1301_port port;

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

/* Follows addresses and control bytes. True for a payload byte, which then gets its `dc`. */
bool ssd1301_port_take(struct model *model, struct transfer *transfer);
void ssd1301_port_finish(struct model *model);
bool ssd1301_has_address(const struct model *model, uint8_t address);
bool ssd1301_acknowledges(const struct model *model, uint8_t address);
