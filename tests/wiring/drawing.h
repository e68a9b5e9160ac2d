/*
 * A wiring diagram of the guide. docs/wiring/NAME.yaml says which signal each pin of a part takes.
 * Where that signal is on the Pico comes from the firmware's pin map.
 */
#pragma once

#include "host/base/yaml_file.h"
#include "host/bench/pin_map.h"

#define NO_GPIO (-1)

/* One pin of a part, and what it is joined to. Texts are NULL where there is none. */
struct wire {
    const char *number;
    const char *name;
    const char *note;
    bool dangerous; /* to the Pico and the analyzer */

    /* At most one of these three is at the wire's other end. */
    const char *signal;
    const char *net;
    const char *flying; /* a capacitor to the next pin */

    int gpio;
    const char *channel;
    const char *via; /* a transceiver, with its ports */
    const char *resistor;
    const char *capacitor;

    /* A branch to a net. */
    const char *pull;
    const char *bypass;
    const char *branch_net;
};

struct block {
    const char *title;
    GArray *wires;
};

struct drawing {
    const char *name;
    const char *title;
    const char *bench;  /* its example in docs/benches */
    GPtrArray *modules; /* of ids */
    GPtrArray *buses;   /* of names */
    GArray *blocks;     /* the module comes first */
    bool shifted;       /* as the profile says */
};

/* It lasts until the test ends. A mistake in the file fails the test. */
const struct drawing *drawing_load(const char *name);

const char *drawing_svg(const struct drawing *drawing);
const char *drawing_table(const struct drawing *drawing); /* in Markdown */

/* On the Pico's header, every fifth pin from the third is ground. */
static inline int header_pin(int gpio)
{
    return gpio + 1 + (gpio + 2) / 4;
}

#define FOR_EACH_WIRE(wire, block)                                                               \
    for (const struct wire *(wire) = (const void *)(block)->wires->data;                         \
         (wire) < (const struct wire *)(const void *)(block)->wires->data + (block)->wires->len; \
         (wire)++)

static inline const struct block *block_at(const struct drawing *drawing, size_t index)
{
    return &g_array_index(drawing->blocks, struct block, index);
}
