#include "host/jobs/trace/trace.h"

static void add_frames(json_object *array, const GArray *frames, size_t from, size_t to)
{
    for (size_t i = from; i < to; i++) {
        const struct source_frame *frame = &g_array_index(frames, struct source_frame, i);
        json_object *item = json_append_object(array);
        json_set_text(item, "function", frame->function);
        json_set_text(item, "file", frame->file);
        json_object_object_add(item, "line", frame->file ? json_object_new_int(frame->line) : NULL);
        json_set_integer(item, "address", frame->address);
        json_set_flag(item, "own", frame->own);
    }
}

/* It begins at the user's own code. The library's frames inside that go under `inner_key`. */
static void add_stack(const struct trace *trace, json_object *object, const char *key,
                      const char *inner_key, uint32_t stack)
{
    g_autoptr(GArray) frames = origins_frames(trace->recording->origins, stack);
    size_t first = frames_first_own(frames);
    add_frames(json_add_array(object, key), frames, first, frames->len);
    if (inner_key) {
        add_frames(json_add_array(object, inner_key), frames, 0, first);
    }
}

static void add_blames(const struct trace *trace, json_object *array, size_t first)
{
    for (size_t i = 0; i < json_object_array_length(array); i++) {
        const struct blame *blame = &g_array_index(trace->blames, struct blame, first + i);
        json_object *item = json_object_array_get_idx(array, i);
        add_stack(trace, item, "stack", "library_stack", blame->stack);
        add_stack(trace, item, "start_stack", NULL, blame->start_stack);
        json_set_text(item, "unsure", blame->unsure);
    }
}

void trace_add_json(const struct trace *trace, json_object *document)
{
    const struct traced_run *recording = trace->recording;
    if (trace->blames) {
        json_object *timings = json_object_object_get(document, "timing");
        add_blames(trace, timings, 0);
        add_blames(trace, json_object_object_get(document, "findings"),
                   json_object_array_length(timings));
    }
    json_object *program = json_add_object(document, "program");
    g_autofree char *output =
        g_utf8_make_valid(recording->output->str, (gssize)recording->output->len);
    json_set_seconds(program, "ran_s", recording->end_ps);
    json_set_text(program, "ending", recording->ending);
    json_set_text(program, "output", output);
    json_object *incidents = json_add_array(program, "incidents");
    for (size_t i = 0; i < trace->incidents->len; i++) {
        const struct incident *incident = &g_array_index(trace->incidents, struct incident, i);
        json_object *item = json_append_object(incidents);
        json_set_text(item, "kind", incident_kind_name(incident->kind));
        json_set_text(item, "message", incident->text);
        add_stack(trace, item, "stack", "library_stack", incident->stack);
    }
}
