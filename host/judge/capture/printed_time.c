#include "host/judge/capture/printed_time.h"

#include <glib.h>
#include <stdlib.h>
#include <string.h>

#define MAX_DIGITS 30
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

bool parse_clock_time(const char *text, struct printed_time *time)
{
    const size_t whole_size = sizeof "2024-03-09T10:15:02" - 1;
    if (strlen(text) < whole_size || text[4] != '-') {
        return false;
    }
    const char *fraction = text + whole_size;
    size_t size = *fraction == '.' || *fraction == ',' ? 1 + strspn(fraction + 1, "0123456789") : 0;
    g_autofree char *seconds = g_strdup_printf("1%.*s", (int)size, fraction);
    g_autofree char *whole = g_strdup_printf("%.*s%s", (int)whole_size, text, fraction + size);
    g_autofree char *capitals = g_ascii_strup(whole, -1);
    g_autoptr(GTimeZone) utc = g_time_zone_new_utc();
    g_autoptr(GDateTime) moment = g_date_time_new_from_iso8601(capitals, utc);
    if (!moment || !parse_decimal_time(seconds, SECONDS_EXPONENT, time)) {
        return false;
    }
    /* The 1 before the fraction made its leading zeros count as digits. */
    time->ps += (wide_ps)(g_date_time_to_unix(moment) - 1) * PS_PER_S;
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
