#include "host/jobs/run/result_wire.h"

#include <string.h>

#define ALIGNMENT 8

/* One walk serves both ways. Packing, it only reads; unpacking, it mends each pointer in place. */
struct wire {
    GByteArray *bytes;
    bool unpacking;
    size_t place;
};

static const struct layout {
    char version[32];
    size_t sizes[5];
} layout = {PANELRIG_VERSION,
            {sizeof(struct result), sizeof(struct timing), sizeof(struct finding),
             sizeof(struct frame), sizeof(struct transcript_entry)}};

/* `pointer` is the address of the pointer to be carried. Returns the size of its block. */
static size_t carry(struct wire *wire, const void *pointer, size_t size)
{
    void **block = (void **)pointer;
    if (wire->unpacking) {
        memcpy(&size, wire->bytes->data + wire->place, sizeof size);
        *block = size ? wire->bytes->data + wire->place + sizeof size : NULL;
    } else {
        static const uint8_t padding[ALIGNMENT];
        g_byte_array_append(wire->bytes, (const uint8_t *)&size, sizeof size);
        g_byte_array_append(wire->bytes, size ? *block : padding, (guint)size);
        g_byte_array_append(wire->bytes, padding, -size % ALIGNMENT);
    }
    wire->place += sizeof size + size + -size % ALIGNMENT;
    return size;
}

static void carry_text(struct wire *wire, const char *const *text)
{
    carry(wire, text, !wire->unpacking && *text ? strlen(*text) + 1 : 0);
}

static void carry_findings(struct wire *wire, const struct findings *findings)
{
    carry_text(wire, &findings->default_source);
    carry(wire, &findings->items, findings->count * sizeof *findings->items);
    for (size_t i = 0; findings->items && i < findings->count; i++) {
        const struct finding *finding = &findings->items[i];
        carry(wire, &finding->rule, sizeof *finding->rule);
        carry_text(wire, &finding->rule->id);
        carry_text(wire, &finding->rule->wants);
        carry_text(wire, &finding->rule->source);
        carry_text(wire, &finding->symbol);
    }
}

static void carry_result(struct wire *wire, const struct result *result)
{
    const struct module_spec *module = result->module;
    const struct notes *lists[] = {&result->reasons, &result->unjudged, &result->remarks,
                                   &result->waived};
    for (size_t i = 0; i < COUNT_OF(lists); i++) {
        carry(wire, &lists[i]->items, lists[i]->count * sizeof(struct note));
    }
    carry(wire, &result->timings, module->limit_count * sizeof *result->timings);
    carry_findings(wire, &result->findings);
    carry(wire, &result->frames.items, result->frames.count * sizeof *result->frames.items);
    carry_text(wire, &result->glass.cause);
    carry_text(wire, &result->picture_doubt);
    carry(wire, &result->picture,
          sizeof(struct picture) + sizeof(struct dot) * (size_t)(module->width * module->height));
}

void result_pack(const struct result *result, const struct transcript *transcript,
                 GByteArray *bytes)
{
    struct wire wire = {bytes};
    const struct command *commands = result->module->controller->commands;
    g_byte_array_append(bytes, (const uint8_t *)&layout, sizeof layout);
    g_byte_array_append(bytes, (const uint8_t *)&commands, sizeof(void *));
    carry(&wire, &result, sizeof *result);
    carry_result(&wire, result);
    carry(&wire, &transcript->entries->data,
          transcript->entries->len * sizeof(struct transcript_entry));
    carry(&wire, &transcript->reads->data, transcript->reads->len);
}

static void unpack_transcript(struct wire *wire, const struct controller *controller,
                              struct transcript *transcript)
{
    uintptr_t commands_there = 0;
    memcpy(&commands_there, wire->bytes->data + sizeof layout, sizeof commands_there);
    struct transcript_entry *entries = NULL;
    size_t count = carry(wire, &entries, 0) / sizeof *entries;
    for (size_t i = 0; i < count; i++) {
        struct call *call = &entries[i].call;
        size_t row = ((uintptr_t)call->command - commands_there) / sizeof *call->command;
        call->command = row < controller->command_count ? &controller->commands[row] : NULL;
    }
    g_array_append_vals(transcript->entries, entries, (guint)count);
    uint8_t *reads = NULL;
    count = carry(wire, &reads, 0);
    g_byte_array_append(transcript->reads, reads, (guint)count);
}

/* A case that asserts on a waived failure would fail all the same, so it does not see one. */
static void hide_waived(struct result *result)
{
    for (size_t i = 0; i < result->module->limit_count; i++) {
        struct timing *timing = &result->timings[i];
        timing->limit = &result->module->limits[i];
        timing->verdict = timing->waiver ? VERDICT_PASS : timing->verdict;
        timing->waiver = NULL;
    }
    size_t kept = 0;
    for (size_t i = 0; i < result->findings.count; i++) {
        if (!result->findings.items[i].waiver) {
            result->findings.items[kept++] = result->findings.items[i];
        }
    }
    result->findings.count = kept;
}

struct result *result_unpack(GByteArray *bytes, const struct module_spec *module,
                             struct transcript *transcript)
{
    if (bytes->len < sizeof layout || memcmp(bytes->data, &layout, sizeof layout) != 0) {
        return NULL;
    }
    struct wire wire = {bytes, true, sizeof layout + sizeof(void *)};
    struct result *result = NULL;
    carry(&wire, &result, 0);
    if (!result) {
        return NULL;
    }
    result->module = module;
    result->frames.written_in = NULL;
    carry_result(&wire, result);
    unpack_transcript(&wire, module->controller, transcript);
    hide_waived(result);
    return result;
}
