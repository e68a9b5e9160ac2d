#include "host/judge/result_json.h"

#include <math.h>

static void add_timing(json_object *array, const struct timing *timing)
{
    json_object *object = json_append_object(array);
    json_set_text(object, "symbol", timing->limit->symbol);
    json_set_ns(object, "min_ns", timing->limit->min_ps);
    json_set_ns(object, "max_ns", timing->limit->max_ps);
    json_set_ns(object, "worst_ns", timing->count ? timing->worst.length_ps : NO_TIME);
    json_set_ns(object, "margin_ns", timing->margin_ps);
    json_set_integer(object, "count", (int64_t)timing->count);
    json_set_seconds(object, "at_s", timing->count ? timing->worst.at_ps : NO_TIME);
    json_set_text(object, "verdict", verdict_name(timing->verdict));
    json_set_text(object, "source", timing->limit->source);
    json_set_text(object, "waiver", timing->waiver ? timing->waiver->reason : NULL);
    if (timing->needed_rate_hz > 0) {
        json_set_number(object, "needed_samplerate_hz", ceil(timing->needed_rate_hz));
    }
}

static void add_finding(json_object *array, const struct finding *finding)
{
    json_object *object = json_append_object(array);
    json_set_text(object, "rule", finding->rule->id);
    json_set_text(object, "severity", severity_name(finding->rule->severity));
    json_set_integer(object, "count", (int64_t)finding->count);
    json_set_seconds(object, "at_s", finding->at_ps);
    json_set_text(object, "message", finding->message);
    json_set_text(object, "waiver", finding->waiver ? finding->waiver->reason : NULL);
}

static void add_frame(json_object *array, const struct frame *frame, const struct frame *previous)
{
    json_object *object = json_append_object(array);
    json_set_seconds(object, "at_s", frame->at_ps);
    json_set_seconds(object, "duration_s", frame->duration_ps);
    json_set_integer(object, "bytes", (int64_t)frame->bytes);
    json_set_number(object, "efficiency", frame->efficiency > 0 ? frame->efficiency : NAN);
    json_set_flag(object, "full", frame->full);
    json_set_flag(object, "small", frame->small);
    json_set_number(object, "rate_hz",
                    previous ? (double)PS_PER_S / (double)(frame->at_ps - previous->at_ps) : NAN);
}

void json_add_notes(json_object *object, const char *key, const struct notes *notes)
{
    json_object *array = json_add_array(object, key);
    for (size_t i = 0; i < notes->count; i++) {
        json_append_text(array, notes->items[i].text);
    }
}

void json_add_glass(json_object *object, struct glass glass)
{
    json_object *child = json_add_object(object, "glass");
    json_set_text(child, "state", glass_state_name(glass.state));
    json_set_text(child, "cause", glass.cause);
}

static void add_picture(json_object *document, const struct result *result)
{
    json_object *picture = json_add_object(document, "picture");
    json_set_text(picture, "state", picture_state_name(result->picture_state));
    json_set_text(picture, "doubt", result->picture_doubt);
    json_set_text(picture, "cause",
                  *result->picture_cause.text ? result->picture_cause.text : NULL);
    if (result->picture_state != PICTURE_NOT_COMPARED) {
        json_set_integer(picture, "wrong_dots", (int64_t)result->picture_difference.wrong);
        json_set_integer(picture, "unwritten_dots", (int64_t)result->picture_difference.unwritten);
    }
}

void json_add_settings(json_object *object, const struct profile *profile)
{
    json_object *array = json_add_array(object, "settings");
    for (size_t i = 0; i < profile->settings->len; i++) {
        const struct profile_setting *setting = profile->settings->pdata[i];
        json_object *item = json_append_object(array);
        json_set_text(item, "name", setting->name);
        json_set_number(item, "value", setting->value);
        json_set_flag(item, "assumed", !setting->source && !setting->given);
        json_set_text(item, "about", setting->about);
    }
}

void json_add_channels(json_object *object, const struct capture *capture,
                       const struct channel_map *map)
{
    json_object *channels = json_add_object(object, "channels");
    for (int signal = 0; signal < SIGNAL_COUNT; signal++) {
        if (map->channel_of[signal] != NO_CHANNEL) {
            json_set_text(channels, signal_name((enum signal)signal),
                          capture->channel_names[map->channel_of[signal]]);
        }
    }
    json_object *inverted = json_add_array(object, "inverted");
    for (signal_set rest = map->inverted; rest; rest &= rest - 1) {
        json_append_text(inverted, signal_name((enum signal)__builtin_ctz(rest)));
    }
}

json_object *result_to_json(const struct result *result, const struct profile *profile,
                            const struct capture *capture)
{
    json_object *document = json_new_document();
    json_set_text(document, "module", profile->id);
    json_set_text(document, "bus", bus_name(result->module->bus));
    json_set_text(document, "verdict", verdict_name(result->verdict));
    json_set_flag(document, "emulated", capture->bench.emulated);
    json_set_ns(document, "sample_period_ns", result->resolution.sample_period_ps);
    json_set_flag(document, "sample_period_inferred", capture->rate_inferred);
    json_set_text(document, "format", capture_format_name(capture));
    json_set_seconds(document, "file_start_s", capture->origin_ps);
    json_set_ns(document, "uncertainty_ns", resolution_uncertainty_ps(result->resolution));
    json_set_integer(document, "writes", (int64_t)result->writes);
    json_set_integer(document, "reads", (int64_t)result->reads);
    json_add_notes(document, "reasons", &result->reasons);
    json_add_notes(document, "causes", &result->causes);
    json_add_notes(document, "unjudged", &result->unjudged);
    json_add_notes(document, "remarks", &result->remarks);
    json_add_notes(document, "waived", &result->waived);
    json_add_glass(document, result->glass);

    json_object *timings = json_add_array(document, "timing");
    for (size_t i = 0; i < result->module->limit_count; i++) {
        add_timing(timings, &result->timings[i]);
    }
    json_object *findings = json_add_array(document, "findings");
    for (size_t i = 0; i < result->findings.count; i++) {
        add_finding(findings, &result->findings.items[i]);
    }
    json_object *frames = json_add_array(document, "frames");
    for (size_t i = 0; i < result->frames.count; i++) {
        add_frame(frames, &result->frames.items[i], i ? &result->frames.items[i - 1] : NULL);
    }
    json_set_integer(document, "frame_count", (int64_t)result->frames.total_count);
    add_picture(document, result);
    json_add_settings(document, profile);
    return document;
}
