/* A lot's certificate: one HTML page, made for printing on A4. */
#pragma once

#include "host/support/json.h"

/* From the JSON of host/lots/document.h. */
char *certificate_render(json_object *lot);
