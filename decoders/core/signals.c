#include "decoders/core/signals.h"

#include <stdio.h>
#include <string.h>

static const char *const signal_names[SIGNAL_COUNT] = {
    "d0", "d1", "d2", "d3",  "d4",   "d5",  "d6",  "d7",   "cs",     "dc",     "res",  "wr",
    "rd", "e",  "rw", "sck", "mosi", "sda", "scl", "busy", "vdd_en", "vcc_en", "mark",
};

const char *const bus_names[BUS_COUNT + 1] = {[BUS_SPI] = "spi",
                                              [BUS_8080] = "8080",
                                              [BUS_6800] = "6800",
                                              [BUS_I2C] = "i2c",
                                              [BUS_SPI3] = "spi3"};

static const struct {
    int cycles_per_byte;
    signal_set needed;
    signal_set optional;
} buses[BUS_COUNT] = {
    [BUS_SPI] = {8, LINE(SCK) | LINE(MOSI) | LINE(DC), LINE(CS)},
    [BUS_8080] = {1, DATA_LINES | LINE(WR) | LINE(DC), LINE(CS) | LINE(RD)},
    [BUS_6800] = {1, DATA_LINES | LINE(E) | LINE(DC), LINE(CS) | LINE(RW)},
    [BUS_I2C] = {9, LINE(SDA) | LINE(SCL), 0},
    [BUS_SPI3] = {9, LINE(SCK) | LINE(MOSI), LINE(CS)},
};

const char *signal_name(enum signal signal)
{
    return signal_names[signal];
}

bool signal_from_name(const char *name, enum signal *signal)
{
    for (int i = 0; i < SIGNAL_COUNT; i++) {
        if (strcmp(name, signal_names[i]) == 0) {
            *signal = (enum signal)i;
            return true;
        }
    }
    return false;
}

struct signal_list signal_set_text(signal_set signals)
{
    struct signal_list list = {""};
    for (int i = 0; i < SIGNAL_COUNT; i++) {
        if (signals & SIGNAL_BIT(i)) {
            size_t used = strlen(list.text);
            snprintf(list.text + used, sizeof list.text - used, "%s%s", used ? ", " : "",
                     signal_names[i]);
        }
    }
    return list;
}

const char *bus_name(enum bus bus)
{
    return bus_names[bus];
}

bool bus_from_name(const char *name, enum bus *bus)
{
    for (int i = 0; i < BUS_COUNT; i++) {
        if (strcmp(name, bus_names[i]) == 0) {
            *bus = (enum bus)i;
            return true;
        }
    }
    return false;
}

signal_set bus_signals(enum bus bus)
{
    return buses[bus].needed | buses[bus].optional;
}

int bus_cycles_per_byte(enum bus bus)
{
    return buses[bus].cycles_per_byte;
}

signal_set bus_needed_signals(enum bus bus)
{
    return buses[bus].needed;
}
