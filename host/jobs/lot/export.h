/* A lot as tables for a spreadsheet. See docs/lot-files.md. */
#pragma once

#include "host/base/json.h"

/* Takes lot_document's JSON. A path that ends in .xlsx gets a workbook, and any other CSV. */
bool lot_export(json_object *lot, const char *path, GError **error);
