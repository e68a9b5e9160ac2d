/* What walking ones say about the data lines. */
#pragma once

#include "cases/unit/unit.h"

#define WALK_LENGTH 16
_Static_assert(WALK_LENGTH <= FIRST_BYTES_KEPT, "the whole walk must be seen");

/* A one walks through zeros, and a zero through ones, by turns. */
uint8_t walking_byte(size_t step);

/* Fails the case if the bytes are not those of the walk, and names the line where one is to blame.
 */
void assert_walk(const uint8_t seen[WALK_LENGTH], const char *how_seen);
