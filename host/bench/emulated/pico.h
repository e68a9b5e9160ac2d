/* The emulated Pico: a program on rp2040js, in a Node.js process. */
#pragma once

#include "host/base/json.h"
#include "host/bench/emulated/image/image.h"
#include "host/bench/emulated/origins.h"
#include "host/bench/emulated/wires.h"
#include "host/bench/port.h"

/* What its pins lead to. The functions are those of wires.h. */
struct pico_board {
    void (*drive)(void *self, int64_t at_ps, pin_set levels, pin_set driven);
    pin_set (*sample)(void *self, int64_t at_ps, int64_t *valid_until_ps);
    void (*advance)(void *self, int64_t to_ps);
    void *self;
    pin_set floating; /* these lead nowhere, and read as the Pico itself drives or pulls them */
};

/* Why a turn ended. All but the first stop the Pico for good. */
enum pico_stop {
    PICO_RUNS,
    PICO_RESET_BY_WATCHDOG,
    PICO_CRASHED,
    PICO_REBOOTED,
    PICO_LEFT_THE_MODEL
};

struct pico;

/* On the rig's wires, which must outlive it, and be fresh: its time starts at 0. */
struct pico *pico_start(const char *image_path, struct wires *wires, GError **error);
struct pico *pico_start_on(const char *image_path, struct pico_board board, GError **error);
void pico_stop(struct pico *pico);

/* As pico_start, but V8 keeps the code that it has compiled. Fails if the process is lost. */
bool pico_reset(struct pico *pico);

/*
 * Until the next reset: follows calls, has a second core and GPIO interrupts, and skips idle loops.
 * `slow` adds the delays of a real chip, guessed on the high side.
 */
bool pico_watch(struct pico *pico, bool slow, GError **error);

/* It lasts until pico_stop, or else the caller takes it over. */
struct origins *pico_origins(const struct pico *pico);
struct origins *pico_steal_origins(struct pico *pico);

/* Of the change that its board is being told of. */
struct cause pico_cause(const struct pico *pico);

/* As #report in node/pico.mjs made it after the last turn of a watched or stopped Pico, or NULL. */
json_object *pico_report(const struct pico *pico);

struct port pico_port(struct pico *pico);
int64_t pico_now_ps(const struct pico *pico);

/* For at most this long. Fails only if the emulator does. */
bool pico_take_turn(struct pico *pico, int64_t duration_ps, enum pico_stop *stop, GError **error);

/* Lets it run until then; a crash is an error. What it sends meanwhile waits for the port. */
bool pico_run_until(struct pico *pico, int64_t until_ps, GError **error);

/* Over its USB serial port. */
bool pico_send(struct pico *pico, const uint8_t *bytes, size_t size, GError **error);
void pico_take_received(struct pico *pico, GByteArray *bytes);

/* It starts with DTR on, as after a host has opened the port. */
bool pico_set_dtr(struct pico *pico, bool on, GError **error);
