#include "host/base/terminal.h"

#include <stdio.h>
#include <unistd.h>

#include "host/base/error.h"

#define BAR_WIDTH 20
#define PROGRESS_TEXT_WIDTH 46 /* with the bar, under 80 columns */

static bool bar_shown;

static bool is_capable_terminal(int fd)
{
    return isatty(fd) && g_strcmp0(g_getenv("TERM"), "dumb") != 0;
}

struct styled_text coloured(const char *text, enum colour colour, int width)
{
    struct styled_text result;
    if (colour != PLAIN && is_capable_terminal(STDOUT_FILENO) && !g_getenv("NO_COLOR")) {
        g_snprintf(result.text, sizeof result.text, "\033[1;%dm%-*s\033[0m", colour, width, text);
    } else {
        g_snprintf(result.text, sizeof result.text, "%-*s", width, text);
    }
    return result;
}

struct styled_text verdict_text(enum verdict verdict, int width)
{
    static const enum colour colours[VERDICT_COUNT] = {[VERDICT_PASS] = GREEN,
                                                       [VERDICT_INCONCLUSIVE] = YELLOW,
                                                       [VERDICT_FAIL] = RED,
                                                       [VERDICT_BENCH_ERROR] = MAGENTA};
    return coloured(verdict_name(verdict), colours[verdict] ? colours[verdict] : PLAIN, width);
}

void progress_show(size_t done, size_t total, const char *text)
{
    if (!is_capable_terminal(STDERR_FILENO)) {
        fprintf(stderr, "[%zu/%zu] %s\n", done, total, text);
        return;
    }
    g_autofree char *filled = g_strnfill(BAR_WIDTH * done / MAX(total, 1), '#');
    fprintf(stderr, "\r\033[K[%-*s] %zu/%zu %.*s", BAR_WIDTH, filled, done, total,
            PROGRESS_TEXT_WIDTH, text);
    bar_shown = true;
}

void progress_clear(void)
{
    if (bar_shown) {
        fputs("\r\033[K", stderr);
    }
    bar_shown = false;
}

void say(const char *format, ...)
{
    FORMAT_ARGUMENTS(message, format);
    progress_clear();
    fprintf(stderr, "panelrig: %s\n", message);
}
