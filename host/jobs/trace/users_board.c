#include "host/jobs/trace/users_board.h"

#define FEWEST_CLOCKS 8 /* fewer may come of setting the pins up */
#define LED_GPIO 25     /* on a Pico it leads to no pin */

static pin_set rig_pins_of_signals(signal_set signals)
{
    pin_set pins = 0;
    for (int signal = 0; signal < SIGNAL_COUNT; signal++) {
        pins |= (signals >> signal & 1) << signal_pin((enum signal)signal);
    }
    return pins;
}

static pin_set rig_pins_of(const struct users_board *board, pin_set gpios)
{
    pin_set pins = 0;
    for (int byte = 0; byte < 4; byte++) {
        pins |= board->rig_pins_of_byte[byte][gpios >> 8 * byte & 0xFF];
    }
    return pins;
}

static void record(void *self, int64_t at_ps, pin_set rig_levels)
{
    struct users_board *board = self;
    signal_set levels = pin_translate(&board->translator, rig_levels);
    board->edges++;
    board->last_edge_ps = at_ps;
    vcd_writer_set(&board->writer, at_ps, levels);
    overtaking_follow(&board->overtaking, (struct edge){at_ps, levels},
                      board->pico ? pico_cause(board->pico) : (struct cause){0});
}

/* A line that has been let go of counts as high, as I2C's pull-ups would have it. */
static void survey(struct users_board *board, int64_t at_ps, pin_set levels, pin_set driven)
{
    levels |= board->ever_driven & ~driven;
    for (pin_set left = levels ^ board->gpio_levels; left; left &= left - 1) {
        struct gpio_activity *activity = &board->gpios[__builtin_ctz(left)];
        activity->first_ps = activity->edges++ ? activity->first_ps : at_ps;
        activity->last_ps = at_ps;
    }
    board->gpio_levels = levels;
    board->edges++;
    board->last_edge_ps = at_ps;
    vcd_writer_set(&board->writer, at_ps, levels & ~(1U << LED_GPIO));
}

static void drive(void *self, int64_t at_ps, pin_set levels, pin_set driven)
{
    struct users_board *board = self;
    board->ever_driven |= driven;
    if (!board->wiring.module) {
        survey(board, at_ps, levels, driven);
        return;
    }
    if ((levels ^ board->gpio_levels) & board->clock_gpios) {
        board->driven_in_traffic |= driven;
    }
    board->gpio_levels = levels;
    board->idle_until_driven &= ~rig_pins_of(board, driven);
    pin_set high = board->tied_high | board->idle_until_driven;
    wires_drive(&board->wires, at_ps, rig_pins_of(board, levels) | high,
                rig_pins_of(board, driven) | high);
}

static pin_set sample(void *self, int64_t at_ps, int64_t *valid_until_ps)
{
    struct users_board *board = self;
    pin_set rig_levels = wires_sample(&board->wires, at_ps, valid_until_ps);
    return wiring_gpios(&board->wiring, pin_translate(&board->translator, rig_levels));
}

static void advance(void *self, int64_t to_ps)
{
    wires_advance(&((struct users_board *)self)->wires, to_ps);
}

struct pico_board users_board_for_pico(struct users_board *board)
{
    return (struct pico_board){drive, sample, advance, board,
                               ~wiring_gpios(&board->wiring, board->wiring.signals)};
}

static void plug_module_in(struct users_board *board)
{
    const struct wiring *wiring = &board->wiring;
    for (int signal = 0; signal < SIGNAL_COUNT; signal++) {
        int gpio = wiring->gpio_of[signal];
        for (int byte = 0; byte < 256 && wiring->signals & SIGNAL_BIT(signal); byte++) {
            board->rig_pins_of_byte[gpio / 8][byte] |= (pin_set)(byte >> gpio % 8 & 1)
                                                       << signal_pin((enum signal)signal);
        }
    }
    signal_set all = module_signals(wiring->module) | LINE(RES) | LINE(VDD_EN);
    board->tied_high = rig_pins_of_signals(all & UNPROBED_LEVELS & ~wiring->signals);
    board->idle_until_driven =
        rig_pins_of_signals(wiring->signals & (LINE(CS) | LINE(WR) | LINE(RD)));
    board->clock_gpios = wiring_gpios(wiring, LINE(SCK) | LINE(WR) | LINE(E));
    board->overtaking.module = wiring->module;
    pin_translator_init(&board->translator, all);
    wires_plug_in(&board->wires, virtual_module_new(wiring->module, &(struct defects){0}), 0);
    board->wires.listener = (struct wire_listener){record, board};

    /* With no reset to begin in, only the power-up tells the judge that the chip starts afresh. */
    drive(board, wiring->signals & LINE(RES) ? 0 : PS_PER_NS, 0, 0);
}

struct users_board *users_board_new(const struct wiring *wiring, const char *capture_path,
                                    GError **error)
{
    char gpio_names[GPIO_COUNT][8];
    const char *names[32] = {0};
    signal_set recorded = wiring->signals | (wiring->signals & LINE(RES) ? 0 : LINE(VDD_EN));
    for (int i = 0; i < GPIO_COUNT; i++) {
        g_snprintf(gpio_names[i], sizeof gpio_names[i], "gpio%d", i);
        names[i] = !wiring->module     ? gpio_names[i]
                   : recorded >> i & 1 ? signal_name((enum signal)i)
                                       : NULL;
    }
    struct users_board *board = g_new0(struct users_board, 1);
    board->wiring = *wiring;
    if (!vcd_writer_open(&board->writer, capture_path, names, error)) {
        g_clear_pointer(&board, g_free);
    } else if (wiring->module) {
        plug_module_in(board);
    }
    return board;
}

void users_board_free(struct users_board *board)
{
    if (board) {
        g_clear_pointer(&board->writer.file, fclose);
        wires_clear(&board->wires);
        findings_clear(&board->overtaking.findings);
        g_free(board);
    }
}

signal_set users_board_undriven(const struct users_board *board)
{
    signal_set undriven = 0;
    pin_set driven = board->driven_in_traffic && board->overtaking.clocks >= FEWEST_CLOCKS
                         ? board->driven_in_traffic
                         : board->ever_driven;
    for (int signal = 0; signal < SIGNAL_COUNT; signal++) {
        if (wiring_gpios(&board->wiring, SIGNAL_BIT(signal)) & ~driven) {
            undriven |= SIGNAL_BIT(signal);
        }
    }
    return undriven & ~LINE(BUSY);
}

bool users_board_has_begun(const struct users_board *board)
{
    pin_set wired = wiring_gpios(&board->wiring, board->wiring.signals);
    return board->overtaking.clocks >= FEWEST_CLOCKS ||
           board->ever_driven & ~wired & ~(1U << LED_GPIO);
}
