#pragma once

#include "tests/support/command.h"

#define lot(...) panelrig("lot", __VA_ARGS__)

/* For a step that only sets the scene, and that has tests of its own under the sanitizers. */
#define arrange_lot(...) assert_status(fast_panelrig("lot", __VA_ARGS__), EXIT_PASS)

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
    arrange_lot("import", scratch_file("units.csv", csv, -1));
}

static inline void open_benchless_lot(const char *name)
{
    arrange_lot(OPEN_SMALL_LOT(name), "--without-bench");
}

static inline struct ran concede(const char *serial, const char *item)
{
    return lot("concede", "--serial", serial, "--item", item, "--by", "QA lead", "--reason",
               "use as is");
}

/* What a browser shows of the page that a command's JSON names under this key. */
static inline const char *page_text(struct ran ran, const char *key)
{
    struct ran opened = run_program(WORDS("node", source_path("tests/reports/open-page.mjs"),
                                          json_text(json_of(ran.out), key)));
    json_object *page = json_of(opened.out);
    cr_assert_eq(json_object_array_length(json_object_object_get(page, "errors")), 0, "%s",
                 opened.out);
    return json_text(page, "text");
}

/* The file of the certificate that a command's JSON names. */
static inline const char *certificate_file(struct ran ran)
{
    return file_text(scratch_path(json_text(json_of(ran.out), "certificate")), NULL);
}

/* The smallest PNG: one dot. */
static inline const char *photograph(const char *name)
{
    gsize size = 0;
    g_autofree guchar *png = g_base64_decode("iVBORw0KGgoAAAANSUhEUgAAAAEAAAABCAAAAAA6fptVAAAACklEQ"
                                             "VR4nGNgAAAAAgABSK+kcQAAAABJRU5ErkJggg==",
                                             &size);
    return scratch_file(name, png, (gssize)size);
}
