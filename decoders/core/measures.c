#include "decoders/core/measures.h"

#include <string.h>

#define ON_SPI4 (1U << BUS_SPI)
#define ON_SPI (ON_SPI4 | 1U << BUS_SPI3)
#define ON_I2C (1U << BUS_I2C)
#define ON_8080 (1U << BUS_8080)
#define ON_PARALLEL (ON_8080 | 1U << BUS_6800)
#define ON_ANY ((1U << BUS_COUNT) - 1)

static const struct measure_kind kinds[MEASURE_COUNT] = {
    [MEASURE_NONE] = {"none", ON_ANY},
    [MEASURE_CYCLE] = {"cycle", ON_ANY},
    [MEASURE_WRITE_STROBE] = {"write-strobe", ON_PARALLEL},
    [MEASURE_WRITE_GAP] = {"write-gap", ON_PARALLEL},
    [MEASURE_DATA_SETUP] = {"data-setup", ON_ANY},
    [MEASURE_DATA_HOLD] = {"data-hold", ON_PARALLEL | ON_SPI},
    [MEASURE_LATCH_ADDRESS_SETUP] = {"latch-address-setup", ON_PARALLEL | ON_SPI4},
    [MEASURE_LATCH_ADDRESS_HOLD] = {"latch-address-hold", ON_PARALLEL | ON_SPI4},
    [MEASURE_SELECT_SETUP] = {"select-setup", ON_8080 | ON_SPI},
    [MEASURE_SELECT_HOLD] = {"select-hold", ON_8080 | ON_SPI},
    [MEASURE_READ_STROBE] = {"read-strobe", ON_PARALLEL | ON_SPI},
    [MEASURE_READ_GAP] = {"read-gap", ON_PARALLEL | ON_SPI},
    [MEASURE_READ_CYCLE] = {"read-cycle", ON_PARALLEL | ON_SPI},
    [MEASURE_DESELECT] = {"deselect", ON_SPI},
    [MEASURE_WRITE_SELECT_HOLD] = {"write-select-hold", ON_8080},
    [MEASURE_ADDRESS_SETUP] = {"address-setup", ON_PARALLEL},
    [MEASURE_ADDRESS_HOLD] = {"address-hold", ON_PARALLEL},
    [MEASURE_SELECT_PULSE] = {"select-pulse", ON_PARALLEL},
    [MEASURE_DESELECT_TO_WRITE] = {"deselect-to-write", ON_8080},
    [MEASURE_ACCESS] = {"access", ON_PARALLEL, .set_by_module = true},
    [MEASURE_UNCLOCKED_DATA] = {"unclocked-data", 0},
    [MEASURE_CLOCK_TO_DATA] = {"clock-to-data", ON_I2C, .zero_passes = true},
    [MEASURE_DATA_VALID] = {"data-valid", ON_I2C},
    [MEASURE_ACK_VALID] = {"ack-valid", ON_I2C, .set_by_module = true},
    [MEASURE_START_SETUP] = {"start-setup", ON_I2C},
    [MEASURE_START_HOLD] = {"start-hold", ON_I2C},
    [MEASURE_STOP_SETUP] = {"stop-setup", ON_I2C},
    [MEASURE_BUS_FREE] = {"bus-free", ON_I2C},
    [MEASURE_RESET_LOW] = {"reset-low", ON_ANY},
    [MEASURE_RESET_RECOVERY] = {"reset-recovery", ON_ANY},
    [MEASURE_RESET_TO_VCC] = {"reset-to-vcc", ON_ANY, .outlasts_reset = true},
    [MEASURE_VCC_TO_VDD_OFF] = {"vcc-to-vdd-off", ON_ANY, .outlasts_reset = true},
    [MEASURE_BYTE_PACE] = {"byte-pace", ON_ANY},
    [MEASURE_COMMAND_WAIT] = {"command-wait", ON_ANY},
    [MEASURE_RAM_READ_STROBE] = {"ram-read-strobe", ON_PARALLEL},
    [MEASURE_RAM_READ_CYCLE] = {"ram-read-cycle", ON_PARALLEL},
    [MEASURE_BUSY] = {"busy", ON_ANY, .set_by_module = true},
};

static const struct {
    const char *name;
    unsigned buses;
    enum measure measure;
} aliases[] = {
    {"clock-low", ON_SPI | ON_I2C, MEASURE_WRITE_STROBE},
    {"clock-high", ON_SPI | ON_I2C, MEASURE_WRITE_GAP},
};

const struct measure_kind *measure_kind(enum measure measure)
{
    return &kinds[measure];
}

bool measure_from_name(const char *name, enum bus bus, enum measure *measure)
{
    for (int i = 0; i < MEASURE_COUNT; i++) {
        if (strcmp(name, kinds[i].name) == 0 && kinds[i].buses & 1U << bus) {
            *measure = (enum measure)i;
            return true;
        }
    }
    for (size_t i = 0; i < COUNT_OF(aliases); i++) {
        if (strcmp(name, aliases[i].name) == 0 && aliases[i].buses & 1U << bus) {
            *measure = aliases[i].measure;
            return true;
        }
    }
    return false;
}

void measure_names(enum bus bus, const char *names[MAX_MEASURE_NAMES])
{
    size_t count = 0;
    for (int i = 0; i < MEASURE_COUNT; i++) {
        if (kinds[i].buses & 1U << bus) {
            names[count++] = kinds[i].name;
        }
    }
    for (size_t i = 0; i < COUNT_OF(aliases); i++) {
        if (aliases[i].buses & 1U << bus) {
            names[count++] = aliases[i].name;
        }
    }
}

void measure_move(struct measure_extremes *to, struct measure_extremes *from)
{
    if (from->count == 0) {
        return;
    }
    if (to->count == 0 || from->shortest.length_ps < to->shortest.length_ps) {
        to->shortest = from->shortest;
    }
    if (to->count == 0 || from->longest.length_ps > to->longest.length_ps) {
        to->longest = from->longest;
    }
    to->count += from->count;
    *from = (struct measure_extremes){0};
}

void measures_move(struct measures *to, struct measures *from)
{
    for (int measure = 0; measure < MEASURE_COUNT; measure++) {
        measure_move(&to->of[measure], &from->of[measure]);
    }
}
