/*
 * A controller is a command table, a model of the chip's state, and rules. The same model judges
 * captures and, on the emulated bench, answers on the pins.
 */
#pragma once

#include "decoders/core/findings.h"
#include "decoders/core/picture.h"
#include "decoders/core/transfer.h"
#include "decoders/model/frames.h"
#include "decoders/model/glass.h"
#include "decoders/model/module_spec.h"
#include "decoders/model/traffic.h"

/* The value of a register that was set before the capture began. */
#define UNKNOWN (-1)

#define MAX_PARAMETERS 64

struct model;
struct call;

enum command_role {
    ROLE_SETTING, /* it may change what the glass shows, or how */
    ROLE_ADDRESS, /* it says where the next data goes */
    ROLE_PLAIN    /* neither: it moves data, or does nothing */
};

struct command {
    uint8_t code; /* a byte matches when (byte & mask) == code; the first such row counts */
    uint8_t mask;
    uint8_t parameter_count;
    const char *name;
    void (*apply)(struct model *model, const struct call *call); /* NULL: nothing to model */
    enum command_role role;
    bool forbidden;
};

/* A command as it was sent. */
struct call {
    int64_t at_ps;
    const struct command *command; /* NULL for an opcode that the table lacks */
    uint8_t opcode;
    uint8_t parameter_count;
    uint8_t parameters[MAX_PARAMETERS];
};

/* Hears what is decoded, in order. Any of the functions may be NULL. */
struct observer {
    void (*on_transfer)(void *context, const struct transfer *transfer);
    void (*on_call)(void *context, const struct call *call);
    void (*on_data)(void *context, const struct transfer *transfer); /* RAM and status bytes */
    void *context;
};

struct model {
    const struct module_spec *module;
    void *state; /* the controller's own */
    signal_set probed;
    signal_set levels; /* of res, busy and the supply switches */
    int64_t uncertainty_ps;
    bool whole;      /* the capture is known to run to the end of the traffic */
    bool start_seen; /* a reset or power-up lies in the capture */
    bool bystander;  /* set by the controller while the bus carries another device's traffic */
    struct findings *findings;
    struct measures *measures;
    struct frames *frames;
    struct observer observer;
    struct traffic traffic;
    struct glass_watch watch;
};

struct setting_need {
    const char *name;
    double min;
    double max;
    bool whole;
};

struct table_need {
    const char *name;
    size_t column_count;
};

/* How the reference drivers and users' drivers take pixels: see rig-fw/api/panelrig/driver.h. */
enum pixel_format {
    PIXELS_PAGES, /* monochrome, a byte is 8 rows of a column */
    PIXELS_ROWS,  /* monochrome, a byte is 8 columns of a row */
    PIXELS_RGB565
};

struct controller {
    const char *name;
    const char *datasheet; /* the source of the shared rules */
    unsigned buses;        /* bit n stands for enum bus n */
    int max_width;
    int max_height;
    enum pixel_format pixel_format;
    int colour_bits[3]; /* how many top bits of red, green and blue a dot can tell apart */
    bool bistable;      /* the glass keeps its picture without power */
    bool command_dc;    /* the level of D/C for an opcode */

    const struct command *commands;
    size_t command_count;
    const struct setting_need *settings;
    size_t setting_count;
    const struct table_need *tables;
    size_t table_count;

    /* Optional: why the glass and settings do not fit the chip together, or NULL if they do. */
    const char *(*misfit)(const struct module_spec *module);

    size_t state_size;
    void (*start)(struct model *model);                /* zeroed state: mark all of it unknown */
    void (*reset)(struct model *model, int64_t at_ps); /* the reset pin is low under power */
    void (*power_off)(struct model *model, int64_t at_ps);
    void (*transfer)(struct model *model, const struct transfer *transfer);

    /* Optional: res, busy or a supply switch changed. Comes before reset and power_off. */
    void (*pins_changed)(struct model *model, signal_set changed, int64_t at_ps);
    void (*finish)(struct model *model, int64_t end_ps); /* optional */

    /* Optional, for I2C: whether this byte on the wire calls the chip and no other device. */
    bool (*has_address)(const struct model *model, uint8_t address);

    /* Fills in a zeroed view. Reset and the logic supply are allowed for elsewhere. */
    void (*look)(const struct model *model, struct view *view);
    bool (*holds_picture)(const struct model *model, int strip); /* or is it blank? */

    /* Draws a glass that is not dark on an unwritten picture. Returns why it cannot be relied on,
     * or NULL. */
    const char *(*render)(const struct model *model, struct picture *picture);

    /* For the virtual module, all optional. They look at the state and leave it alone. */
    uint8_t (*answer)(const struct model *model, bool dc, int64_t at_ps); /* a read starts now */
    uint8_t busy_bits; /* of the status, for a chip that has no BUSY pin */
    uint8_t ready_bits;
    int64_t (*busy_until_ps)(const struct model *model); /* BUSY is high before this time */
    bool (*acknowledges)(const struct model *model, uint8_t address); /* the byte on the wire */
};

/* What every model.c names alike. */
#define MODEL_OF(chip)                                                                            \
    .name = #chip, .commands = chip##_commands, .command_count = COUNT_OF(chip##_commands),       \
    .settings = settings, .setting_count = COUNT_OF(settings), .state_size = sizeof(struct chip), \
    .start = start, .reset = reset, .transfer = take_transfer

const struct controller *controller_find(const char *name);
const struct controller *controller_at(size_t index); /* NULL past the last */
const struct command *controller_command(const struct controller *controller, uint8_t opcode);

/* Counts a transfer that the chip takes in, and hands it to the controller. */
void model_take_transfer(struct model *model, const struct transfer *transfer);

/* Whether the capture plainly holds all that the host had to say. */
static inline bool model_has_rested(const struct model *model, int64_t end_ps)
{
    return model->whole || end_ps - model->watch.active_ps >= REST_PS;
}

/* Shows a call to the observer, reports it if it is unknown or forbidden, and applies it. */
void model_execute(struct model *model, const struct call *call);

/* Only shows it, for a command that the chip ignores. */
void model_show_call(struct model *model, const struct call *call);

static inline void model_show_data(struct model *model, const struct transfer *transfer)
{
    if (model->observer.on_data) {
        model->observer.on_data(model->observer.context, transfer);
    }
}

/* Reports a value outside min..max as an error, and returns whether it is inside. */
bool model_check_range(struct model *model, const struct call *call, const char *what, int value,
                       int min, int max);

/* The bits of a parameter that count. Warns if others are set. */
uint8_t model_masked_parameter(struct model *model, const struct call *call, int index,
                               uint8_t mask);

/* Warns if the bits under `mask` of a read differ from what the model holds. */
void model_check_read(struct model *model, const struct transfer *read, const char *what,
                      uint8_t expected, uint8_t mask);

static inline int known_or(int value, int assumed)
{
    return value == UNKNOWN ? assumed : value;
}
