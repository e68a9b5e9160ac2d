/*
 * The least that a unit case must know of a controller to reach a few bytes of its RAM past the
 * driver. Only those bytes then travel at a timing under trial: a command that is garbled might
 * start a factory test, or burn a one-time setting.
 */
#pragma once

#include "cases/unit/unit.h"

#define MAX_PROBE_BYTES 4

/* What the datasheet gives for an idle chip after a reset. */
struct chip_status {
    uint8_t mask; /* 0 if it gives nothing */
    uint8_t idle;
    uint8_t busy_mask; /* with all of these bits wrong, it says that it is busy */
};

struct chip {
    const char *controller; /* or a family of them */
    bool data_dc;           /* the status is read at the other level */
    size_t probe_bytes;     /* that one address gives access to; 0 if there is none */
    size_t word_bytes;
    uint32_t pace_us;           /* between bytes; 0 for one burst */
    void (*open)(bool reading); /* sets the address, and takes any dummy read */
    void (*close)(void);        /* optional */
    struct chip_status status;
    bool answers_commands_only;  /* it may drive nothing in a read that no command asked for */
    const struct chip *relative; /* optional: one chip of the family that differs */
};

/* For cases/NAME/unit.c; CMake lists those files. */
#define UNIT_CHIP(name, ...) const struct chip name##_chip = {#name, __VA_ARGS__}

/* NULL for a controller that cannot be read. */
const struct chip *chip_of(const struct module_spec *module);

/* For `applies`. */
bool chip_is_readable(const struct module_spec *module);

/* Where a probe's results will be in the output. */
struct probe {
    size_t achieved; /* the timing of its bytes */
    size_t bytes;    /* that it read */
};

/* Steps, after the driver's init. With a NULL timing, the bytes go at the relaxed one too. */
struct probe chip_write(const uint8_t *bytes, const struct link_timing *timing);
struct probe chip_read(const struct link_timing *timing);
