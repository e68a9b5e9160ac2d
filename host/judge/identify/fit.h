/* How well the traffic of a capture's start suits a module. Timing has no part in it. */
#pragma once

#include "host/judge/diagnosis/trial.h"
#include "host/judge/identify/wirings.h"

#define NO_FIT INT_MIN

struct fit {
    int points; /* or NO_FIT */
    struct reading reading;
    struct outcome outcome;
    bool order_is_open; /* the order of the data lines was searched for, and may be another */
};

struct fit fit_of_reading(const struct trial_ground *ground, const struct reading *reading);

/* The best among maps that differ in the order of the data lines, of which earlier ones win ties.
 */
struct fit fit_of_orders(const struct trial_ground *ground, const struct module_spec *module,
                         const GArray *maps);

/* Exchanges pairs of data lines that are not `fixed`, for as long as that helps. */
struct fit fit_improve_order(const struct trial_ground *ground, struct fit fit,
                             const struct channel_map *fixed);

/* Whether there is enough of it to judge by: a start-up, or a picture, that is understood. */
bool fit_is_convincing(const struct fit *fit);

/* It lights the glass, too, and breaks no rule. */
bool fit_is_flawless(const struct fit *fit);
