/* What the commands that compare runs share. */
#pragma once

#include "host/base/json.h"
#include "host/cli/cli.h"
#include "host/jobs/nightly/notify.h"
#include "host/store/reading.h"
#include "reports/compare/compare.h"

#define TOLERANCE_OPTION(target)                                                      \
    {                                                                                 \
        "tolerance", 0, 0, G_OPTION_ARG_DOUBLE, target,                               \
            "Ignore changes within this share of an interval (default: " G_STRINGIFY( \
                USUAL_TOLERANCE_PERCENT) ")",                                         \
            "PERCENT"                                                                 \
    }

#define NOTIFY_OPTIONS(notifier)                                                    \
    TEXT_OPTION("notify", &(notifier)->command,                                     \
                "Run this, with a short summary on its standard input", "COMMAND"), \
        TEXT_OPTION("notify-on", &(notifier)->occasion, "alarm (default), new or always", "WHEN")

static inline bool tolerance_is_valid(double percent, GError **error)
{
    return (percent >= 0 && percent <= 100) ||
           input_error(error, "--tolerance: give a percentage from 0 to 100");
}
