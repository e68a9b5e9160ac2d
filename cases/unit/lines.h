/* What the lines of a capture did, and what walking ones say about the data lines. */
#pragma once

#include "cases/unit/unit.h"

#define WALK_LENGTH 16

/* A one walks through zeros, and a zero through ones, by turns. */
uint8_t walking_byte(size_t step);

/* Fails the case if the bytes are not those of the walk, and names the line where one is to blame.
 */
void assert_walk(const uint8_t seen[WALK_LENGTH], const char *how_seen);

struct line_activity {
    signal_set probed;
    signal_set last_levels;
    unsigned changes[SIGNAL_COUNT];
    uint8_t written[WALK_LENGTH]; /* the first bytes on the bus, even with the chip in reset */
    size_t written_count;
    size_t address_count;
    size_t acknowledged_count; /* of the addresses */
};

struct line_activity line_activity_of(const struct rig_response *response);
