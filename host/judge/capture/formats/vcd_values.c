/* The times and values of a VCD file, which follow its definitions. */
#include "host/judge/capture/digits.h"
#include "host/judge/capture/formats/vcd_header.h"

#include <string.h>

#define MAX_TIME_DIGITS 20

/* Identifiers of one or two characters, which nearly all are, have places in a table. */
#define SHORT_IDENTIFIERS (256 * 128)
#define IS_SCALAR SIGNAL_BIT(SIGNAL_COUNT)

struct dump {
    struct text_file *file;
    const struct vcd_header *header;
    const struct edge_batcher *batcher;
    struct timeline *timeline;
    struct file_levels levels;
    bool changed; /* at the present time */
    bool begun;   /* an earlier time had values */
    bool in_block;
    bool off; /* between $dumpoff and $dumpon */
    wide_ps now_ps;
    wide_ps now_while_off_ps;
    GString *bits;
    signal_set *scalars; /* by short identifier: its signals and IS_SCALAR, or else 0 */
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
    if (!variable && !(identifier && *identifier && dump->header->passed_over)) {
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
    for (const struct vcd_variable *variable = find_variable(dump, identifier);
         variable && !dump->off; variable = variable->alias) {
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

static inline const char *end_time_step(struct dump *dump)
{
    bool changed = dump->changed;
    dump->begun |= changed;
    dump->changed = false;
    return changed ? timeline_change(dump->timeline, dump->now_ps, dump->levels) : NULL;
}

/* Returns what is wrong with the time, or NULL. */
static inline const char *go_to(struct dump *dump, wide_ps at_ps)
{
    const char *fault = at_ps != dump->now_ps ? end_time_step(dump) : NULL;
    if (!fault && dump->begun && at_ps < dump->now_ps) {
        fault = timeline_reach(dump->timeline, dump->now_ps);
        fault = fault ? fault : timeline_reach(dump->timeline, at_ps);
    }
    dump->now_ps = at_ps;
    dump->in_block = false; /* some simulators leave out the $end of $dumpvars */
    return fault;
}

static void set_time(struct dump *dump, const char *digits)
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
    if (dump->off) {
        dump->now_while_off_ps = at_ps;
        dump->in_block = false;
    } else {
        report(dump, go_to(dump, at_ps));
    }
}

/* Time stood still at $dumpoff, which is the end of the capture unless the dump is resumed. */
static void resume(struct dump *dump)
{
    dump->off = false;
    if (dump->now_while_off_ps != dump->now_ps) {
        dump->levels = (struct file_levels){.unknown = dump->batcher->signals};
        dump->changed = dump->begun;
        report(dump, go_to(dump, dump->now_while_off_ps));
    }
}

static void follow_keyword(struct dump *dump, const char *word)
{
    if (vcd_word_is(word, "$dumpoff") && !dump->off) {
        dump->off = true;
        dump->now_while_off_ps = dump->now_ps;
    } else if (vcd_word_is(word, "$dumpon") && dump->off) {
        resume(dump);
    }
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

/* `size` gets 1 or 2. A longer identifier shows by what follows. */
static inline size_t place_of_identifier(const char *text, size_t *size)
{
    unsigned char second = (unsigned char)text[1];
    *size = second > ' ' && second < 128 ? 2 : 1;
    return (unsigned char)text[0] + (*size == 2 ? 256 * (size_t)second : 0);
}

static void list_scalars(struct dump *dump)
{
    GHashTableIter each;
    void *identifier = NULL;
    void *first = NULL;
    g_hash_table_iter_init(&each, dump->header->variables);
    while (g_hash_table_iter_next(&each, &identifier, &first)) {
        size_t size = 0;
        size_t place = place_of_identifier(identifier, &size);
        bool fits = size == strlen(identifier);
        signal_set signals = IS_SCALAR;
        for (const struct vcd_variable *variable = first; variable && fits;
             variable = variable->alias) {
            fits = variable->width == 1;
            signals |= fits ? dump->batcher->signal_of_channel[variable->first_channel] : 0;
        }
        dump->scalars[place] |= fits ? signals : 0;
    }
}

/* Takes times, and the 0 and 1 of single wires, straight from the buffer until something else
 * comes.
 */
static void read_plain_words(struct dump *dump)
{
    const int64_t tick_ps = dump->header->tick_fs / FS_PER_PS;
    const char *text = text_file_peek(dump->file);
    const char *fault = NULL;
    uint64_t line_ends = 0;
    while (!fault && !dump->batcher->stopped) {
        bool is_time = *text == '#';
        uint64_t ticks = 0;
        size_t size = 0;
        signal_set signals = 0;
        if (is_time) {
            size = read_decimal_digits(text + 1, &ticks);
        } else if ((*text | 1) == '1') {
            signals = dump->scalars[place_of_identifier(text + 1, &size)];
        }
        const char *end = text + 1 + size;
        end += end[0] == '\r' && end[1] == '\n';
        if (!(is_time ? size : signals) || (*end != '\n' && *end != ' ')) {
            break;
        }
        if (is_time) {
            fault = go_to(dump, (wide_ps)ticks * tick_ps);
        } else {
            signals &= ~IS_SCALAR;
            dump->levels.high =
                (dump->levels.high & ~signals) | (signals & -(signal_set)(*text & 1));
            dump->levels.unknown &= ~signals;
            dump->levels.floating &= ~signals;
            dump->changed = true;
        }
        line_ends += *end == '\n';
        text = end + 1;
    }
    text_file_consume(dump->file, text, line_ends);
    report(dump, fault);
}

static void read_word(struct dump *dump, const char *word)
{
    if (*word == '#') {
        set_time(dump, word + 1);
    } else if (is_level(*word)) {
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

void vcd_read_values(struct text_file *file, const struct vcd_header *header,
                     const struct edge_batcher *batcher, struct timeline *timeline)
{
    g_autoptr(GString) bits = g_string_new(NULL);
    g_autofree signal_set *scalars = g_new0(signal_set, SHORT_IDENTIFIERS);
    struct dump *dump = &(struct dump){file,
                                       header,
                                       batcher,
                                       timeline,
                                       {.unknown = batcher->signals},
                                       .bits = bits,
                                       .scalars = scalars};
    list_scalars(dump);
    for (const char *word = ""; word && !dump->batcher->stopped;) {
        if (!dump->off && dump->header->tick_fs % FS_PER_PS == 0) {
            read_plain_words(dump);
        }
        word = text_file_word_start(dump->file);
        if (word) {
            read_word(dump, word);
        }
    }
    if (dump->in_block && !dump->batcher->stopped) {
        text_file_fail(dump->file, "truncated inside $dumpvars; copy or save the file again");
    }
    report(dump, end_time_step(dump));
    report(dump, dump->begun ? timeline_reach(timeline, dump->now_ps) : NULL);
}
