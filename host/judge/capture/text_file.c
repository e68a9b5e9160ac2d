#include "host/judge/capture/text_file.h"

#include "host/base/text.h"

#include <errno.h>
#include <inttypes.h>
#include <stdio.h>
#include <string.h>

#define BUFFER_BYTES (2 * (size_t)MAX_LINE_BYTES)
#define KEPT_OF_LONG_WORD 64

struct text_file {
    const char *path;
    FILE *stream;
    GIConv converter; /* NULL for UTF-8 and the code pages that share ASCII with it */
    GError *error;
    uint64_t line_number;
    uint64_t line_ends;
    char last_separator;
    char *next;
    char *end; /* of the text in the buffer, where a NUL stands */
    size_t raw_size;
    char raw[MAX_LINE_BYTES / 2];
    char buffer[BUFFER_BYTES + 1 + PEEK_SLACK_BYTES];
};

/* Without a mark, two characters of ASCII give UTF-16 away. */
static const char *encoding_of(const char start[4], long *mark_size)
{
    static const struct {
        const char *mark;
        long size;
        const char *encoding;
    } marks[] = {{"\xEF\xBB\xBF", 3, NULL},
                 {"\xFF\xFE\0\0", 4, "UTF-32LE"},
                 {"\0\0\xFE\xFF", 4, "UTF-32BE"},
                 {"\xFF\xFE", 2, "UTF-16LE"},
                 {"\xFE\xFF", 2, "UTF-16BE"}};
    for (size_t i = 0; i < COUNT_OF(marks); i++) {
        if (memcmp(start, marks[i].mark, (size_t)marks[i].size) == 0) {
            *mark_size = marks[i].size;
            return marks[i].encoding;
        }
    }
    if (start[0] && !start[1] && start[2] && !start[3]) {
        return "UTF-16LE";
    }
    return !start[0] && start[1] && !start[2] && start[3] ? "UTF-16BE" : NULL;
}

struct text_file *text_file_open(const char *path, GError **error)
{
    FILE *stream = fopen(path, "rbe");
    if (!stream) {
        error_set(error, EXIT_BAD_INPUT, "%s: cannot be read: %s", path, g_strerror(errno));
        return NULL;
    }
    char start[4] = {' ', ' ', ' ', ' '};
    long mark_size = 0;
    const char *encoding =
        fread(start, 1, sizeof start, stream) ? encoding_of(start, &mark_size) : NULL;
    fseek(stream, mark_size, SEEK_SET);
    struct text_file *file = g_new0(struct text_file, 1);
    file->path = path;
    file->stream = stream;
    file->converter = encoding ? g_iconv_open("UTF-8", encoding) : NULL;
    file->next = file->end = file->buffer;
    if (file->converter == (GIConv)-1) {
        file->converter = NULL;
        text_file_fail(file, "this system cannot read %s; save the file as UTF-8", encoding);
    }
    return file;
}

void text_file_close(struct text_file *file)
{
    if (!file) {
        return;
    }
    if (file->converter) {
        g_iconv_close(file->converter);
    }
    fclose(file->stream);
    g_clear_error(&file->error);
    g_free(file);
}

void text_file_fail(struct text_file *file, const char *format, ...)
{
    if (file->error) {
        return;
    }
    va_list arguments;
    va_start(arguments, format);
    g_autofree char *message = g_strdup_vprintf(format, arguments);
    va_end(arguments);
    g_autofree char *printable = printable_text(message);
    error_set(&file->error, EXIT_BAD_INPUT, "%s:%" PRIu64 ": %s", file->path,
              MAX(file->line_number, 1), printable);
}

bool text_file_ok(const struct text_file *file, GError **error)
{
    if (file->error) {
        g_propagate_error(error, g_error_copy(file->error));
    }
    return !file->error;
}

uint64_t text_file_line_number(const struct text_file *file)
{
    return file->line_number;
}

static size_t read_converted(struct text_file *file, char *out, size_t room)
{
    size_t left = file->raw_size;
    left += fread(file->raw + left, 1, sizeof file->raw - left, file->stream);
    char *in = file->raw;
    char *out_end = out;
    g_iconv(file->converter, &in, &left, &out_end, &room);
    memmove(file->raw, in, left);
    file->raw_size = left;
    if (out_end == out && left > 0) {
        text_file_fail(file, "truncated or damaged inside a character; copy or save it again");
    }
    return (size_t)(out_end - out);
}

/* Moves what is unread to the front, and returns whether more could be put behind it. */
static bool refill(struct text_file *file)
{
    size_t kept = (size_t)(file->end - file->next);
    memmove(file->buffer, file->next, kept);
    char *out = file->buffer + kept;
    size_t room = BUFFER_BYTES - kept;
    size_t size =
        file->converter ? read_converted(file, out, room) : fread(out, 1, room, file->stream);
    if (ferror(file->stream)) {
        text_file_fail(file, "cannot be read: %s", g_strerror(errno));
    }
    file->next = file->buffer;
    file->end = out + size;
    *file->end = '\0';
    return size > 0;
}

static size_t piece_length(const char *text, bool whole_line)
{
    if (whole_line) {
        return strcspn(text, "\r\n");
    }
    size_t length = 0;
    while ((unsigned char)text[length] > ' ') {
        length++;
    }
    return length;
}

enum piece {
    PIECE_LINE,
    PIECE_WORD,
    PIECE_WORD_START
};

/* Cuts the middle out of a long word, as often as it takes to bring its end into the buffer. */
static void shorten_long_word(struct text_file *file)
{
    for (;;) {
        size_t length = piece_length(file->next, false);
        if (length > MAX_LINE_BYTES) {
            memmove(file->next + length - KEPT_OF_LONG_WORD, file->next, KEPT_OF_LONG_WORD);
            file->next += length - KEPT_OF_LONG_WORD;
        } else if (file->next + length != file->end || !refill(file)) {
            return;
        }
    }
}

/* The text up to the next separator, which may be none at all. */
static char *next_piece(struct text_file *file, enum piece kind)
{
    bool whole_line = kind == PIECE_LINE;
    if (kind == PIECE_WORD_START) {
        shorten_long_word(file);
    }
    file->line_number = file->line_ends + 1;
    size_t length = piece_length(file->next, whole_line);
    while (file->next + length == file->end && length <= MAX_LINE_BYTES && refill(file)) {
        length = piece_length(file->next, whole_line);
    }
    char *piece = file->next;
    char separator = piece[length];
    bool at_end = piece + length == file->end;
    if (length > MAX_LINE_BYTES) {
        text_file_fail(file, "a %s is longer than the limit of %d bytes; is it the right file?",
                       whole_line ? "line" : "word", MAX_LINE_BYTES);
    } else if (!separator && !at_end) {
        text_file_fail(file, "damaged: it holds bytes that are no text; copy or save it again");
    }
    if (file->error || (at_end && length == 0)) {
        return NULL;
    }
    bool ends_crlf = separator == '\n' && length == 0 && file->last_separator == '\r';
    file->line_ends += separator == '\r' || (separator == '\n' && !ends_crlf);
    file->last_separator = separator;
    piece[length] = '\0';
    file->next = piece + length + !at_end;
    return piece;
}

static char *next_filled_piece(struct text_file *file, enum piece kind)
{
    uint64_t last_number = file->line_number;
    char *piece = NULL;
    do {
        piece = next_piece(file, kind);
    } while (piece && !*piece);
    file->line_number = piece ? file->line_number : last_number;
    return piece;
}

char *text_file_line(struct text_file *file)
{
    return next_filled_piece(file, PIECE_LINE);
}

char *text_file_word(struct text_file *file)
{
    return next_filled_piece(file, PIECE_WORD);
}

char *text_file_word_start(struct text_file *file)
{
    return next_filled_piece(file, PIECE_WORD_START);
}

const char *text_file_peek(struct text_file *file)
{
    if (file->error) {
        return file->end;
    }
    if (file->next == file->end) {
        refill(file);
    }
    if (file->last_separator == '\r' && *file->next == '\n') {
        file->last_separator = *file->next++;
    }
    return file->next;
}

void text_file_consume(struct text_file *file, const char *next, uint64_t line_ends)
{
    if (next == file->next || file->error) {
        return;
    }
    file->next += next - file->next;
    file->last_separator = next[-1];
    file->line_ends += line_ends;
    file->line_number = file->line_ends + (next[-1] != '\n');
}
