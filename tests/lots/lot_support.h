#pragma once

#include "tests/support/command.h"

#define lot(...) panelrig("lot", __VA_ARGS__)

/* Both classes sample 8 units, accept 1 and reject 2. */
#define OPEN_SMALL_LOT(name)                                                                     \
    "open", name, "--supplier", "Acme", "--module", "pcog12864p", "--size", "30", "--major-aql", \
        "6.5", "--minor-aql", "6.5"

static inline const char *state_of(const char *serial)
{
    return stored(
        text_of("SELECT state FROM lot_sample WHERE serial = '%s' ORDER BY id DESC", serial));
}

static inline struct ran import_text(const char *csv)
{
    return lot("import", scratch_file("units.csv", csv, -1));
}

/* A letter for each unit: p passes, M has a major defect and m a minor one. */
static inline void import_results(const char *results)
{
    const char *csv = "serial,result\n";
    for (size_t i = 0; results[i]; i++) {
        csv = text_of("%sU%zu,%s\n", csv, i + 1,
                      results[i] == 'p'   ? "pass"
                      : results[i] == 'M' ? "major"
                                          : "minor");
    }
    assert_status(import_text(csv), EXIT_PASS);
}
