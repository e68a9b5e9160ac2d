/* Runs the program of steps that the host has loaded. */
#pragma once

#include "rig-fw/link/protocol.h"

#include <stdbool.h>
#include <stddef.h>

/* Pieces must come in order. Offset 0 begins a new program. */
bool program_load(uint32_t offset, const uint8_t *bytes, size_t size);

/* A program runs once, so a request that arrives twice cannot repeat it. */
bool program_run(struct link_run order, struct link_outcome *outcome);

/* NULL if the span lies outside the last program's output. */
const uint8_t *program_output(struct link_span span);
