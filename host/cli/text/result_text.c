#include "host/cli/text/result_text.h"

#include "host/base/terminal.h"
#include "host/base/text.h"

#include <inttypes.h>
#include <stdio.h>

#define FRAMES_LISTED 8

static struct short_text time_or_dash(int64_t time_ps)
{
    return time_ps == NO_TIME ? (struct short_text){"-"} : duration_text(time_ps);
}

static struct short_text moment_text(int64_t at_ps)
{
    struct short_text result;
    snprintf(result.text, sizeof result.text, "%.9f s", (double)at_ps / PS_PER_S);
    return result;
}

static void print_timings(const struct result *result)
{
    g_autoptr(GString) unmeasured = g_string_new(NULL);
    printf("\n%-12s %10s %10s %10s %10s %9s  %-14s %s\n", "Timing", "min", "max", "worst", "margin",
           "count", "worst at", "verdict");
    for (size_t i = 0; i < result->module->limit_count; i++) {
        const struct timing *timing = &result->timings[i];
        const struct limit *limit = timing->limit;
        if (timing->count == 0) {
            g_string_append_printf(unmeasured, " %s", limit->symbol);
            continue;
        }
        printf("  %-10s %10s %10s %10s %10s %9" PRIu64 "  %-14s %s\n", limit->symbol,
               time_or_dash(limit->min_ps).text, time_or_dash(limit->max_ps).text,
               duration_text(timing->worst.length_ps).text, time_or_dash(timing->margin_ps).text,
               timing->count, moment_text(timing->worst.at_ps).text,
               verdict_text(timing->verdict, 0).text);
    }
    if (unmeasured->len > 0) {
        printf("  not measured:%s\n", unmeasured->str);
    }
}

static void print_findings(const struct findings *findings)
{
    if (findings->count > 0) {
        printf("\nFindings\n");
    }
    for (size_t i = 0; i < findings->count; i++) {
        const struct finding *finding = &findings->items[i];
        enum severity severity = finding->rule->severity;
        printf("  %s %s, %" PRIu64 " time%s from %s\n    %s\n",
               coloured(severity_name(severity), severity == SEVERITY_ERROR ? RED : YELLOW, 0).text,
               finding->rule->id, finding->count, finding->count == 1 ? "" : "s",
               moment_text(finding->at_ps).text, finding->message);
    }
}

static void print_frames(const struct frames *frames)
{
    if (frames->count == 0) {
        return;
    }
    printf("\nFrames: %" PRIu64, frames->total_count);
    int64_t span_ps = frames->items[frames->count - 1].at_ps - frames->items[0].at_ps;
    if (span_ps > 0) {
        printf(", at %.4g a second", (double)(frames->count - 1) * PS_PER_S / (double)span_ps);
    }
    printf("; the longest took %s\n", duration_text(frames->longest.duration_ps).text);
    for (size_t i = 0; i < MIN(frames->count, FRAMES_LISTED); i++) {
        const struct frame *frame = &frames->items[i];
        printf("  %s  %-7s %7" PRIu64 " bytes in %s", moment_text(frame->at_ps).text,
               frame->full    ? "full"
               : frame->small ? "small"
                              : "partial",
               frame->bytes, duration_text(frame->duration_ps).text);
        if (frame->efficiency > 0) {
            printf(", efficiency %.2f", frame->efficiency);
        }
        printf("\n");
    }
    if (frames->count > FRAMES_LISTED) {
        printf("  (--json lists the others)\n");
    }
}

static void print_notes(const char *heading, const struct notes *notes)
{
    for (size_t i = 0; i < notes->count; i++) {
        g_autofree char *text = printable_text(notes->items[i].text);
        printf("%s%s\n", heading, text);
    }
}

static void print_caveats(const struct result *result, const struct profile *profile)
{
    printf("\nGlass: %s%s%s\n", glass_state_name(result->glass.state),
           result->glass.cause ? ", as " : "", result->glass.cause ? result->glass.cause : "");
    if (result->picture_state == PICTURE_MATCHES) {
        printf("Picture: all %zu dots as expected\n", result->picture_difference.compared);
    } else if (result->picture_doubt) {
        printf("Picture: unverified, as %s\n", result->picture_doubt);
    }
    print_notes("Waived: ", &result->waived);
    print_notes("Note: ", &result->remarks);
    print_notes("Not judged: ", &result->unjudged);
    g_autoptr(GString) assumed = g_string_new(NULL);
    for (size_t i = 0; i < profile->settings->len; i++) {
        const struct profile_setting *setting = profile->settings->pdata[i];
        if (!setting->source && !setting->given) {
            g_string_append_printf(assumed, " %s=%g", setting->name, setting->value);
        }
    }
    if (assumed->len > 0) {
        printf("Assumed:%s\n", assumed->str);
    }
}

/* What was not in the file in so many words, so that the user can see if it is wrong. */
static void print_reading(const struct capture *capture, const struct channel_map *map)
{
    g_autoptr(GString) renamed = g_string_new(NULL);
    for (int signal = 0; signal < SIGNAL_COUNT; signal++) {
        const char *name = signal_name((enum signal)signal);
        int channel = map->channel_of[signal];
        if (channel != NO_CHANNEL &&
            g_ascii_strcasecmp(capture->channel_names[channel], name) != 0) {
            g_string_append_printf(renamed, "%s %s=%s", renamed->len ? "," : "", name,
                                   capture->channel_names[channel]);
        }
    }
    if (renamed->len > 0) {
        printf("Channels:%s\n", renamed->str);
    }
    if (capture->rate_inferred) {
        printf("Sample rate: %s, inferred from the times of the edges; --samplerate overrides it\n",
               rate_text((double)PS_PER_S / (double)capture->sample_period_ps).text);
    }
    if (capture->origin_ps != 0) {
        printf("Times count from the start, which the file calls %s\n",
               moment_text(capture->origin_ps).text);
    }
}

static const char *main_cause(const struct result *result)
{
    if (result->reasons.count > 0) {
        return result->reasons.items[0].text;
    }
    if (result->waived.count > 0) {
        return "all that is wrong has been waived";
    }
    if (result->glass.state == GLASS_SHOWING && result->picture_doubt) {
        return "the glass is showing, though the capture does not settle every dot";
    }
    if (result->glass.state == GLASS_SHOWING && result->frames.total_count > 0) {
        return "by the datasheet, the glass shows what was sent";
    }
    return "nothing in the capture is against the datasheet, but no picture is seen on the glass "
           "as it ends";
}

void result_print(const struct result *result, const struct profile *profile,
                  const struct capture *capture, const struct channel_map *map)
{
    g_autofree char *cause = printable_text(main_cause(result));
    printf("%s: %s.\n\n", verdict_text(result->verdict, 0).text, cause);
    printf("%s on %s%s: %" PRIu64 " writes and %" PRIu64 " reads in %s, times known to %s\n",
           profile->id, bus_name(result->module->bus), capture->bench.emulated ? " (emulated)" : "",
           result->writes, result->reads, duration_text(result->end_ps).text,
           duration_text(resolution_uncertainty_ps(result->resolution)).text);
    print_reading(capture, map);
    print_timings(result);
    print_findings(&result->findings);
    print_frames(&result->frames);
    print_caveats(result, profile);
    printf("\nVerdict: %s\n", verdict_text(result->verdict, 0).text);
    print_notes("  ", &result->reasons);
}
