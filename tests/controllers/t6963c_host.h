/* A host for the T6963C's tests. It reads a ready status before each byte, as the sheet asks. */
#pragma once

#include "tests/support/wave.h"

#define TEXT_HOME 0x1400
#define GLYPH_HOME 0x1800

/* After a reset. `setting` is KEY=VALUE, or NULL. */
struct wave *t6963c_wave(const char *setting);

/* After power-up and a reset of this length, or none for 0. */
struct wave *t6963c_powered_wave(int64_t reset_ns);

/* With graphics at 0, text at TEXT_HOME, areas of 40, and glyphs at GLYPH_HOME. */
struct wave *t6963c_showing(const char *setting, uint8_t mode, uint8_t display);

void t6963c_status(struct wave *wave, uint8_t status);
void t6963c_command(struct wave *wave, uint8_t opcode);
void t6963c_data(struct wave *wave, uint8_t byte);
void t6963c_data_read(struct wave *wave, uint8_t byte);
void t6963c_set(struct wave *wave, uint8_t opcode, int word);
void t6963c_put(struct wave *wave, int address, const uint8_t *bytes, size_t count);

/* The first dots of a row: '#' is lit, '.' dark and '?' unwritten. */
#define assert_dots(result, y, dots) \
    cr_assert_str_eq(t6963c_dots(result, y, strlen(dots)), dots, "%s", t6963c_dots(result, y, 32))
const char *t6963c_dots(const struct result *result, int y, size_t count);
