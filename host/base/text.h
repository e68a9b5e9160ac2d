/* Reading the numbers that people type, and answering their typing mistakes. */
#pragma once

#include "host/base/error.h"

/* Decimal or 0x hexadecimal, in any locale. The whole text must be one finite number. */
bool parse_number(const char *text, double *value);

/* true/false, yes/no, on/off, in any case. */
bool parse_flag(const char *text, bool *value);

/* Such as 24000000, 24e6, 24M, "24 MHz" or "24 MS/s"; from 1 Hz to 1 THz. */
bool parse_rate_hz(const char *text, uint64_t *rate_hz);

/* "did you mean 'x'?" when one of the NULL-ended names is close, else "use one of: x, y". */
char *suggest_name(const char *typed, const char *const *names);

/* Text from a user's file, made safe for a terminal: valid UTF-8 with no control characters. */
char *printable_text(const char *text);

/* A line on standard output, made safe likewise. */
void print_line(const char *format, ...) PRINTF_LIKE(1);

/* For a command that people paste into a shell. An option with no value is left out. */
void command_add_word(GString *command, const char *word);
void command_add_option(GString *command, const char *option, const char *value);
