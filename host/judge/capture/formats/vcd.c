/*
 * The values of a VCD file. libsigrok's own reader drops vectors and whatever follows them, and
 * makes a sample for every tick, so it is not used.
 */
#include "host/judge/capture/formats/vcd_header.h"

#include <string.h>

#define FS_PER_PS 1000
#define MAX_TIME_DIGITS 20

struct vcd_reader {
    struct vcd_header header;
    struct time_base base;
};

struct dump {
    struct text_file *file;
    const struct vcd_header *header;
    const struct edge_batcher *batcher;
    struct timeline *timeline;
    struct file_levels levels;
    bool changed; /* at the present time */
    bool in_block;
    wide_ps now_ps;
    GString *bits;
};

/* The letters after z are VHDL's: uninitialised, weak unknown, weak low and high, don't care. */
static bool is_level(char letter)
{
    return letter && strchr("01xzuwlh-", g_ascii_tolower(letter));
}

static void set_level(struct file_levels *levels, signal_set signals, char letter)
{
    letter = (char)(letter | ('a' - 'A'));
    levels->high &= ~signals;
    levels->unknown &= ~signals;
    levels->floating &= ~signals;
    if (letter == '1' || letter == 'h') {
        levels->high |= signals;
    } else if (letter == 'z') {
        levels->floating |= signals;
    } else if (letter != '0' && letter != 'l') {
        levels->unknown |= signals;
    }
}

static const struct vcd_variable *find_variable(struct dump *dump, const char *identifier)
{
    const struct vcd_variable *variable =
        identifier ? g_hash_table_lookup(dump->header->variables, identifier) : NULL;
    if (!variable) {
        text_file_fail(dump->file,
                       "truncated or damaged: no $var has the identifier '%.20s'; save it again",
                       identifier ? identifier : "");
    }
    return variable;
}

/* A short vector is padded on the left with 0, or with x or z if it starts with one. */
static void set_value(struct dump *dump, const char *bits, size_t size, const char *identifier)
{
    char padding = bits[0] == '1' ? '0' : bits[0];
    for (const struct vcd_variable *variable = find_variable(dump, identifier); variable;
         variable = variable->alias) {
        dump->changed |= variable->width > 0;
        for (size_t bit = 0; bit < (size_t)variable->width; bit++) {
            set_level(&dump->levels,
                      dump->batcher->signal_of_channel[variable->first_channel + bit],
                      bit < size ? bits[size - 1 - bit] : padding);
        }
    }
}

static void set_vector(struct dump *dump, const char *bits)
{
    const char *end = bits;
    while (is_level(*end)) {
        end++;
    }
    if (*end || end == bits) {
        text_file_fail(dump->file, "damaged: 'b%.40s' is no binary value; save it again", bits);
        return;
    }
    g_string_assign(dump->bits, bits);
    set_value(dump, dump->bits->str, dump->bits->len, text_file_word(dump->file));
}

static void report(struct dump *dump, const char *fault)
{
    if (fault) {
        text_file_fail(dump->file, "%s", fault);
    }
}

static void end_time_step(struct dump *dump)
{
    if (dump->changed) {
        report(dump, timeline_change(dump->timeline, dump->now_ps, dump->levels));
    }
    dump->changed = false;
}

static void set_time(struct dump *dump, const char *digits, bool *begun)
{
    wide_ps ticks = 0;
    size_t count = 0;
    for (; g_ascii_isdigit(digits[count]) && count < MAX_TIME_DIGITS; count++) {
        ticks = ticks * 10 + (digits[count] - '0');
    }
    if (count == 0 || digits[count]) {
        text_file_fail(dump->file, "truncated or damaged: '#%.40s' is no time", digits);
        return;
    }
    int64_t tick_fs = dump->header->tick_fs;
    wide_ps at_ps = tick_fs % FS_PER_PS == 0 ? ticks * (tick_fs / FS_PER_PS)
                                             : (ticks * tick_fs + FS_PER_PS / 2) / FS_PER_PS;
    if (at_ps != dump->now_ps) {
        *begun |= dump->changed;
        end_time_step(dump);
    }
    if (*begun) {
        report(dump, timeline_reach(dump->timeline, at_ps));
    }
    dump->now_ps = at_ps;
}

static void follow_keyword(struct dump *dump, const char *word)
{
    if (vcd_word_is(word, "$end")) {
        dump->in_block = false;
    } else if (g_ascii_strncasecmp(word, "$dump", strlen("$dump")) == 0) {
        dump->in_block = true;
    } else if (vcd_word_is(word, "$enddefinitions")) {
        text_file_fail(dump->file, "a second capture begins here; keep one to a file");
    } else {
        vcd_read_section(dump->file, NULL);
    }
}

static void read_values(struct dump *dump)
{
    bool begun = false;
    for (const char *word; !dump->batcher->stopped && (word = text_file_word(dump->file));) {
        if (*word == '#') {
            set_time(dump, word + 1, &begun);
        } else if (*word == '0' || *word == '1' || is_level(*word)) {
            set_value(dump, word, 1, word + 1);
        } else if (*word == 'b' || *word == 'B') {
            set_vector(dump, word + 1);
        } else if (strchr("rRsS", *word)) {
            find_variable(dump, text_file_word(dump->file));
        } else if (*word == '$') {
            follow_keyword(dump, word);
        } else {
            text_file_fail(dump->file, "damaged: '%.40s' is neither a time nor a value", word);
        }
    }
    if (dump->in_block && !dump->batcher->stopped) {
        text_file_fail(dump->file, "truncated inside $dumpvars; copy or save the file again");
    }
    end_time_step(dump);
}

/* A tick is a power of ten in the standard. Any other is rounded to the power below it. */
static struct printed_time tick_precision(int64_t tick_fs)
{
    struct printed_time tick = {0};
    for (int64_t rest = tick_fs / FS_PER_PS; rest >= 10; rest /= 10) {
        tick.last_place++;
    }
    return tick;
}

static void skip_header(struct text_file *file)
{
    for (const char *word; (word = text_file_word(file));) {
        bool last = vcd_word_is(word, "$enddefinitions");
        if (*word == '$' && vcd_read_section(file, NULL) && last) {
            return;
        }
    }
}

static bool walk_vcd(struct capture *capture, const struct edge_batcher *batcher,
                     struct timeline *timeline, GError **error)
{
    const struct vcd_reader *reader = capture->reader;
    g_autoptr(text_file_t) file = text_file_open(capture->path, error);
    if (!file) {
        return false;
    }
    g_autoptr(GString) bits = g_string_new(NULL);
    struct dump dump = {
        file, &reader->header, batcher, timeline, {.unknown = batcher->signals}, .bits = bits};
    struct printed_time tick = tick_precision(reader->header.tick_fs);
    timeline_note_precision(timeline, &tick);
    skip_header(file);
    read_values(&dump);
    return text_file_ok(file, error);
}

static bool open_vcd(struct capture *capture, uint64_t samplerate_hz, GError **error)
{
    struct vcd_reader *reader = g_new0(struct vcd_reader, 1);
    capture->reader = reader;
    g_autoptr(text_file_t) file = text_file_open(capture->path, error);
    if (!file) {
        return false;
    }
    vcd_read_header(file, &reader->header, capture);
    return text_file_ok(file, error) && timeline_open(capture, walk_vcd, reader->header.rate_hz,
                                                      samplerate_hz, &reader->base, error);
}

static bool stream_vcd(struct capture *capture, struct edge_batcher *batcher, int64_t *end_ps,
                       GError **error)
{
    const struct vcd_reader *reader = capture->reader;
    return timeline_stream(capture, walk_vcd, reader->base, batcher, end_ps, error);
}

static void close_vcd(void *data)
{
    struct vcd_reader *reader = data;
    g_clear_pointer(&reader->header.variables, g_hash_table_unref);
    g_free(reader);
}

const struct capture_format vcd_format = {"VCD", open_vcd, stream_vcd, close_vcd};
