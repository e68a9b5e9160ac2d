/* The signals of a display bus, and the stream of edges that every source of captures yields. */
#pragma once

#include "decoders/core/basics.h"

enum signal {
    SIGNAL_D0, /* d0 to d7 come first, so the low byte of a level word is the data bus */
    SIGNAL_D7 = SIGNAL_D0 + 7,
    SIGNAL_CS,
    SIGNAL_DC,
    SIGNAL_RES,
    SIGNAL_WR,
    SIGNAL_RD,
    SIGNAL_E,
    SIGNAL_RW,
    SIGNAL_SCK,
    SIGNAL_MOSI,
    SIGNAL_SDA,
    SIGNAL_SCL,
    SIGNAL_BUSY,
    SIGNAL_VDD_EN,
    SIGNAL_VCC_EN,
    SIGNAL_MARK,
    SIGNAL_COUNT
};

/* One bit for each signal: a set of signals, or their levels. */
typedef uint32_t signal_set;

#define SIGNAL_BIT(signal) ((signal_set)1 << (signal))
#define LINE(name) SIGNAL_BIT(SIGNAL_##name)
#define DATA_LINES ((signal_set)0xFF)

/* What a signal without a probe is taken to be: selected, powered, out of reset, not reading. */
#define UNPROBED_LEVELS (LINE(RD) | LINE(RES) | LINE(VDD_EN) | LINE(VCC_EN))

/* The levels from this time on. The first edge of a stream gives the starting levels. */
struct edge {
    int64_t at_ps;
    signal_set levels;
};

enum bus {
    BUS_SPI,
    BUS_8080,
    BUS_6800,
    BUS_I2C,
    BUS_SPI3, /* 3-wire: D/C is a bit before each byte */
    BUS_COUNT
};

const char *signal_name(enum signal signal);
bool signal_from_name(const char *name, enum signal *signal);

struct signal_list {
    char text[128];
};

/* The names in a set, as "cs, dc". */
struct signal_list signal_set_text(signal_set signals);

extern const char *const bus_names[BUS_COUNT + 1]; /* ends with NULL */
#define BUS_NAMES_TEXT "spi, spi3, 8080, 6800 or i2c"

static inline bool bus_is_spi(enum bus bus)
{
    return bus == BUS_SPI || bus == BUS_SPI3;
}

const char *bus_name(enum bus bus);
bool bus_from_name(const char *name, enum bus *bus);
signal_set bus_signals(enum bus bus);

/* The cycles that a byte takes, with any bit for D/C or an acknowledge. */
int bus_cycles_per_byte(enum bus bus);

/* The signals without which a controller's traffic on this bus cannot be decoded. */
signal_set bus_needed_signals(enum bus bus);
