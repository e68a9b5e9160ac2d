/* Puts into words what is plainly wrong with the lines of a bus. */
#pragma once

#include "host/judge/diagnosis/bus_survey.h"

/* `framing` is the setup's, and `garbled` says that the bytes make no sense. */
void symptoms_describe(const struct bus_survey *survey, struct byte_framing framing, bool garbled,
                       struct notes *notes);
