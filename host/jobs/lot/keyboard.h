/* Questions on a terminal. Each ends early on Ctrl-C or Ctrl-D, and leaves the terminal as it was.
 */
#pragma once

#include "host/bench/bench.h"

#define NO_KEY 0

/* In both, `bench` may be NULL. Otherwise its module is kept on while the user thinks. */

/* One of the keys, in small letters and without Enter; or NO_KEY. */
char ask_key(const char *question, const char *keys, struct bench *bench);

/* Trimmed; or NULL. A scanner is a keyboard that ends with Enter. */
char *ask_line(const char *question, struct bench *bench);
