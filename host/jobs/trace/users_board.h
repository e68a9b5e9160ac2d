/* The user's board: a virtual module on the GPIOs that were given, with an analyzer on its pins. */
#pragma once

#include "host/bench/emulated/pico.h"
#include "host/jobs/trace/overtaking.h"
#include "host/jobs/trace/vcd_writer.h"
#include "host/jobs/trace/wiring.h"

struct gpio_activity {
    uint64_t edges;
    int64_t first_ps;
    int64_t last_ps;
};

struct users_board {
    struct wiring wiring;
    const struct pico *pico;
    struct vcd_writer writer; /* of the signals; with no module, of all GPIOs */
    pin_set ever_driven;
    pin_set driven_in_traffic; /* at some edge of the clock or strobe */
    pin_set clock_gpios;
    pin_set gpio_levels;
    struct gpio_activity gpios[GPIO_COUNT]; /* only with no module */
    uint64_t edges;
    int64_t last_edge_ps;
    struct overtaking overtaking;

    /* The virtual module knows only the rig's pins, so the GPIOs are taken to those. */
    struct wires wires;
    pin_set rig_pins_of_byte[4][256];
    pin_set tied_high;
    pin_set idle_until_driven;
    struct pin_translator translator;
};

struct users_board *users_board_new(const struct wiring *wiring, const char *capture_path,
                                    GError **error);
void users_board_free(struct users_board *board);

struct pico_board users_board_for_pico(struct users_board *board);

/* The module's inputs that the program has not driven, at least not while it sent. */
signal_set users_board_undriven(const struct users_board *board);

/* Whether there was traffic, here or perhaps on other GPIOs. If not, no pin is to blame. */
bool users_board_has_begun(const struct users_board *board);
