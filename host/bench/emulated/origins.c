#include "host/bench/emulated/origins.h"

struct stack {
    uint32_t address;
    uint32_t below;
};

struct origins {
    char *elf_path;
    struct source_lines *lines;
    GArray *stacks;
    GArray *changes; /* of struct cause, with the time of the change */
    int64_t start_ps;
};

struct origins *origins_new(const char *elf_path)
{
    struct origins *origins = g_new0(struct origins, 1);
    origins->elf_path = g_strdup(elf_path);
    origins->stacks = g_array_new(false, false, sizeof(struct stack));
    origins->changes = g_array_new(false, false, sizeof(struct cause));
    return origins;
}

void origins_free(struct origins *origins)
{
    if (origins) {
        g_free(origins->elf_path);
        source_lines_close(origins->lines);
        g_array_unref(origins->stacks);
        g_array_unref(origins->changes);
        g_free(origins);
    }
}

void origins_add_stack(struct origins *origins, uint32_t address, uint32_t below)
{
    struct stack stack = {address, below <= origins->stacks->len ? below : 0};
    g_array_append_val(origins->stacks, stack);
}

void origins_forget_stacks(struct origins *origins)
{
    g_array_set_size(origins->stacks, 0);
}

void origins_add_change(struct origins *origins, int64_t at_ps, struct cause cause)
{
    GArray *changes = origins->changes;
    const struct cause *last =
        changes->len ? &g_array_index(changes, struct cause, changes->len - 1) : NULL;
    if (!last || last->stack != cause.stack || last->agent != cause.agent) {
        cause.at_ps = at_ps - origins->start_ps;
        g_array_append_val(changes, cause);
    }
}

void origins_restart(struct origins *origins, int64_t start_ps)
{
    g_array_set_size(origins->changes, 0);
    origins->start_ps = start_ps;
}

struct cause origins_cause_at(const struct origins *origins, int64_t at_ps)
{
    const struct cause *changes = (const struct cause *)origins->changes->data;
    size_t earlier = 0;
    for (size_t later = origins->changes->len; earlier < later;) {
        size_t middle = (earlier + later) / 2;
        if (changes[middle].at_ps <= at_ps) {
            earlier = middle + 1;
        } else {
            later = middle;
        }
    }
    return earlier ? changes[earlier - 1] : (struct cause){0};
}

struct cause origins_start_of(const struct origins *origins, struct interval interval)
{
    return origins_cause_at(origins, interval.at_ps + MIN(interval.length_ps, 0));
}

struct cause origins_end_of(const struct origins *origins, struct interval interval)
{
    return origins_cause_at(origins, interval.at_ps + MAX(interval.length_ps, 0));
}

static struct source_lines *lines_of(struct origins *origins)
{
    if (!origins->lines) {
        origins->lines = source_lines_open(origins->elf_path);
    }
    return origins->lines;
}

bool origins_have_lines(struct origins *origins)
{
    return source_lines_exist(lines_of(origins));
}

GArray *origins_frames(struct origins *origins, uint32_t stack)
{
    GArray *frames = g_array_new(false, false, sizeof(struct source_frame));
    while (stack > 0 && stack <= origins->stacks->len) {
        struct stack top = g_array_index(origins->stacks, struct stack, stack - 1);
        source_lines_append(lines_of(origins), top.address, frames);
        stack = top.below;
    }
    return frames;
}

char *origins_text(struct origins *origins, uint32_t stack)
{
    g_autoptr(GArray) frames = origins_frames(origins, stack);
    return frames_text(frames);
}

char *origins_locate(struct origins *origins, const char *text, uint32_t stack)
{
    g_autofree char *place = origins_text(origins, stack);
    return g_strconcat(text, *place ? ", " : "", place, NULL);
}

uint32_t origins_of_failure(const struct origins *origins, const struct result *result)
{
    for (size_t i = 0; i < result->module->limit_count; i++) {
        const struct timing *timing = &result->timings[i];
        if (timing->verdict == VERDICT_FAIL && !timing->waiver) {
            return origins_end_of(origins, timing->worst).stack;
        }
    }
    const struct finding *finding = findings_first_error(&result->findings);
    return finding ? origins_cause_at(origins, finding->at_ps).stack : 0;
}
