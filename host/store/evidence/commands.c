/* The commands round each finding, and the init sequence. Memory does not grow with the capture. */
#include <string.h>

#include "host/judge/check.h"
#include "host/judge/transcript.h"
#include "host/store/evidence/evidence.h"

#define ENTRIES_UP_TO_FINDING 7
#define ENTRIES_AFTER_FINDING 4
#define MAX_INIT_ENTRIES 2000
#define INIT_CASE "reset/init"

struct neighbours {
    struct transcript_entry entries[ENTRIES_UP_TO_FINDING + ENTRIES_AFTER_FINDING];
    size_t up_to_count;
    size_t after_count;
};

struct listener {
    const struct findings *findings;
    struct neighbours *neighbours; /* for each finding */
    struct transcript_entry data;  /* the run of bytes that is still growing */
    int64_t init_end_ps;
    GArray *init; /* of struct transcript_entry */
    bool init_cut_short;
};

static int64_t time_of(const struct transcript_entry *entry)
{
    return entry->is_call ? entry->call.at_ps : entry->first_data.start_ps;
}

static void add_neighbour(struct neighbours *near, const struct transcript_entry *entry,
                          int64_t finding_ps)
{
    if (near->after_count > 0 || time_of(entry) > finding_ps) {
        if (near->after_count < ENTRIES_AFTER_FINDING) {
            near->entries[near->up_to_count + near->after_count++] = *entry;
        }
        return;
    }
    if (near->up_to_count == ENTRIES_UP_TO_FINDING) {
        memmove(near->entries, near->entries + 1, --near->up_to_count * sizeof *entry);
    }
    near->entries[near->up_to_count++] = *entry;
}

/* Reads are left out: how often a driver has to poll is up to the module. */
static void add_to_init(struct listener *listener, const struct transcript_entry *entry)
{
    GArray *init = listener->init;
    if (time_of(entry) >= listener->init_end_ps ||
        (!entry->is_call && entry->first_data.op == TRANSFER_READ)) {
        return;
    }
    struct transcript_entry *last =
        init->len ? &g_array_index(init, struct transcript_entry, init->len - 1) : NULL;
    if (last && !last->is_call && !entry->is_call && !listener->init_cut_short) {
        last->data_count += entry->data_count;
    } else if (init->len < MAX_INIT_ENTRIES) {
        g_array_append_vals(init, entry, 1);
    } else {
        listener->init_cut_short = true;
    }
}

static void add_entry(struct listener *listener, const struct transcript_entry *entry)
{
    for (size_t i = 0; i < listener->findings->count; i++) {
        add_neighbour(&listener->neighbours[i], entry, listener->findings->items[i].at_ps);
    }
    add_to_init(listener, entry);
}

static void end_data(struct listener *listener)
{
    if (listener->data.data_count > 0) {
        add_entry(listener, &listener->data);
    }
    listener->data.data_count = 0;
}

static void hear_call(void *listener, const struct call *call)
{
    end_data(listener);
    add_entry(listener, &(struct transcript_entry){.is_call = true, .call = *call});
}

static void hear_data(void *context, const struct transfer *transfer)
{
    struct listener *listener = context;
    struct transcript_entry *data = &listener->data;
    if (data->first_data.op != transfer->op || data->first_data.dc != transfer->dc) {
        end_data(listener);
    }
    if (data->data_count++ == 0) {
        data->first_data = *transfer;
    }
}

static json_object *neighbours_json(const struct neighbours *near, int64_t finding_ps)
{
    json_object *lines = json_object_new_array();
    for (size_t i = 0; i < near->up_to_count + near->after_count; i++) {
        json_object *line = json_append_object(lines);
        g_autofree char *text = transcript_entry_text(&near->entries[i]);
        json_set_ns(line, "offset_ns", time_of(&near->entries[i]) - finding_ps);
        json_set_text(line, "text", text);
    }
    return lines;
}

static json_object *init_json(const GArray *init)
{
    json_object *lines = json_object_new_array();
    for (size_t i = 0; i < init->len; i++) {
        g_autofree char *text =
            transcript_entry_text(&g_array_index(init, struct transcript_entry, i));
        json_append_text(lines, text);
    }
    return lines;
}

/* One case sends nothing else. In a user's own capture, it is what comes before the first frame. */
static int64_t init_end_ps(const struct case_record *record)
{
    const struct frames *frames = &record->result->frames;
    if (!record->result->decoded) {
        return NO_TIME;
    }
    if (g_str_equal(record->name, RUN_OF_CHECK)) {
        return frames->count > 0 ? frames->items[0].at_ps : INT64_MAX;
    }
    return g_str_equal(record->name, INIT_CASE) ? INT64_MAX : NO_TIME;
}

bool evidence_cut_commands(const struct case_record *record, struct evidence *evidence,
                           GError **error)
{
    const struct findings *findings = &record->result->findings;
    g_autofree struct neighbours *neighbours = g_new0(struct neighbours, findings->count);
    g_autoptr(GArray) init = g_array_new(false, false, sizeof(struct transcript_entry));
    struct listener listener = {findings, neighbours, .init_end_ps = init_end_ps(record),
                                .init = init};
    if (findings->count == 0 && listener.init_end_ps == NO_TIME) {
        return true;
    }
    struct analysis_setup setup = {
        .module = record->result->module,
        .observer = {.on_call = hear_call, .on_data = hear_data, .context = &listener}};
    g_autoptr(result_t) again = NULL;
    if (!check_capture(record->capture, record->map, setup, &again, error)) {
        return false;
    }
    end_data(&listener);
    for (size_t i = 0; i < findings->count; i++) {
        json_object_array_add(evidence->commands,
                              neighbours_json(&neighbours[i], findings->items[i].at_ps));
    }
    evidence->init = listener.init_end_ps == NO_TIME ? NULL : init_json(init);
    if (listener.init_cut_short) {
        notes_add(&evidence->notes, "only the first %d steps of the init sequence are compared",
                  MAX_INIT_ENTRIES);
    }
    return true;
}
