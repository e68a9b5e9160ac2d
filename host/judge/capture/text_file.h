/*
 * Reads a text file of any length by lines or by words. UTF-16 and UTF-32 arrive as UTF-8, a
 * byte-order mark is dropped, and lines may end with LF, CRLF or CR.
 */
#pragma once

#include "host/base/error.h"

#define MAX_LINE_BYTES 65536

typedef struct text_file text_file_t;

struct text_file *text_file_open(const char *path, GError **error);
void text_file_close(struct text_file *file);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(text_file_t, text_file_close)

/*
 * Empty lines are passed over. The text may be changed, and lasts until the next call. NULL at the
 * end, or after a fault.
 */
char *text_file_line(struct text_file *file);
char *text_file_word(struct text_file *file);

/*
 * For a reader's own loop over the commonest pieces: the unread text, as far as it is at hand. A
 * NUL ends it, perhaps inside a piece, and PEEK_SLACK_BYTES behind that may be read.
 */
#define PEEK_SLACK_BYTES 512
const char *text_file_peek(struct text_file *file);

/* Goes on at `next`, which lies just behind a separator, and so many line ends further. */
void text_file_consume(struct text_file *file, const char *next, uint64_t line_ends);

/* Like text_file_word, but of a word beyond the limit it gives the start and drops the rest. */
char *text_file_word_start(struct text_file *file);

/* Of the last line or word, from 1. */
uint64_t text_file_line_number(const struct text_file *file);

/* Keeps the first fault, with the path and the line before it. Nothing more is read after it. */
void text_file_fail(struct text_file *file, const char *format, ...) PRINTF_LIKE(2);
#define text_error(file, ...) (text_file_fail(file, __VA_ARGS__), false)

bool text_file_ok(const struct text_file *file, GError **error);
