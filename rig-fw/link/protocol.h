/*
 * The messages between host and firmware. The host sends one request and waits for the reply,
 * which repeats the request's sequence number. It loads a whole program first and then runs it,
 * so that USB has no part in the timing of a case.
 *
 * The structures travel as they lie in memory: both ends are little-endian, and none has padding.
 */
#pragma once

#include <assert.h>
#include <stdint.h>

#define LINK_VERSION 1
#define LINK_NAME_SIZE 32 /* with the closing zero */

/* The module is switched off when the host has been silent for this long. */
#define LINK_SILENCE_MS 5000

/* A program and its output share this much memory. */
#define LINK_WORKSPACE_SIZE (128 * 1024)

#define LINK_DRIVERS_AT_ONCE 18 /* what fits the reply to a hello */

enum link_request {
    REQUEST_HELLO = 1, /* gives link_hello, then link_drivers, from a uint32_t index if any */
    REQUEST_LOAD,      /* takes a uint32_t offset, then bytes; in order from offset 0 */
    REQUEST_RUN,       /* takes link_run, gives link_outcome */
    REQUEST_FETCH,     /* takes link_span, gives that part of the output */
    REQUEST_OFF,       /* powers the module down in good order */
};

/* The type of a reply. */
enum link_reply {
    REPLY_OK = 0x80,
    REPLY_WRONG_VERSION,
    REPLY_BAD_REQUEST,
};

struct link_hello {
    char board_id[LINK_NAME_SIZE];
    char build[LINK_NAME_SIZE];
    uint32_t tick_ps;
};

enum driver_operation {
    CAN_DRAW_AREA = 1 << 0,
    CAN_SLEEP = 1 << 1, /* and wake */
    CAN_POWER_DOWN = 1 << 2,
    CAN_READ_STATUS = 1 << 3,
    CAN_READ_AREA = 1 << 4,
    HAS_OWN_PINS = 1 << 5, /* it does not use the rig's bus, so its timing is its own */
};

struct link_driver {
    char name[LINK_NAME_SIZE];
    char controller[LINK_NAME_SIZE / 2];
    uint16_t operations;
    uint16_t buses; /* bit n stands for enum panelrig_bus n; 0 for any */
};

struct link_run {
    uint32_t size;
    uint32_t step_timeout_ms; /* the Pico resets itself if any one step takes longer */
};

struct link_span {
    uint32_t offset;
    uint32_t size;
};

enum link_stop {
    STOP_AT_END,
    STOP_BAD_STEP,     /* the host asked for something impossible */
    STOP_DRIVER_ERROR, /* a driver or bus call returned `error` */
};

struct link_outcome {
    uint32_t stop;
    uint32_t step_type; /* of the last step that was begun */
    int32_t error;
    uint32_t output_size;
    uint32_t marked_us; /* how long the marker was high, by the Pico's clock */
};

/* A program is a row of steps: this header, the payload, and padding to a multiple of 4 bytes. */
struct link_step {
    uint16_t type;
    uint16_t argument;
    uint32_t size;
};

enum step_type {
    STEP_MODULE = 1, /* link_module; switches the last module off */
    STEP_SETTING,    /* link_setting */
    STEP_TIMING,     /* link_timing; outputs the link_timing that was achieved */
    STEP_MARK,       /* argument: the level */
    STEP_POWER_ON,
    STEP_POWER_OFF,
    STEP_DELAY, /* uint32_t microseconds */

    /* The driver's operations. */
    STEP_INIT,
    STEP_DRAW_FRAME, /* pixels */
    STEP_DRAW_AREA,  /* link_area, then pixels */
    STEP_SLEEP,
    STEP_WAKE,
    STEP_POWER_DOWN,
    STEP_READ_STATUS, /* outputs a uint16_t */
    STEP_READ_AREA,   /* link_area; outputs pixels */

    /* The bus and pins, past the driver. */
    STEP_WRITE,         /* argument: the level of D/C; bytes */
    STEP_READ,          /* argument: the level of D/C; uint32_t count; outputs bytes */
    STEP_POLL,          /* argument: the level of D/C; link_poll */
    STEP_RESET,         /* argument: the level */
    STEP_PANEL_SUPPLY,  /* argument: on */
    STEP_WAIT_NOT_BUSY, /* uint32_t timeout in microseconds */

    STEP_FLIP_PINS, /* link_flip */

    /* For planted faults. The host sends these to the emulated bench alone. */
    STEP_DROP_OUTPUT, /* uint32_t count of bytes, from the end */
    STEP_HOLD_PINS,   /* link_hold; until the next such step, or the module is switched off */
    STEP_WAVE,        /* argument: open drain; link_wave, then link_wave_part for each change */
    STEP_EDIT,        /* link_edit; this and the next last until a module is chosen */
    STEP_NEGLECT,     /* link_neglect */

    STEP_DRAW_PACKED, /* argument: by draw_frame; link_area, then link_packed_run after run */
    STEP_TYPE_COUNT
};

struct link_module {
    char driver[LINK_NAME_SIZE];
    char controller[LINK_NAME_SIZE / 2];
    uint32_t supply_settle_us;
    uint16_t width;
    uint16_t height;
    uint8_t bus; /* enum panelrig_bus */
    uint8_t clock_idles_high;
    uint8_t straps[2];
};

/* No profile can have a setting of this name. Bit n stands for GPIO n, which is to rest high. */
#define LINK_IDLE_HIGH_SETTING "idle high"

struct link_setting {
    char name[LINK_NAME_SIZE];
    int32_t value;
};

struct link_area {
    uint16_t x, y, width, height;
    uint32_t pixel_bytes;
};

/*
 * Pixels that would not fit the workspace beside the rest are packed, and unpacked into the room
 * that the output has not yet taken. All counts are of 32-bit words.
 */
struct link_packed_run {
    uint16_t literal_count; /* these follow, and come first */
    uint16_t copy_count;
    uint32_t copy_distance; /* back from where the copy goes, which it may overlap */
};

struct link_flip {
    uint32_t pins; /* bit n stands for GPIO n */
    uint32_t time_us;
};

struct link_hold {
    uint32_t high_pins;
    uint32_t low_pins;
};

#define LINK_WAVE_TICK_NS 8

struct link_wave {
    uint32_t driven_pins;
    uint32_t released_pins;
};

struct link_wave_part {
    uint32_t levels;
    uint32_t ticks;
};

#define LINK_EDIT_SIZE 8
#define LINK_MAX_EDITS 4

enum edit_flag {
    EDIT_DC_HIGH = 1 << 0, /* the level of the writes that it looks at */
    EDIT_AFTER = 1 << 1,   /* only if the write before ended with the byte `after` */
    EDIT_ONCE = 1 << 2,
    EDIT_XOR = 1 << 3, /* `put` holds bits to flip, from the place that was found on */
    EDIT_OTHER_DC = 1 << 4,
};

/* Replaces the first `find` in a write. An empty one is found at the start. */
struct link_edit {
    uint8_t flags;
    uint8_t after;
    uint8_t find_size;
    uint8_t put_size;
    uint8_t find[LINK_EDIT_SIZE];
    uint8_t put[LINK_EDIT_SIZE];
};

enum neglect_flag {
    NEGLECT_DELAYS = 1 << 0,       /* none lasts longer than `longest_delay_us` */
    NEGLECT_BUSY = 1 << 1,         /* the pin seems to have whichever level is waited for */
    NEGLECT_READ_VALUES = 1 << 2,  /* every read seems to give FFh */
    NEGLECT_READ_STROBES = 1 << 3, /* and does not even reach the bus */
};

struct link_neglect {
    uint32_t flags;
    uint32_t longest_delay_us;
};

/* Reads until all bits of the mask are set. */
struct link_poll {
    uint32_t mask;
    uint32_t timeout_us;
};

/*
 * The phases of a burst, in their order:
 *
 *   D/C set | address setup | CS falls | select setup | cycles | select hold | CS rises | deselect
 *
 * A cycle is a strobe and a gap; on SPI, a clock's low and high phase. Data changes one data
 * setup before the end of the strobe. Select hold counts from the end of the last strobe.
 *
 * On I2C, select setup is the hold of START, select hold the set-up of STOP, and deselect the free
 * bus after it.
 */
enum link_phase {
    PHASE_ADDRESS_SETUP,
    PHASE_SELECT_SETUP,
    PHASE_WRITE_STROBE,
    PHASE_WRITE_GAP,
    PHASE_DATA_SETUP,
    PHASE_READ_STROBE,
    PHASE_READ_GAP,
    PHASE_SELECT_HOLD,
    PHASE_DESELECT,
    PHASE_COUNT
};

#define LINK_LONGEST_PHASE_NS 1000000

struct link_timing {
    uint32_t phase_ns[PHASE_COUNT];
};

static_assert(sizeof(struct link_hello) == 68, "padding in a wire structure");
static_assert(sizeof(struct link_driver) == 52, "padding in a wire structure");
static_assert(sizeof(struct link_module) == 60, "padding in a wire structure");
static_assert(sizeof(struct link_step) == 8, "padding in a wire structure");
static_assert(sizeof(struct link_area) == 12, "padding in a wire structure");
