#include "host/judge/capture/channel_names.h"

#include <glib.h>
#include <string.h>

#define ANY_BUS_SIGNALS (LINE(RES) | LINE(BUSY) | LINE(VDD_EN) | LINE(VCC_EN) | LINE(MARK))

/* Each outweighs all below it. A simulation has its own clk, rst_n and data beside the display's.
 */
#define SCORE_OWN_BUS 100000
#define SCORE_DISPLAY_PREFIX 20000
#define SCORE_ALIAS_PLACE 800
#define SCORE_OUTER_SCOPE 8
#define SCORE_DISPLAY_SCOPE 4
#define SCORE_WHOLE_NAME 2
#define SCORE_UNMARKED 1
#define MAX_ALIASES 20
#define MAX_SCOPE_DEPTH 99

/* In lower case and without punctuation, the surest first. A data line has its number behind. */
static const struct {
    enum signal signal;
    const char *aliases;
    bool borrowed;
} meanings[] = {
    {SIGNAL_D0, "db d data dat dq bus databus"},
    {SIGNAL_CS, "cs cs1 cs0 ce ss chipselect chipenable ssel sce"},
    {SIGNAL_DC, "dc a0 rs cd datacommand datacmd cmddata commanddata dnc cnd datancmd cmdndata "
                "datancommand dcsel"},
    {SIGNAL_RES, "res reset rst"},
    {SIGNAL_WR, "wr we write"},
    {SIGNAL_RD, "rd re oe read"},
    {SIGNAL_E, "e en enable"},
    {SIGNAL_RW, "rw rnw rdwr rdnwr"},
    {SIGNAL_SCK, "sck sclk scl clk clock"},
    {SIGNAL_MOSI, "mosi sdin si sdi sda din copi pico sid sdata data"},
    {SIGNAL_SDA, "sda data"},
    {SIGNAL_SCL, "scl sck sclk clk clock"},
    {SIGNAL_BUSY, "busy bsy"},
    {SIGNAL_VDD_EN, "vdden"},
    {SIGNAL_VCC_EN, "vccen"},
    {SIGNAL_MARK, "mark"},
    {SIGNAL_WR, "rw rnw", true},
    {SIGNAL_RD, "e", true},
    {SIGNAL_E, "rd", true},
    {SIGNAL_RW, "wr", true},
};

#define DISPLAY_WORDS "lcd glcd lcm oled tft epd disp display panel"
#define BUS_WORDS "spi spi0 spi1 spi2 spi3 i2c i2c0 i2c1 i2c2"
#define PORT_WORDS "i o io in out pin"
#define MAX_WORD_BYTES 32

/* The place of the word among the aliases, or -1. */
static int alias_place(const char *aliases, const char *word, size_t size)
{
    for (int place = 0; *aliases; place++) {
        size_t alias_size = 0;
        while (aliases[alias_size] > ' ') {
            alias_size++;
        }
        if (alias_size == size && g_ascii_strncasecmp(aliases, word, size) == 0) {
            return place;
        }
        aliases += alias_size + (aliases[alias_size] == ' ');
    }
    return -1;
}

struct search {
    signal_set wanted;
    bool borrowing;
    struct name_match best;
};

static void try_word(struct search *search, const char *word, size_t size, int score)
{
    for (size_t i = 0; i < COUNT_OF(meanings) && size > 0; i++) {
        bool numbered = meanings[i].signal == SIGNAL_D0;
        int bit = numbered ? word[size - 1] - '0' : 0;
        bool open = bit >= 0 && bit <= 7 && (search->borrowing || !meanings[i].borrowed);
        int place = open ? alias_place(meanings[i].aliases, word, size - numbered) : -1;
        if (place < 0) {
            continue;
        }
        struct name_match match = {meanings[i].signal + bit,
                                   score + (meanings[i].borrowed ? 0 : SCORE_OWN_BUS) +
                                       (MAX_ALIASES - place) * SCORE_ALIAS_PLACE};
        if (search->wanted & SIGNAL_BIT(match.signal) && match.score > search->best.score) {
            search->best = match;
        }
    }
}

/* Letters that mark an active-low line, as in nCS, CSB, WRX and wr_n. Signs are gone by now. */
static void try_unmarked(struct search *search, const char *word, int score)
{
    size_t size = strlen(word);
    try_word(search, word, size, score + SCORE_UNMARKED);
    if (size > 2 && strchr("nx", word[0])) {
        try_word(search, word + 1, size - 1, score);
    }
    if (size > 2 && strchr("nbxlz", word[size - 1])) {
        try_word(search, word, size - 1, score);
    }
}

/* Moves to the next run of letters and digits, and returns its size, or 0 at the end. */
static size_t next_word(const char **text, const char *end)
{
    while (*text < end && !g_ascii_isalnum(**text)) {
        ++*text;
    }
    size_t size = 0;
    while (*text + size < end && g_ascii_isalnum((*text)[size])) {
        size++;
    }
    return size;
}

static void try_phrase(struct search *search, const char *phrase, int score)
{
    const char *end = phrase + strlen(phrase);
    char word[MAX_WORD_BYTES] = "";
    size_t used = 0;
    bool of_display = false;
    for (size_t size; (size = next_word(&phrase, end)); phrase += size) {
        if (alias_place(DISPLAY_WORDS " " BUS_WORDS, phrase, size) >= 0) {
            of_display = true;
        } else if (used + size >= sizeof word) {
            return;
        } else if (alias_place(PORT_WORDS, phrase, size) < 0) {
            for (size_t i = 0; i < size; i++) {
                word[used++] = g_ascii_tolower(phrase[i]);
            }
        }
    }
    try_unmarked(search, word, score + (of_display ? SCORE_DISPLAY_PREFIX : 0));
}

/* As in "tb.u_lcd.cs". */
static int score_of_scopes(const char *scopes, const char *end)
{
    int depth = 0;
    for (const char *c = scopes; c < end; c++) {
        depth += *c == '.';
    }
    bool of_display = false;
    for (size_t size; (size = next_word(&scopes, end)); scopes += size) {
        of_display |=
            alias_place(DISPLAY_WORDS, scopes, size - g_ascii_isdigit(scopes[size - 1])) >= 0;
    }
    return (MAX_SCOPE_DEPTH - MIN(depth, MAX_SCOPE_DEPTH)) * SCORE_OUTER_SCOPE +
           (of_display ? SCORE_DISPLAY_SCOPE : 0);
}

static struct name_match best_match(const char *path, struct search search)
{
    const char *dot = strrchr(path, '.');
    const char *name = dot ? dot + 1 : path;
    int score = score_of_scopes(path, name);
    try_phrase(&search, name, score + SCORE_WHOLE_NAME);
    if (search.best.score != NO_MATCH || !strpbrk(name, "(/")) {
        return search.best;
    }
    /* A pin with two names, as in "A0/RS" or "D3 (CS)". In the second, D3 is only the probe. */
    g_auto(GStrv) parts = g_strsplit_set(name, strchr(name, '(') ? "()" : "/", -1);
    const signal_set turns[] = {search.wanted & ~DATA_LINES, search.wanted};
    for (size_t i = 0; i < COUNT_OF(turns) && search.best.score == NO_MATCH; i++) {
        search.wanted = turns[i];
        for (char **part = parts; *part; part++) {
            try_phrase(&search, *part, score);
        }
    }
    return search.best;
}

struct name_match channel_name_match(const char *name, enum bus bus, bool borrowing)
{
    return best_match(name, (struct search){bus_signals(bus) | ANY_BUS_SIGNALS, borrowing});
}

bool channel_name_is_known(const char *name)
{
    return best_match(name, (struct search){~(signal_set)0}).score != NO_MATCH;
}
