/* Programs for the firmware: rows of steps, as rig-fw/link/protocol.h lays them out. */
#pragma once

#include "host/judge/profile/profile.h"
#include "rig-fw/link/protocol.h"

#define REFERENCE_DRIVER "reference"

void program_add(GByteArray *program, enum step_type type, int argument, const void *payload,
                 size_t size);

/* Chooses module, driver and timing. The output then begins with the timing that was achieved. */
void program_add_setup(GByteArray *program, const struct profile *profile,
                       const struct profile_bus *bus, const char *driver,
                       const struct link_timing *timing);

/* The step at this offset, which then moves past it. NULL at the end, or if the step is cut off. */
const struct link_step *program_next_step(const GByteArray *program, size_t *offset);

/* What the step does, for a message: "initialise". */
const char *step_description(uint32_t type);
