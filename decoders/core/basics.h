/* Time, and the few helpers that every part of the decoders needs. */
#pragma once

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

/* Times are picoseconds in an int64_t, counted from the start of the capture. */
#define PS_PER_NS INT64_C(1000)
#define PS_PER_US INT64_C(1000000)
#define PS_PER_MS INT64_C(1000000000)
#define PS_PER_S INT64_C(1000000000000)

/* An edge that the capture does not hold, or a limit that nobody gives. */
#define NO_TIME INT64_MIN

#define COUNT_OF(array) (sizeof(array) / sizeof((array)[0]))
#define PRINTF_LIKE(format_index) __attribute__((format(printf, format_index, (format_index) + 1)))

/* Both abort when memory runs out, as GLib does on the host. */
void *allocate_zeroed(size_t size);
void *reallocate(void *memory, size_t size);

/* Short text that can be passed straight to printf: `duration_text(t).text`. */
struct short_text {
    char text[32];
};

struct short_text duration_text(int64_t duration_ps);
struct short_text rate_text(double samples_per_s);
