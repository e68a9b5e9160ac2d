#include "host/cli/text/glass_text.h"

#include <glib.h>
#include <string.h>
#include <sys/ioctl.h>
#include <unistd.h>

#define USUAL_COLUMNS 80
#define FRAME_COLUMNS 2
#define TRUE_COLOUR (1 << 24)
#define UNWRITTEN_GREY 48
#define FIRST_BRAILLE 0x2800

/* A way to show a block of dots as one character. */
struct pen {
    int across;
    int down;
    void (*draw)(const struct dot *dots, struct glass_style style, FILE *out); /* row by row */
};

struct glass_style glass_style_of_terminal(void)
{
    static const char *const variables[] = {"LC_ALL", "LC_CTYPE", "LANG"};
    const char *locale = "";
    for (size_t i = 0; i < COUNT_OF(variables) && !*locale; i++) {
        locale = g_getenv(variables[i]) ? g_getenv(variables[i]) : "";
    }
    struct winsize size = {0};
    ioctl(STDOUT_FILENO, TIOCGWINSZ, &size);
    const char *depth = g_getenv("COLORTERM");
    bool deep = g_strcmp0(depth, "truecolor") == 0 || g_strcmp0(depth, "24bit") == 0;
    return (struct glass_style){size.ws_col > FRAME_COLUMNS ? size.ws_col : USUAL_COLUMNS,
                                !*locale || strcasestr(locale, "utf"),
                                g_getenv("NO_COLOR") ? 0
                                : deep               ? TRUE_COLOUR
                                                     : 256};
}

static int brightness(struct dot dot)
{
    return MAX(dot.red, MAX(dot.green, dot.blue));
}

static bool is_lit(struct dot dot)
{
    return brightness(dot) > UINT8_MAX / 3;
}

static void set_colour(int code, struct dot dot, struct glass_style style, FILE *out)
{
    if (style.colours == TRUE_COLOUR) {
        fprintf(out, "\033[%d;2;%d;%d;%dm", code, dot.red, dot.green, dot.blue);
        return;
    }
    /* The cube of 6 x 6 x 6 colours, whose levels are 0, 95, 135 and so on. */
    const int levels[] = {dot.red, dot.green, dot.blue};
    int place = 0;
    for (size_t i = 0; i < COUNT_OF(levels); i++) {
        place = 6 * place + (levels[i] < 48 ? 0 : MAX((levels[i] - 35) / 40, 1));
    }
    fprintf(out, "\033[%d;5;%dm", code, dot.alpha ? 16 + place : 236);
}

static void draw_in_colour(const struct dot *dots, struct glass_style style, FILE *out)
{
    set_colour(38, dots[0], style, out);
    set_colour(48, dots[1], style, out);
    fputs("▀", out);
}

static void draw_in_blocks(const struct dot *dots, struct glass_style style, FILE *out)
{
    static const char *const blocks[] = {" ", "▀", "▄", "█"};
    static const char *const letters[] = {" ", "\"", "o", "#"};
    const char *unwritten = style.unicode ? "·" : ".";
    int lit = is_lit(dots[0]) | is_lit(dots[1]) << 1;
    fputs(!dots[0].alpha && !dots[1].alpha ? unwritten : (style.unicode ? blocks : letters)[lit],
          out);
}

static void draw_in_braille(const struct dot *dots, struct glass_style style, FILE *out)
{
    (void)style;
    static const int bits[] = {0, 3, 1, 4, 2, 5, 6, 7};
    gunichar character = FIRST_BRAILLE;
    for (size_t i = 0; i < COUNT_OF(bits); i++) {
        character |= (gunichar)is_lit(dots[i]) << bits[i];
    }
    char text[8] = "";
    g_unichar_to_utf8(character, text);
    fputs(text, out);
}

/* The mean of a square of dots. */
static struct dot dot_at(const struct picture *picture, int left, int top, int scale)
{
    int sums[3] = {0};
    int count = 0;
    for (int y = top; y < MIN(top + scale, picture->height); y++) {
        for (int x = left; x < MIN(left + scale, picture->width); x++) {
            struct dot dot = picture_get(picture, x, y);
            sums[0] += dot.red;
            sums[1] += dot.green;
            sums[2] += dot.blue;
            count += dot.alpha > 0;
        }
    }
    return count == 0 ? (struct dot){UNWRITTEN_GREY, UNWRITTEN_GREY, UNWRITTEN_GREY, 0}
                      : (struct dot){(uint8_t)(sums[0] / count), (uint8_t)(sums[1] / count),
                                     (uint8_t)(sums[2] / count), UINT8_MAX};
}

static int parts(int whole, int part)
{
    return (whole + part - 1) / part;
}

/* Returns no pen for a picture without a known dot. */
static struct pen pen_for(const struct picture *picture, struct glass_style style)
{
    bool known = false;
    bool shaded = false;
    for (int i = 0; i < picture->width * picture->height; i++) {
        struct dot dot = picture->dots[i];
        known |= dot.alpha > 0;
        shaded |= dot.red != dot.green || dot.red != dot.blue || dot.red % UINT8_MAX != 0;
    }
    if (!known) {
        return (struct pen){0};
    }
    if (shaded && style.colours && style.unicode) {
        return (struct pen){1, 2, draw_in_colour};
    }
    bool fits = picture->width + FRAME_COLUMNS <= style.columns;
    return fits || !style.unicode ? (struct pen){1, 2, draw_in_blocks}
                                  : (struct pen){2, 4, draw_in_braille};
}

static void print_edge(const char *left, const char *right, int columns, struct glass_style style,
                       FILE *out)
{
    fputs(style.unicode ? left : "+", out);
    for (int i = 0; i < columns; i++) {
        fputs(style.unicode ? "─" : "-", out);
    }
    fprintf(out, "%s\n", style.unicode ? right : "+");
}

void glass_print(const struct picture *picture, FILE *out, struct glass_style style)
{
    struct pen pen = pen_for(picture, style);
    if (!pen.draw) {
        return;
    }
    const char *side = style.unicode ? "│" : "|";
    int scale = parts(picture->width, pen.across * (style.columns - FRAME_COLUMNS));
    int columns = parts(picture->width, pen.across * scale);
    print_edge("┌", "┐", columns, style, out);
    for (int top = 0; top < picture->height; top += pen.down * scale) {
        fputs(side, out);
        for (int left = 0; left < picture->width; left += pen.across * scale) {
            struct dot dots[8] = {0};
            for (int i = 0; i < pen.across * pen.down; i++) {
                dots[i] = dot_at(picture, left + i % pen.across * scale,
                                 top + i / pen.across * scale, scale);
            }
            pen.draw(dots, style, out);
        }
        fprintf(out, "%s%s\n", pen.draw == draw_in_colour ? "\033[0m" : "", side);
    }
    print_edge("└", "┘", columns, style, out);
    if (scale > 1) {
        fprintf(out,
                "Shown at 1/%d of its size; a wider terminal, --picture or --report shows all.\n",
                scale);
    }
}
