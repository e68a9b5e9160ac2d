/* Analyzers that are plugged in, but that Debian's libsigrok cannot drive, or not as they come. */
#pragma once

#include "host/base/error.h"

/* A line of advice for each. */
GStrv analyzer_advice(const char *sysfs);
