/* What the name of a channel says about its signal. */
#pragma once

#include "decoders/core/signals.h"

#define NO_MATCH 0

struct name_match {
    enum signal signal;
    int score; /* higher is surer */
};

/* Whether it has a reading on any bus. */
bool channel_name_is_known(const char *name);

/*
 * The best reading of the name among the signals of a bus. With `borrowing`, the names that the
 * other parallel bus has for the same pins count too.
 */
struct name_match channel_name_match(const char *name, enum bus bus, bool borrowing);
