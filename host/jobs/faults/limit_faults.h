/* The faults that follow from a profile: each breaks one limit by the least that can be proved. */
#pragma once

#include "host/jobs/faults/fault.h"

/* Adds one for each limit of this bus that a single waveform can break. */
void limit_faults_add(GPtrArray *faults, const struct profile_bus *bus);
