/* Carries a result and its transcript from the runner to a case, so that it is decoded once. */
#pragma once

#include "decoders/analysis/result.h"
#include "host/judge/transcript.h"

void result_pack(const struct result *result, const struct transcript *transcript,
                 GByteArray *bytes);

/*
 * The result lies in the bytes, and is not to be freed. NULL if they come from a build that lays
 * it out otherwise. The transcript must be empty.
 */
struct result *result_unpack(GByteArray *bytes, const struct module_spec *module,
                             struct transcript *transcript);
