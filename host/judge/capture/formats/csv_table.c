#include "host/judge/capture/formats/csv_table.h"

#include <math.h>

#define MAX_SAMPLE_NUMBER UINT64_C(1000000000000000000)

/*
 * libsigrok 0.5 adds the period, cut to a whole number, before each row. Later versions start at 0
 * and cut each time instead, in the largest unit from the second down that a sample fills.
 */
static uint64_t sigrok_sample(const struct table *table, uint64_t number)
{
    if (table->first_number > 0) {
        return number / table->first_number - 1;
    }
    uint64_t units_per_s = 1;
    while (units_per_s < table->reader->rate_hz) {
        units_per_s *= 1000;
    }
    return (uint64_t)(((wide_ps)number * table->reader->rate_hz + units_per_s - 1) / units_per_s);
}

static bool read_sample_time(struct table *table, const char *cell, wide_ps *at_ps)
{
    const struct csv_reader *reader = table->reader;
    guint64 sample = table->row_count;
    if (cell && !g_ascii_string_to_unsigned(cell, 10, 0, MAX_SAMPLE_NUMBER, &sample, NULL)) {
        return text_error(table->file,
                          "'%.40s' is no whole number, as the time must be in this "
                          "kind of file; export it again",
                          cell);
    }
    table->first_number = table->row_count == 0 ? sample : table->first_number;
    if (reader->layout.times == TIMES_OF_SIGROK && sample >= table->first_number) {
        if (table->first_number > 0 && sample % table->first_number != 0) {
            return text_error(table->file,
                              "the time %s is no multiple of the first, so rows are "
                              "missing from the start; use the .sr file",
                              cell);
        }
        sample = sigrok_sample(table, sample);
    } else if (reader->layout.times == TIMES_OF_SIGROK) {
        *at_ps = -1;
        return true;
    }
    *at_ps = reader->layout.start_ps +
             (table->whole_period_ps
                  ? (wide_ps)sample * table->whole_period_ps
                  : ((wide_ps)sample * PS_PER_S + reader->rate_hz / 2) / reader->rate_hz);
    return true;
}

/* Rigol's times have seven digits: too few to use, but enough to miss a row by. */
static bool count_rigol_row(struct table *table, const struct printed_time *time, wide_ps *at_ps)
{
    const struct csv_layout *layout = &table->reader->layout;
    double period_ps = (double)PS_PER_S / (double)layout->rate_hz;
    double due_ps = (double)layout->start_ps + (double)table->row_count * period_ps;
    double slack_ps = period_ps / 2 + 1e-5 * (fabs(due_ps) + fabs((double)layout->start_ps));
    return (fabs((double)time->ps - due_ps) <= slack_ps ||
            text_error(table->file, "the time is not t0 and a tInc for each row, so rows are "
                                    "missing; export the file again")) &&
           read_sample_time(table, NULL, at_ps);
}

bool csv_read_time(struct table *table, const char *cell)
{
    const struct csv_layout *layout = &table->reader->layout;
    if (!cell || (layout->times != TIMES_PRINTED && layout->times != TIMES_OF_RIGOL)) {
        return read_sample_time(table, cell, &table->last_ps);
    }
    struct printed_time time;
    if (!parse_clock_time(cell, &table->last_second, &time) &&
        !parse_decimal_time(cell, unit_exponent_in(layout), &time)) {
        if (!parse_time_with_unit(cell, &time)) {
            return text_error(table->file, "'%.40s' is no time; write it like 0.000125", cell);
        }
        table->times_have_units = true;
    }
    if (layout->times == TIMES_OF_RIGOL) {
        return count_rigol_row(table, &time, &table->last_ps);
    }
    take_printed_time(table, &time);
    return true;
}
