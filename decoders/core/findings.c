#include "decoders/core/findings.h"

#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

static struct finding *finding_of(struct findings *findings, const struct rule *rule)
{
    for (size_t i = 0; i < findings->count; i++) {
        if (findings->items[i].rule == rule) {
            return &findings->items[i];
        }
    }
    findings->items = reallocate(findings->items, (findings->count + 1) * sizeof *findings->items);
    findings->items[findings->count] = (struct finding){.rule = rule};
    return &findings->items[findings->count++];
}

struct finding *findings_add(struct findings *findings, const struct rule *rule, int64_t at_ps,
                             const char *seen_format, ...)
{
    struct finding *finding = finding_of(findings, rule);
    if (finding->count++ > 0) {
        return finding;
    }
    char seen[200];
    va_list arguments;
    va_start(arguments, seen_format);
    vsnprintf(seen, sizeof seen, seen_format, arguments);
    va_end(arguments);
    finding->at_ps = at_ps;
    snprintf(finding->message, sizeof finding->message, "%s; %s (%s)", seen, rule->wants,
             rule->source ? rule->source : findings->default_source);
    return finding;
}

void findings_move(struct findings *to, struct findings *from, size_t index)
{
    struct finding moved = from->items[index];
    struct finding *known = finding_of(to, moved.rule);
    uint64_t count = known->count + moved.count;
    if (known->count == 0 || moved.at_ps < known->at_ps) {
        *known = moved;
    }
    known->count = count;
    memmove(&from->items[index], &from->items[index + 1], (--from->count - index) * sizeof moved);
}

const struct finding *findings_find(const struct findings *findings, const char *rule_id)
{
    const struct finding *gravest = NULL;
    for (size_t i = 0; i < findings->count; i++) {
        const struct finding *finding = &findings->items[i];
        if (strcmp(finding->rule->id, rule_id) == 0 &&
            (!gravest || finding->rule->severity > gravest->rule->severity)) {
            gravest = finding;
        }
    }
    return gravest;
}

const struct finding *findings_first_error(const struct findings *findings)
{
    for (size_t i = 0; i < findings->count; i++) {
        if (findings->items[i].rule->severity == SEVERITY_ERROR && !findings->items[i].waiver) {
            return &findings->items[i];
        }
    }
    return NULL;
}

void findings_clear(struct findings *findings)
{
    free(findings->items);
    findings->items = NULL;
    findings->count = 0;
}

const char *severity_name(enum severity severity)
{
    return severity == SEVERITY_ERROR ? "error" : "warning";
}
