/* Draws each pin on a row of its own, from the Pico on the left to the part on the right. So no
 * wires cross. */
#include "tests/support/scratch.h"
#include "tests/wiring/drawing.h"

#define INK "#1b1f24"
#define FAINT "#57606a"
#define PROBE "#116329"
#define DANGER "#b3261e"
#define PICO_FILL "#ddf4ff"
#define PART_FILL "#f0f2f4"
#define NET_FILL "#fff3c4"

enum {
    WIDTH = 1040,
    MARGIN = 16,
    ROW = 26,
    HEAD = 92,
    TAG_HEIGHT = 20,
    PICO_RIGHT = 156,
    VIA_LEFT = 226,
    VIA_RIGHT = 346,
    NET_RIGHT = 366,
    NET_WIDTH = 120,
    PART_CENTRE = 440,
    FORK = 530,
    PROBE_X = 574,
    BLOCK_LEFT = 620,
    NOTE_LEFT = 790
};

static void text_at(GString *svg, int x, int y, const char *anchor, const char *colour,
                    const char *text)
{
    g_autofree char *element = g_markup_printf_escaped(
        "<text x=\"%d\" y=\"%d\" text-anchor=\"%s\" fill=\"%s\">%s</text>\n", x, y, anchor, colour,
        text);
    g_string_append(svg, element);
}

static void box(GString *svg, int x, int y, int width, int height, const char *fill)
{
    g_string_append_printf(
        svg,
        "<rect x=\"%d\" y=\"%d\" width=\"%d\" height=\"%d\" fill=\"%s\" stroke=\"" INK "\"/>\n", x,
        y, width, height, fill);
}

static void line(GString *svg, const char *path)
{
    g_string_append_printf(svg, "<path d=\"%s\" fill=\"none\" stroke=\"" INK "\"/>\n", path);
}

static void dot(GString *svg, int x, int y, int radius, const char *colour)
{
    g_string_append_printf(svg, "<circle cx=\"%d\" cy=\"%d\" r=\"%d\" fill=\"%s\"/>\n", x, y,
                           radius, colour);
}

static void tag(GString *svg, int left, int right, int y, const char *fill, const char *text)
{
    box(svg, left, y - TAG_HEIGHT / 2, right - left, TAG_HEIGHT, fill);
    text_at(svg, (left + right) / 2, y + 4, "middle", INK, text);
}

static void net_tag(GString *svg, int y, const char *net)
{
    tag(svg, NET_RIGHT - NET_WIDTH, NET_RIGHT, y, NET_FILL, net);
}

/* A wire along a row, with a resistor, a capacitor or neither in it. */
static void run(GString *svg, int left, int right, int y, const char *resistor,
                const char *capacitor)
{
    if (capacitor) {
        line(svg, text_of("M%d %dH%dm0 -8v16m6 0v-16m0 8H%d", left, y, NET_RIGHT + 24, right));
        text_at(svg, NET_RIGHT + 38, y - 4, "start", INK, capacitor);
        return;
    }
    line(svg, text_of("M%d %dH%d", left, y, right));
    if (resistor) {
        box(svg, PART_CENTRE - 46, y - 8, 92, 16, "#fff");
        text_at(svg, PART_CENTRE, y + 4, "middle", INK, resistor);
    }
}

static void draw_far_end(GString *svg, const struct wire *wire, int y)
{
    if (wire->signal) {
        run(svg, PICO_RIGHT, BLOCK_LEFT, y, wire->resistor, NULL);
        tag(svg, MARGIN, PICO_RIGHT, y, PICO_FILL,
            text_of("Pico pin %d, GP%d", header_pin(wire->gpio), wire->gpio));
        text_at(svg, PICO_RIGHT + 8, y - 4, "start", FAINT, wire->signal);
    } else if (wire->net) {
        run(svg, NET_RIGHT, BLOCK_LEFT, y, wire->resistor, wire->capacitor);
        net_tag(svg, y, wire->net);
    } else if (wire->flying) {
        line(svg,
             text_of("M%d %dH%dv10m-8 0h16m0 6h-16m8 0v10H%d", BLOCK_LEFT, y, FORK, BLOCK_LEFT));
        text_at(svg, FORK - 14, y + 17, "end", INK, wire->flying);
    } else {
        line(svg, text_of("M%d %dh-20m-4 -4l8 8m0 -8l-8 8", BLOCK_LEFT, y));
    }
}

static int rows_of(const struct wire *wire)
{
    return wire->pull || wire->bypass ? 2 : 1;
}

static void draw_wire(GString *svg, const struct wire *wire, bool is_joined_above, int y)
{
    if (!is_joined_above) {
        draw_far_end(svg, wire, y);
    }
    if (wire->via) {
        tag(svg, VIA_LEFT, VIA_RIGHT, y, PART_FILL, wire->via);
    }
    if (rows_of(wire) > 1) {
        line(svg, text_of("M%d %dv%d", FORK, y, ROW));
        dot(svg, FORK, y, 3, INK);
        run(svg, NET_RIGHT, FORK, y + ROW, wire->pull, wire->bypass);
        net_tag(svg, y + ROW, wire->branch_net);
    }
    if (wire->channel) {
        dot(svg, PROBE_X, y, 4, PROBE);
        text_at(svg, PROBE_X, y - 7, "middle", PROBE, text_of("ch %s", wire->channel));
    }
    const char *colour = wire->dangerous ? DANGER : INK;
    if (wire->number) {
        text_at(svg, BLOCK_LEFT + 24, y + 4, "end", colour, wire->number);
    }
    text_at(svg, BLOCK_LEFT + (wire->number ? 36 : 10), y + 4, "start", colour, wire->name);
    if (wire->note) {
        text_at(svg, NOTE_LEFT, y + 4, "start", wire->dangerous ? DANGER : FAINT, wire->note);
    }
}

/* Returns where the next may begin. */
static int draw_block(GString *svg, const struct block *block, int top)
{
    int rows = 1;
    FOR_EACH_WIRE(wire, block)
    {
        rows += rows_of(wire);
    }
    box(svg, BLOCK_LEFT, top, WIDTH - MARGIN - BLOCK_LEFT, rows * ROW, PART_FILL);
    g_string_append(svg, "<g font-weight=\"bold\">\n");
    text_at(svg, BLOCK_LEFT + 10, top + 18, "start", INK, block->title);
    g_string_append(svg, "</g>\n");
    int y = top + ROW + ROW / 2;
    bool is_joined_above = false;
    FOR_EACH_WIRE(wire, block)
    {
        draw_wire(svg, wire, is_joined_above, y);
        is_joined_above = wire->flying;
        y += rows_of(wire) * ROW;
    }
    return top + rows * ROW + MARGIN;
}

const char *drawing_svg(const struct drawing *drawing)
{
    g_autoptr(GString) svg = g_string_new("<g font-size=\"18\" font-weight=\"bold\">\n");
    text_at(svg, MARGIN, 28, "start", INK, drawing->title);
    g_string_append(svg, "</g>\n");
    text_at(
        svg, MARGIN, 52, "start", FAINT,
        "Yellow tags of one name are joined. A green dot is a probe of the analyzer. A cross is "
        "a pin that stays open.");
    text_at(svg, MARGIN, 72, "start", DANGER,
            "Keep red pins off the Pico and the analyzer. No bench has been built from this "
            "diagram yet.");
    int height = HEAD;
    for (size_t i = 0; i < drawing->blocks->len; i++) {
        height = draw_block(svg, block_at(drawing, i), height);
    }
    return text_of(
        "<!-- Drawn by scripts/draw-wiring from %s.yaml and the firmware's pin map. -->\n"
        "<svg xmlns=\"http://www.w3.org/2000/svg\" width=\"%d\" height=\"%d\" "
        "viewBox=\"0 0 %d %d\" font-family=\"sans-serif\" font-size=\"13\">\n"
        "<rect width=\"100%%\" height=\"100%%\" fill=\"#fff\"/>\n%s</svg>\n",
        drawing->name, WIDTH, height, WIDTH, height, svg->str);
}
