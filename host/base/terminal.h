/* Colour and progress, which appear only on a terminal. */
#pragma once

#include "decoders/core/verdict.h"

enum colour {
    PLAIN = 39,
    RED = 31,
    GREEN = 32,
    YELLOW = 33,
    MAGENTA = 35
};

struct styled_text {
    char text[96];
};

bool stdout_is_terminal(void);

/* For standard output: a short text, padded to a width, in colour unless NO_COLOR is set. */
struct styled_text coloured(const char *text, enum colour colour, int width);
struct styled_text verdict_text(enum verdict verdict, int width);

/* On standard error: a bar that is redrawn in place, or a plain line for each step. */
void progress_show(size_t done, size_t total, const char *text);
void progress_clear(void);

/* A message on standard error, with the program's name before it. */
void say(const char *format, ...) PRINTF_LIKE(1);
