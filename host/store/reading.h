/* Hands the store to the reports, and saves what they make. */
#pragma once

#include "host/store/store.h"
#include "reports/data/report.h"
#include "reports/formats/formats.h"
#include "reports/lab/lab.h"

/* With report_load or report_load_comparison. A run that is being written is seen at one moment. */
json_object *store_read(struct store *store,
                        json_object *(*load)(struct source *, struct report_request),
                        struct report_request request, GError **error);

json_object *store_read_lab(struct store *store, const struct lab_request *request, GError **error);

/* Refuses to have a report written over the store. `path` may be NULL. */
bool store_is_spared(const struct store *store, const char *path, GError **error);

bool report_save(const struct report_format *format, json_object *report, const char *path,
                 GError **error);
