/* Tells the formats apart by what is in the file, whatever its name. */
#include "host/judge/capture/format.h"
#include "host/judge/capture/text_file.h"
#include "host/judge/capture/zip_member.h"

#include <errno.h>
#include <stdio.h>
#include <string.h>
#include <sys/stat.h>

/* A title, or a line that sigrok-cli puts first, may stand before a VCD's first keyword. */
#define WORDS_BEFORE_KEYWORD 64

static const struct capture_format *refuse(const char *path, const char *why, GError **error)
{
    error_set(error, EXIT_BAD_INPUT, "%s: %s", path, why);
    return NULL;
}

static const struct capture_format *recognise_archive(const char *path, GError **error)
{
    static const struct {
        const char *member;
        const struct capture_format *format;
        const char *refusal;
    } kinds[] = {
        {"metadata", &sigrok_format},
        {"header", &dsview_format},
        {"meta.json", &sal_format},
        {"[Content_Types].xml", NULL,
         "a spreadsheet; save it as CSV, with all digits of the times"},
        {NULL, NULL, "a ZIP file, but no capture of sigrok, DSView or Logic 2; unpack it first"}};
    zip_t *archive = zip_archive_open(path, error);
    if (!archive) {
        return NULL;
    }
    size_t i = 0;
    while (kinds[i].member && zip_name_locate(archive, kinds[i].member, 0) < 0) {
        i++;
    }
    zip_discard(archive);
    return kinds[i].format ? kinds[i].format : refuse(path, kinds[i].refusal, error);
}

static const struct capture_format *recognise_text(const char *path, GError **error)
{
    static const char *const keywords[] = {"$date",  "$version", "$timescale", "$comment",
                                           "$scope", "$var",     NULL};
    g_autoptr(text_file_t) file = text_file_open(path, error);
    if (!file) {
        return NULL;
    }
    const char *word = NULL;
    const char *start = text_file_peek(file);
    if (start[strspn(start, " \t\r\n")] == '{') {
        return &lac_format;
    }
    for (int i = 0; i < WORDS_BEFORE_KEYWORD && (word = text_file_word(file)); i++) {
        g_autofree char *lower = g_ascii_strdown(word, -1);
        if (g_strv_contains(keywords, lower)) {
            return &vcd_format;
        }
    }
    if (!text_file_ok(file, NULL) && text_file_line_number(file) <= 1) {
        return refuse(path, "in no format that panelrig reads; export the samples as VCD or CSV",
                      error);
    }
    return &csv_format;
}

static const struct capture_format *capture_recognise(const char *path, GError **error)
{
    struct stat status;
    char start[32] = "";
    bool exists = stat(path, &status) == 0;
    if (exists && S_ISDIR(status.st_mode)) {
        return &saleae_format;
    }
    if (exists && !S_ISREG(status.st_mode)) {
        return refuse(path, "a pipe or a device cannot be read twice; save it to a file", error);
    }
    FILE *file = fopen(path, "rbe");
    if (!file) {
        error_set(error, EXIT_BAD_INPUT, "%s: cannot be read: %s", path, g_strerror(errno));
        return NULL;
    }
    size_t size = fread(start, 1, sizeof start - 1, file);
    fclose(file);
    if (size == 0) {
        return refuse(path, "the file is empty; save the capture again", error);
    }
    const char *advice = foreign_format_advice(NULL, start, size);
    if (advice) {
        return refuse(path, advice, error);
    }
    bool zipped = g_str_has_prefix(start, "PK") && start[2] < ' ';
    return zipped ? recognise_archive(path, error) : recognise_text(path, error);
}

/* The words of "cs=!3,dc=A0": each may be a channel's name. */
static GStrv names_in(char *const *choices)
{
    g_autofree char *joined = choices ? g_strjoinv(",", (char **)choices) : NULL;
    return joined ? g_regex_split_simple("(?:^|,)[^=,]*=[ !]*| *$", joined, G_REGEX_RAW, 0) : NULL;
}

static struct capture *open_by_content(const char *path, uint64_t samplerate_hz,
                                       char *const *choices, GError **error)
{
    const struct capture_format *format = capture_recognise(path, error);
    if (!format) {
        return NULL;
    }
    g_autoptr(capture_t) capture = g_new0(struct capture, 1);
    capture->path = g_strdup(path);
    capture->format = format;
    capture->wanted_names = names_in(choices);
    return format->open(capture, samplerate_hz, error) ? g_steal_pointer(&capture) : NULL;
}

struct capture *capture_open_for(const char *path, uint64_t samplerate_hz, char *const *choices,
                                 GError **error)
{
    struct capture *capture = open_by_content(path, samplerate_hz, choices, error);
    const char *advice = capture || !g_file_test(path, G_FILE_TEST_IS_REGULAR)
                             ? NULL
                             : foreign_format_advice(path, "", 0);
    if (advice) {
        g_clear_error(error);
        refuse(path, advice, error);
    }
    return capture;
}

struct capture *capture_open(const char *path, uint64_t samplerate_hz, GError **error)
{
    return capture_open_for(path, samplerate_hz, NULL, error);
}
