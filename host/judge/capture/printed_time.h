/* Times as exports print them, read without floating point, and how finely they are printed. */
#pragma once

#include "decoders/core/basics.h"

/* Picoseconds since 1970 do not fit 64 bits. */
__extension__ typedef __int128 wide_ps;

#define SECONDS_EXPONENT 12

struct printed_time {
    wide_ps ps;
    int last_place; /* the last digit counts ten to this power of picoseconds */
    int significant_digits;
};

/* A decimal with a point or a comma, and perhaps an exponent, in units of 10^unit_exponent ps. */
bool parse_decimal_time(const char *text, int unit_exponent, struct printed_time *time);

/*
 * The commonest of those, quickly: returns the text behind it, or NULL for any other. 64 bytes of
 * the text must be readable.
 */
const char *scan_plain_time(const char *text, int unit_exponent, struct printed_time *time);

/* Such as "2.5 us". */
bool parse_time_with_unit(const char *text, struct printed_time *time);

/* The power of ten of picoseconds that "us", "(ms)" or "seconds" stands for, or -1. */
int time_unit_exponent(const char *text);

/* Spares the calendar while the second stays the same. Start from zeros. */
struct last_second {
    char text[40];
    wide_ps ps;
};

/* ISO 8601, such as 2024-03-09T10:15:02.000004500+00:00. */
bool parse_clock_time(const char *text, struct last_second *last, struct printed_time *time);

/* Start from zeros. */
struct print_precision {
    bool seen;
    bool places_vary;
    int finest_place;
    int most_digits;
    int coarsest_full_place; /* among the times that have the most digits */
};

void print_precision_add(struct print_precision *precision, const struct printed_time *time);
int64_t print_precision_finest_ps(const struct print_precision *precision);

/* Coarser than the finest where the digits are limited, as in 1.23456e-02. */
int64_t print_precision_worst_ps(const struct print_precision *precision);
