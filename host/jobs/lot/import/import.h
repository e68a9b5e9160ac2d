/* Serial numbers and inspection results from a spreadsheet. See docs/lot-files.md. */
#pragma once

#include "host/jobs/lot/lot.h"

struct import_order {
    const char *path;
    const char *sheet; /* of a workbook; may be NULL */
    const char *inspector;
    const char *retest_reason; /* for the results that differ from those stored; may be NULL */
};

struct import_counts {
    int listed; /* serial numbers alone */
    int inspected;
};

/* Takes all of the file or none of it. */
bool lot_import(const struct lot *lot, const struct import_order *order,
                struct import_counts *counts, GError **error);
