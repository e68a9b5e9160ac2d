#include "host/jobs/lot/metering.h"

#include "host/base/text.h"
#include "host/bench/live/meter.h"
#include "host/jobs/lot/unit_ranks.h"

const struct meter_entry *metering_meter_for(const struct bench_file *file,
                                             const struct inspection_item *item)
{
    for (size_t i = 0; file && meter_unit_of(item) && i < file->meters->len; i++) {
        const struct meter_entry *meter = &g_array_index(file->meters, struct meter_entry, i);
        if (g_str_equal(meter->reading, item->id)) {
            return meter;
        }
    }
    return NULL;
}

bool reading_is_due(const struct inspection_item *item, const struct profile *panel,
                    const struct run_case *pattern)
{
    return item->is_reading && item->during != DURING_POWER_OFF &&
           (!item->panel || g_str_equal(item->panel, panel->id)) &&
           g_str_equal(pattern->name, item->during == DURING_ALL_OFF ? ALL_OFF_CASE : ALL_ON_CASE);
}

static const char *kept(const struct lot *lot, char *text)
{
    g_autofree char *printable = printable_text(text);
    g_free(text);
    return g_string_chunk_insert(lot->texts, printable);
}

void metering_add_error(const struct lot *lot, const struct inspection_item *item,
                        const char *cause, struct entry *entry)
{
    struct observation *seen = entry_add_check(entry, item->id, item->class, true);
    seen->verdict = VERDICT_BENCH_ERROR;
    seen->origin = METER_ORIGIN;
    seen->note = kept(lot, g_strdup(cause));
}

static enum verdict verdict_of(const struct inspection_item *item, const struct meter_reading *read)
{
    double low = read->value - read->uncertainty;
    double high = read->value + read->uncertainty;
    if (reading_is_within_limits(item, low) && reading_is_within_limits(item, high)) {
        return VERDICT_PASS;
    }
    return low > item->max || high < item->min ? VERDICT_FAIL : VERDICT_INCONCLUSIVE;
}

void metering_take(const struct lot *lot, const struct bench_file *file,
                   const struct inspection_item *item, struct bench *bench, struct entry *entry)
{
    struct meter_reading read = {0};
    g_autoptr(GError) error = NULL;
    if (!meter_read(metering_meter_for(file, item), item, bench, file->timeout_ms, &read, &error)) {
        metering_add_error(lot, item, error->message, entry);
        return;
    }
    struct observation *seen = entry_add_check(entry, item->id, item->class, true);
    seen->verdict = verdict_of(item, &read);
    seen->value = read.value;
    seen->rests_on_run = true;
    seen->origin = kept(lot, g_strconcat(METER_ORIGIN " ", read.instrument, NULL));
    if (seen->verdict == VERDICT_INCONCLUSIVE) {
        seen->note = kept(lot, g_strdup_printf("the meter's uncertainty of %g %s spans the limit;"
                                               " take the reading with a finer one",
                                               read.uncertainty, item->unit));
    }
}
