#include "host/jobs/lot/keyboard.h"

#include <stdio.h>
#include <string.h>
#include <termios.h>
#include <unistd.h>

#include "host/base/process.h"
#include "host/base/terminal.h"
#include "host/jobs/lot/names.h"

#define KEEP_ON_EVERY_MS (LINK_SILENCE_MS / 5)
#define END_OF_INPUT '\004'

/* Keys come faster than this only from a scanner, whose letters must not answer a check. */
#define SCANNER_PACE_MS 30

/* What was typed before the question was not meant for it. */
static void put_question(const char *question)
{
    progress_clear();
    tcflush(STDIN_FILENO, TCIFLUSH);
    printf("%s ", question);
    fflush(stdout);
}

static bool read_byte(char *byte, struct bench *bench)
{
    enum wait_outcome outcome = WAIT_TIMED_OUT;
    while ((outcome = wait_readable(STDIN_FILENO, KEEP_ON_EVERY_MS)) == WAIT_TIMED_OUT) {
        if (bench) {
            bench_keep_on(bench, NULL); /* whoever shows the pattern finds that out afterwards */
        }
    }
    return outcome == WAIT_READY && read(STDIN_FILENO, byte, 1) == 1 && *byte != END_OF_INPUT;
}

static bool drop_burst(void)
{
    bool dropped = false;
    char byte = 0;
    while (wait_readable(STDIN_FILENO, SCANNER_PACE_MS) == WAIT_READY &&
           read(STDIN_FILENO, &byte, 1) == 1) {
        dropped = true;
    }
    return dropped;
}

static char read_key(const char *keys, struct bench *bench)
{
    for (char byte = 0; read_byte(&byte, bench);) {
        if (!drop_burst() && byte && strchr(keys, g_ascii_tolower(byte))) {
            return g_ascii_tolower(byte);
        }
        if (bench) {
            bench_keep_on(bench, NULL);
        }
    }
    return NO_KEY;
}

char ask_key(const char *question, const char *keys, struct bench *bench)
{
    struct termios usual = {0};
    tcgetattr(STDIN_FILENO, &usual);
    struct termios single_keys = usual;
    single_keys.c_lflag &= ~(tcflag_t)(ICANON | ECHO);
    single_keys.c_cc[VMIN] = 1;
    single_keys.c_cc[VTIME] = 0;
    tcsetattr(STDIN_FILENO, TCSANOW, &single_keys);
    put_question(question);
    char key = read_key(keys, bench);
    tcsetattr(STDIN_FILENO, TCSANOW, &usual);
    printf("%c\n", g_ascii_isgraph(key) ? key : ' ');
    return key;
}

char *ask_line(const char *question, struct bench *bench)
{
    g_autoptr(GString) line = g_string_new(NULL);
    put_question(question);
    for (char byte = 0; read_byte(&byte, bench);) {
        if (byte == '\n') {
            return name_trimmed(line->str);
        }
        g_string_append_c(line, byte);
    }
    putchar('\n');
    return NULL;
}
