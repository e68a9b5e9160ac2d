/* The suppliers' records as one HTML page. */
#pragma once

#include "reports/data/json.h"

/* Takes what `panelrig lot suppliers --json` prints. */
char *suppliers_render(json_object *document);
