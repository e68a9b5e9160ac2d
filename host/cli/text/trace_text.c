#include "host/cli/text/trace_text.h"

#include "host/judge/check.h"

#include <inttypes.h>
#include <stdio.h>

#include "host/base/terminal.h"
#include "host/base/text.h"
#include "host/cli/text/result_text.h"

#define OUTPUT_LINES 5

static void print_stack(const struct trace *trace, const char *opening, uint32_t stack)
{
    g_autofree char *text = origins_text(trace->recording->origins, stack);
    if (*text) {
        printf("%s%s\n", opening, text);
    }
}

static void print_output(const GString *output)
{
    g_autofree char *text = g_strchomp(g_strdup(output->str));
    g_auto(GStrv) lines = g_strsplit(text, "\n", -1);
    size_t count = g_strv_length(lines);
    for (size_t i = count - MIN(count, OUTPUT_LINES); i < count; i++) {
        g_autofree char *line = printable_text(g_strchomp(lines[i]));
        printf("  printed: %s\n", line);
    }
}

static void print_run(const struct trace *trace, const char *said)
{
    const struct traced_run *recording = trace->recording;
    printf("\nStopped after %s: %s\n", duration_text(recording->end_ps).text, recording->ending);
    for (size_t i = 0; i < trace->incidents->len; i++) {
        const struct incident *incident = &g_array_index(trace->incidents, struct incident, i);
        if (g_strcmp0(incident->text, said) != 0) {
            printf("  %s\n", incident->text);
            print_stack(trace, "    ", incident->stack);
        }
    }
    print_output(recording->output);
    printf("\n");
}

static void print_blame(const struct trace *trace, const struct blame *blame, bool is_timing)
{
    g_autofree char *opening =
        g_strdup_printf("  %s%s: ", blame->name, blame->unsure ? " (unsure)" : "");
    print_stack(trace, opening, blame->stack);
    if (blame->fails && blame->start_stack != blame->stack) {
        print_stack(trace, is_timing ? "    counted from the edge " : "    the byte was queued ",
                    blame->start_stack);
    }
    if (blame->fails && blame->unsure) {
        printf("    unsure, as %s\n", blame->unsure);
    }
}

static void print_blames(const struct trace *trace, const char *heading, size_t from, size_t to,
                         bool are_timings)
{
    for (size_t i = from; i < to; i++) {
        const struct blame *blame = &g_array_index(trace->blames, struct blame, i);
        if (blame->stack) {
            fputs(heading, stdout);
            heading = "";
            print_blame(trace, blame, are_timings);
        }
    }
    fputs(*heading ? "" : "\n", stdout);
}

static void print_name(const struct trace *trace, enum verdict verdict)
{
    g_autofree char *name = g_path_get_basename(trace->request.image_path);
    g_autofree char *printable = printable_text(name);
    printf("%s: %s: ", printable, verdict_text(verdict, 0).text);
}

void trace_print(const struct trace *trace, const struct result *result)
{
    g_autofree char *cause = printable_text(check_main_cause(result));
    print_name(trace, result->verdict);
    printf("%s.\n", cause);
    print_stack(trace, "  ", trace->stack);
    print_run(trace, cause);
    size_t limit_count = result->module->limit_count;
    print_blames(trace, "Findings in the source\n", limit_count, trace->blames->len, false);
    print_blames(trace, "Worst timings in the source\n", 0, limit_count, true);
}

static void print_gpio(const struct traced_run *recording, int gpio)
{
    const struct users_board *board = recording->board;
    const struct gpio_activity *activity = &board->gpios[gpio];
    const char *function = gpio_function_name(traced_run_function(recording, gpio));
    printf("  GPIO %-2d  %-5s  ", gpio, function ? function : "-");
    if (!(board->ever_driven >> gpio & 1)) {
        printf("never driven\n");
    } else if (activity->edges <= 1) {
        printf("stays %s\n", activity->edges ? "high" : "low");
    } else {
        printf("%" PRIu64 " edges, from %s to %s\n", activity->edges,
               duration_text(activity->first_ps).text, duration_text(activity->last_ps).text);
    }
}

void survey_print(const struct trace *trace, const struct survey *survey)
{
    print_name(trace, VERDICT_INCONCLUSIVE);
    printf("with no --pins, no module was attached.\n");
    print_run(trace, NULL);
    for (int gpio = 0; gpio < GPIO_COUNT; gpio++) {
        if (survey_lists(trace->recording, gpio)) {
            print_gpio(trace->recording, gpio);
        }
    }
    if (survey->pins) {
        printf("\nGoing by that, try --bus %s --pins %s\n", bus_name(survey->bus), survey->pins);
    } else {
        printf("\nToo few GPIOs moved to suggest a wiring.\n");
    }
}
