/* A lot's certificate: one HTML page, made for printing on A4. */
#pragma once

#include "reports/data/json.h"

/* From the JSON of host/jobs/lot/document.h. */
char *certificate_render(json_object *lot);
