/* Which GPIO of the user's board carries each signal. */
#pragma once

#include "host/bench/pin_map.h"
#include "host/judge/profile/profile.h"

#define GPIO_COUNT 30

struct wiring {
    const struct module_spec *module; /* NULL if no pins were given */
    signal_set signals;
    int gpio_of[SIGNAL_COUNT];
};

/* From texts such as "cs=17,dc=20". Without a bus's name, the signals choose the bus. */
bool wiring_parse(char *const *texts, const struct profile *profile, const char *bus,
                  struct wiring *wiring, GError **error);

pin_set wiring_gpios(const struct wiring *wiring, signal_set signals);
