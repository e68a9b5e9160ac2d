/* Reads decimal digits eight at a time, for the loops that see every line of a large file. */
#pragma once

#include <glib.h>
#include <stdint.h>
#include <string.h>

#define MAX_QUICK_DIGITS 16
#define IN_EACH_BYTE(value) (UINT64_C(0x0101010101010101) * (value))

static const uint64_t powers_of_ten[MAX_QUICK_DIGITS + 1] = {1,
                                                             10,
                                                             100,
                                                             1000,
                                                             10000,
                                                             100000,
                                                             1000000,
                                                             10000000,
                                                             100000000,
                                                             1000000000,
                                                             10000000000,
                                                             100000000000,
                                                             1000000000000,
                                                             10000000000000,
                                                             100000000000000,
                                                             1000000000000000,
                                                             10000000000000000};

/* With the first byte lowest. */
static inline uint64_t eight_bytes_at(const char *text)
{
    uint64_t bytes = 0;
    memcpy(&bytes, text, sizeof bytes);
    return GUINT64_FROM_LE(bytes);
}

static inline size_t read_up_to_eight_digits(const char *text, uint64_t *value)
{
    uint64_t digits = eight_bytes_at(text) ^ IN_EACH_BYTE('0');
    uint64_t others = ((digits + IN_EACH_BYTE(0x80 - 10)) | digits) & IN_EACH_BYTE(0x80);
    size_t count = others ? (size_t)__builtin_ctzll(others) / 8 : 8;
    if (count == 0) {
        return 0;
    }
    /* Neighbours are joined into numbers of two digits, then four, then eight. */
    digits <<= 8 * (8 - count);
    digits = (digits * 10 + (digits >> 8)) & UINT64_C(0x00FF00FF00FF00FF);
    digits = (digits * 100 + (digits >> 16)) & UINT64_C(0x0000FFFF0000FFFF);
    *value = *value * powers_of_ten[count] + (uint32_t)(digits * 10000 + (digits >> 32));
    return count;
}

/* Appends up to 16 digits to the value, and returns how many. All 16 bytes must be readable. */
static inline size_t read_decimal_digits(const char *text, uint64_t *value)
{
    size_t count = read_up_to_eight_digits(text, value);
    return count < 8 ? count : count + read_up_to_eight_digits(text + 8, value);
}
