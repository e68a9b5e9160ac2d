/* One unit on an emulated bench makes a lot a rehearsal, which must not befall a real one. */
#pragma once

#include "host/jobs/lot/lot.h"

/* Fails for a lot that holds a real result. */
bool rehearsal_allows_emulation(const struct lot *lot, GError **error);

/* Says what this bench means for the lot, unless that is what the user asked for. */
void rehearsal_warn(const struct lot *lot, bool emulated);
