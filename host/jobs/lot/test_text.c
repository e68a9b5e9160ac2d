/* The bus tests of one unit on standard output. */
#include <stdio.h>
#include <string.h>

#include "host/base/terminal.h"
#include "host/base/text.h"
#include "host/jobs/lot/lot_text.h"
#include "reports/data/fields.h"

static struct short_text time_in(json_object *figure, const char *key)
{
    return duration_text((int64_t)(json_object_get_double(field(figure, key)) * PS_PER_NS));
}

static void print_shmoo(json_object *plot)
{
    json_object *xs = field(field(plot, "x"), "values_ns");
    json_object *ys = field(field(plot, "y"), "values_ns");
    printf("%8s%s by row, %s by column, in ns; + reads back\n%14s", "",
           json_text(field(plot, "y"), "name"), json_text(field(plot, "x"), "name"), "");
    for (size_t x = json_object_array_length(xs); x-- > 0;) {
        printf("%5d", json_object_get_int(json_object_array_get_idx(xs, x)));
    }
    for (size_t y = 0; y < json_object_array_length(ys); y++) {
        const char *row = json_object_get_string(json_object_array_get_idx(field(plot, "rows"), y));
        printf("\n%14d", json_object_get_int(json_object_array_get_idx(ys, y)));
        for (size_t x = strlen(row); x-- > 0;) {
            printf("%5c", row[x]);
        }
    }
    putchar('\n');
}

static void print_figure(json_object *figure)
{
    if (field(figure, "rows")) {
        print_shmoo(figure);
        return;
    }
    printf("%8s%s %s", "", json_integer(figure, "swept") ? "works down to" : "takes",
           time_in(figure, "value_ns").text);
    if (field(figure, "fails_ns")) {
        printf(", fails at %s", time_in(figure, "fails_ns").text);
    }
    printf("; limit %s\n",
           field(figure, "limit_ns") ? time_in(figure, "limit_ns").text : "unknown");
}

void print_unit_tests(const struct run *run, bool in_full)
{
    for (size_t i = 0; i < run->groups->len; i++) {
        const struct run_group *group = run_group_at(run, i);
        for (size_t k = 0; k < group->cases->len; k++) {
            const struct run_case *item = run_case_at(group, k);
            const struct case_outcome *outcome = &item->outcome;
            if (!item->done || (!in_full && outcome->verdict <= VERDICT_PASS)) {
                continue;
            }
            g_autofree char *message =
                printable_text(outcome->message ? outcome->message : item->about);
            printf("%s %s %s: %s\n", verdict_text(outcome->verdict, 0).text, group->profile->id,
                   item->name, message);
            for (size_t n = 0;
                 in_full && outcome->figures && n < json_object_array_length(outcome->figures);
                 n++) {
                print_figure(json_object_array_get_idx(outcome->figures, n));
            }
        }
    }
}
