/* Turns the steps of a catalogue's fault into steps for the firmware. */
#pragma once

#include "host/base/yaml_file.h"
#include "host/judge/profile/profile.h"

struct script {
    struct yaml_file *file; /* keeps the first mistake */
    const struct profile_bus *bus;
    int byte_gap_us; /* if not 0, each byte is a burst of its own, with this pause after it */
    GByteArray *steps;
};

void script_read(const struct script *script, yaml_node_t *list);
