#include "decoders/core/findings.h"

#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

void findings_add(struct findings *findings, const struct rule *rule, int64_t at_ps,
                  const char *seen_format, ...)
{
    for (size_t i = 0; i < findings->count; i++) {
        if (findings->items[i].rule == rule) {
            findings->items[i].count++;
            return;
        }
    }
    char seen[200];
    va_list arguments;
    va_start(arguments, seen_format);
    vsnprintf(seen, sizeof seen, seen_format, arguments);
    va_end(arguments);

    findings->items = reallocate(findings->items, (findings->count + 1) * sizeof *findings->items);
    struct finding *finding = &findings->items[findings->count++];
    *finding = (struct finding){.rule = rule, .count = 1, .at_ps = at_ps};
    snprintf(finding->message, sizeof finding->message, "%s; %s (%s)", seen, rule->wants,
             rule->source ? rule->source : findings->default_source);
}

const struct finding *findings_find(const struct findings *findings, const char *rule_id)
{
    for (size_t i = 0; i < findings->count; i++) {
        if (strcmp(findings->items[i].rule->id, rule_id) == 0) {
            return &findings->items[i];
        }
    }
    return NULL;
}

const struct finding *findings_first_error(const struct findings *findings)
{
    for (size_t i = 0; i < findings->count; i++) {
        if (findings->items[i].rule->severity == SEVERITY_ERROR) {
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
