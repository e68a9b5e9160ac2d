/* The emulated Pico: the firmware's UF2 on rp2040js, in a Node.js process. */
#pragma once

#include "host/bench/emulated/wires.h"
#include "host/bench/port.h"

struct pico;

/* The wires must outlive it, and be fresh: its time starts at 0. */
struct pico *pico_start(const char *image, struct wires *wires, GError **error);
void pico_stop(struct pico *pico);

/* As pico_start, but V8 keeps the code that it has compiled. Fails if the process is lost. */
bool pico_reset(struct pico *pico);

struct port pico_port(struct pico *pico);
int64_t pico_now_ps(const struct pico *pico);

/* Lets it run until then. What it sends meanwhile waits for the port. */
bool pico_run_until(struct pico *pico, int64_t until_ps, GError **error);
void pico_take_received(struct pico *pico, GByteArray *bytes);

/* It starts with DTR on, as after a host has opened the port. */
bool pico_set_dtr(struct pico *pico, bool on, GError **error);
