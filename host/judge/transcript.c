#include "host/judge/transcript.h"

struct transcript *transcript_new(void)
{
    struct transcript *transcript = g_new(struct transcript, 1);
    transcript->entries = g_array_new(false, false, sizeof(struct transcript_entry));
    transcript->reads = g_byte_array_new();
    return transcript;
}

void transcript_free(struct transcript *transcript)
{
    if (transcript) {
        g_array_unref(transcript->entries);
        g_byte_array_unref(transcript->reads);
        g_free(transcript);
    }
}

static void keep_read(void *context, const struct transfer *transfer)
{
    struct transcript *transcript = context;
    if (transfer->op == TRANSFER_READ) {
        g_byte_array_append(transcript->reads, &transfer->byte, 1);
    }
}

static void keep_call(void *context, const struct call *call)
{
    struct transcript *transcript = context;
    struct transcript_entry entry = {.is_call = true, .call = *call};
    g_array_append_val(transcript->entries, entry);
}

static void keep_data(void *context, const struct transfer *transfer)
{
    GArray *entries = ((struct transcript *)context)->entries;
    struct transcript_entry *last =
        entries->len ? &g_array_index(entries, struct transcript_entry, entries->len - 1) : NULL;
    if (last && !last->is_call && last->first_data.op == transfer->op &&
        last->first_data.dc == transfer->dc) {
        last->data_count++;
        return;
    }
    struct transcript_entry entry = {.first_data = *transfer, .data_count = 1};
    g_array_append_val(entries, entry);
}

struct observer transcript_observer(struct transcript *transcript)
{
    return (struct observer){keep_read, keep_call, keep_data, transcript};
}

int transcript_find(const struct transcript *transcript, uint8_t opcode, int start)
{
    for (size_t i = (size_t)MAX(start, 0); i < transcript->entries->len; i++) {
        const struct transcript_entry *entry = transcript_entry(transcript, i);
        if (entry->is_call && entry->call.opcode == opcode) {
            return (int)i;
        }
    }
    return -1;
}

char *call_text(const struct call *call)
{
    GString *text = g_string_new(NULL);
    g_string_append_printf(text, "%02X ", call->opcode);
    for (size_t i = 0; i < call->parameter_count; i++) {
        g_string_append_printf(text, "%02X ", call->parameters[i]);
    }
    g_string_append(text, call->command ? call->command->name : "unknown");
    return g_string_free(text, false);
}

char *transcript_entry_text(const struct transcript_entry *entry)
{
    if (entry->is_call) {
        return call_text(&entry->call);
    }
    return g_strdup_printf("%zu byte%s %s", entry->data_count, entry->data_count == 1 ? "" : "s",
                           entry->first_data.op == TRANSFER_READ ? "read" : "written");
}
