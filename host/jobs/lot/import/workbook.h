/* The rows of an .xlsx file, which openpyxl reads in a process of its own. */
#pragma once

#include "host/base/json.h"
#include "host/jobs/lot/import/sheet.h"

/* [{line, cells}] of the sheet that the request names, or else of the one that has its key. */
json_object *workbook_rows(const struct sheet_request *request, GError **error);
