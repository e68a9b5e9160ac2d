/* What a lot's inspection did not show, so that nobody reads more into it than it proves. */
#pragma once

#include "host/base/json.h"
#include "host/jobs/lot/lot.h"

/* An array of sentences. */
json_object *lot_untested(const struct lot *lot);

/* All that the datasheet asks, each as tested, not tested, or not testable here. */
json_object *lot_requirements(const struct lot *lot);
