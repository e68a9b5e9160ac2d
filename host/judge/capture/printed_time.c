#include "host/judge/capture/printed_time.h"

#include "host/judge/capture/digits.h"

#include <glib.h>
#include <stdlib.h>
#include <string.h>

#define MAX_DIGITS 30
#define MAX_DIGITS_IN_64_BITS 19
#define MAX_PLACE 18
#define MAX_EXPONENT 400
#define UNICODE_MINUS "\xE2\x88\x92"

static wide_ps power_of_ten(int exponent)
{
    wide_ps power = 1;
    while (exponent-- > 0) {
        power *= 10;
    }
    return power;
}

/* Returns the rest of the text, or NULL if there is no digit. */
static const char *read_digits(const char *text, struct printed_time *time)
{
    bool in_fraction = false;
    bool any = false;
    for (;; text++) {
        if ((*text == '.' || *text == ',') && !in_fraction) {
            in_fraction = true;
        } else if (*text < '0' || *text > '9') {
            return any ? text : NULL;
        } else if (time->significant_digits < MAX_DIGITS) {
            any = true;
            time->ps = time->ps * 10 + (*text - '0');
            time->significant_digits += time->ps != 0;
            time->last_place -= in_fraction;
        } else {
            time->last_place += !in_fraction;
        }
    }
}

static bool scale_to_ps(struct printed_time *time)
{
    if (time->ps == 0 || time->last_place < -MAX_DIGITS) {
        time->ps = 0;
    } else if (time->last_place < 0) {
        wide_ps divisor = power_of_ten(-time->last_place);
        time->ps = (time->ps + divisor / 2) / divisor;
    } else if (time->last_place + time->significant_digits <= MAX_DIGITS) {
        time->ps *= power_of_ten(time->last_place);
    } else {
        return false;
    }
    return true;
}

bool parse_decimal_time(const char *text, int unit_exponent, struct printed_time *time)
{
    *time = (struct printed_time){.last_place = unit_exponent};
    size_t minus_size = *text == '-' ? 1 : strncmp(text, UNICODE_MINUS, 3) == 0 ? 3 : 0;
    text = read_digits(text + (*text == '+' ? 1 : minus_size), time);
    if (text && (*text == 'e' || *text == 'E')) {
        char *end = NULL;
        long exponent = strtol(text + 1, &end, 10);
        time->last_place += (int)CLAMP(exponent, -MAX_EXPONENT, MAX_EXPONENT);
        text = end == text + 1 ? NULL : end;
    }
    if (!text || *text || !scale_to_ps(time)) {
        return false;
    }
    time->ps = minus_size ? -time->ps : time->ps;
    return true;
}

const char *scan_plain_time(const char *text, int unit_exponent, struct printed_time *time)
{
    bool negative = *text == '-';
    uint64_t digits = 0;
    size_t whole = read_decimal_digits(text + negative, &digits);
    text += negative + whole;
    size_t fraction = *text == '.' ? read_decimal_digits(++text, &digits) : 0;
    text += fraction;
    int place = unit_exponent - (int)fraction;
    if ((*text | ('e' - 'E')) == 'e' && (text[1] == '-' || text[1] == '+')) {
        uint64_t exponent = 0;
        size_t size = read_up_to_eight_digits(text + 2, &exponent);
        place += size == 0 ? MAX_EXPONENT : text[1] == '-' ? -(int)exponent : (int)exponent;
        text += 2 + size;
    }
    if (whole == 0 || whole + fraction > MAX_DIGITS_IN_64_BITS || abs(place) > SECONDS_EXPONENT ||
        digits >= powers_of_ten[MAX_QUICK_DIGITS]) {
        return NULL;
    }
    uint64_t scale = powers_of_ten[abs(place)];
    wide_ps ps = place >= 0 ? (wide_ps)digits * scale : (digits + scale / 2) / scale;
    /* 1233 / 4096 is just over the logarithm of 2. */
    int count = (64 - __builtin_clzll(digits | 1)) * 1233 >> 12;
    *time =
        (struct printed_time){negative ? -ps : ps, place, count + (digits >= powers_of_ten[count])};
    return text;
}

int time_unit_exponent(const char *text)
{
    static const char *const units[][8] = {
        {"ps", "picosecond", "picoseconds"},
        {"ns", "nanosecond", "nanoseconds", "nsec"},
        {"us", "microsecond", "microseconds", "usec", "\xC2\xB5s", "\xB5s", "\xCE\xBCs"},
        {"ms", "millisecond", "milliseconds", "msec"},
        {"s", "second", "seconds", "sec", "secs"}};
    text += strspn(text, "[( ");
    size_t size = strcspn(text, "]) ");
    for (size_t i = 0; i < COUNT_OF(units) && !text[size + strspn(text + size, "]) ")]; i++) {
        for (const char *const *unit = units[i]; *unit; unit++) {
            if (strlen(*unit) == size && g_ascii_strncasecmp(text, *unit, size) == 0) {
                return 3 * (int)i;
            }
        }
    }
    return -1;
}

bool parse_time_with_unit(const char *text, struct printed_time *time)
{
    char number[48];
    size_t size = strspn(text, "0123456789+-.,eE" UNICODE_MINUS);
    int unit_exponent = time_unit_exponent(text + size);
    g_strlcpy(number, text, MIN(size + 1, sizeof number));
    return size < sizeof number && unit_exponent >= 0 &&
           parse_decimal_time(number, unit_exponent, time);
}

static bool look_up_second(const char *whole, struct last_second *last)
{
    g_autofree char *capitals = g_ascii_strup(whole, -1);
    g_autoptr(GTimeZone) utc = g_time_zone_new_utc();
    g_autoptr(GDateTime) moment = g_date_time_new_from_iso8601(capitals, utc);
    if (moment) {
        g_strlcpy(last->text, whole, sizeof last->text);
        last->ps = (wide_ps)g_date_time_to_unix(moment) * PS_PER_S;
    }
    return moment;
}

bool parse_clock_time(const char *text, struct last_second *last, struct printed_time *time)
{
    const size_t whole_size = sizeof "2024-03-09T10:15:02" - 1;
    if (strlen(text) < whole_size || text[4] != '-') {
        return false;
    }
    const char *fraction = text + whole_size;
    size_t size = *fraction == '.' || *fraction == ',' ? 1 + strspn(fraction + 1, "0123456789") : 0;
    char whole[sizeof last->text] = "";
    char seconds[MAX_DIGITS + 1] = "1";
    size_t zone_size = strlen(fraction + size);
    if (whole_size + zone_size >= sizeof whole) {
        return false;
    }
    memcpy(whole, text, whole_size);
    memcpy(whole + whole_size, fraction + size, zone_size + 1);
    memcpy(seconds + 1, fraction, MIN(size, sizeof seconds - 2));
    if ((strcmp(whole, last->text) != 0 && !look_up_second(whole, last)) ||
        !parse_decimal_time(seconds, SECONDS_EXPONENT, time)) {
        return false;
    }
    /* The 1 before the fraction made its leading zeros count as digits. */
    time->ps += last->ps - PS_PER_S;
    return true;
}

void print_precision_add(struct print_precision *precision, const struct printed_time *time)
{
    if (!precision->seen) {
        *precision = (struct print_precision){.seen = true, .finest_place = time->last_place};
    }
    precision->places_vary |= time->last_place != precision->finest_place;
    precision->finest_place = MIN(precision->finest_place, time->last_place);
    if (time->significant_digits > precision->most_digits) {
        precision->most_digits = time->significant_digits;
        precision->coarsest_full_place = time->last_place;
    } else if (time->significant_digits == precision->most_digits && time->ps != 0) {
        precision->coarsest_full_place = MAX(precision->coarsest_full_place, time->last_place);
    }
}

int64_t print_precision_finest_ps(const struct print_precision *precision)
{
    return (int64_t)power_of_ten(MIN(precision->finest_place, MAX_PLACE));
}

int64_t print_precision_worst_ps(const struct print_precision *precision)
{
    int place = MAX(precision->finest_place, precision->coarsest_full_place);
    return (int64_t)power_of_ten(MIN(place, MAX_PLACE));
}
