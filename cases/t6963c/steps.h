/* Steps for the T6963C's cases, with a status poll before every byte. */
#pragma once

#include "cases/generic/shared_steps.h"

#define CELL_HEIGHT 8
#define GLYPH_PAGE_SIZE 0x800
#define POLL_TIMEOUT_US 10000

#define READY 0x03
#define AUTO_READ_READY 0x04
#define AUTO_WRITE_READY 0x08

/* Graphics lie at 0, then text, then glyphs. Peek and copy need areas of the strapped width. */
int t6963c_area(void);
int t6963c_text_home(void);
int t6963c_glyph_page(void);
uint8_t t6963c_shown_bits(void);

/* Waits for these status bits first. */
void t6963c_send(uint8_t when_ready, bool is_command, uint8_t byte);
void t6963c_command(uint8_t opcode);
void t6963c_command_with_byte(uint8_t opcode, uint8_t operand);
void t6963c_set_register(uint8_t opcode, int word);
void t6963c_write_ram(int address, const uint8_t *bytes, size_t count);

/* Both return where the byte will be in the output. */
size_t t6963c_read_after(uint8_t opcode);
size_t t6963c_peek(int column, int row);

/* Powers the chip and lays out its RAM, past the driver. RAM stays unwritten. */
void t6963c_start(uint8_t mode, uint8_t display);
