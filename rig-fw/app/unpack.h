/* Unpacks the runs of rig-fw/link/protocol.h. */
#pragma once

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

/* False unless the runs are sound and give exactly `count` words. */
bool unpack_words(const uint32_t *packed, size_t packed_count, uint32_t *words, size_t count);
