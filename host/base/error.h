/* Errors are GErrors in one domain. Their code is the program's exit status. */
#pragma once

#include "decoders/core/verdict.h"

#include <glib.h>

enum exit_status {
    EXIT_PASS = 0,
    EXIT_FAIL = 1,
    EXIT_BAD_INPUT = 2,
    EXIT_INCONCLUSIVE = 3,
    EXIT_BENCH_ERROR = 4
};

#define PANELRIG_ERROR g_quark_from_static_string("panelrig")

/* Declares `text`, from the arguments after `format` of the function that it stands in. */
#define FORMAT_ARGUMENTS(text, format)                             \
    va_list arguments;                                             \
    va_start(arguments, format);                                   \
    g_autofree char *(text) = g_strdup_vprintf(format, arguments); \
    va_end(arguments)

void error_set(GError **error, enum exit_status status, const char *format, ...) PRINTF_LIKE(3);

/* Both are false, for `return input_error(...)`. Macros, so that static analysis knows it too. */
#define input_error(error, ...) (error_set(error, EXIT_BAD_INPUT, __VA_ARGS__), false)
#define bench_error(error, ...) (error_set(error, EXIT_BENCH_ERROR, __VA_ARGS__), false)

enum exit_status exit_status_of_error(const GError *error);
enum exit_status exit_status_of_verdict(enum verdict verdict);
