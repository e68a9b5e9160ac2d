/* Assertions that the tests of the SSD1301 and SSD1603 share. */
#pragma once

#include "tests/support/wave.h"

/* A rule from both sides: bytes that break it, and near ones that break nothing. */
struct rule_trial {
    const char *rule;
    enum severity severity;
    const char *broken; /* in hex */
    const char *kept;
};

static inline const GByteArray *bytes_of_hex(const char *hex)
{
    GByteArray *bytes = keep(g_byte_array_new(), (GDestroyNotify)g_byte_array_unref);
    for (char *end = (char *)hex; *end;) {
        g_byte_array_append(bytes, &(uint8_t){(uint8_t)g_ascii_strtoull(end, &end, 16)}, 1);
    }
    return bytes;
}

static inline void try_rules(const struct rule_trial *trials, size_t count,
                             const struct result *(*judge)(const char *hex))
{
    for (const struct rule_trial *trial = trials; trial < trials + count; trial++) {
        const struct finding *found = findings_find(&judge(trial->broken)->findings, trial->rule);
        const struct findings *others = &judge(trial->kept)->findings;
        cr_expect(found && found->rule->severity == trial->severity, "%s gave no %s %s",
                  trial->broken, severity_name(trial->severity), trial->rule);
        cr_expect(others->count == 0, "%s gave: %s", trial->kept, others->items[0].message);
    }
}

/* Some dots of a column from the top: '#' is lit, '.' dark and '?' never written. */
static inline void assert_column(const struct result *result, int x, int y, const char *expected)
{
    char seen[65] = "";
    for (int i = 0; expected[i]; i++) {
        struct dot dot = picture_get(result->picture, x, y + i);
        seen[i] = dot.alpha == 0 ? '?' : dot.red ? '#' : '.';
    }
    cr_assert_str_eq(seen, expected, "column %d from row %d is %s, not %s", x, y, seen, expected);
}

static inline void assert_clean_and_sure(const struct result *result)
{
    assert_no_findings(result);
    assert_verdict(result, VERDICT_PASS);
    cr_assert(!result->picture_doubt, "%s", result->picture_doubt);
}
