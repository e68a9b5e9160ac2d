#include "host/base/terminal.h"
#include "host/base/text.h"
#include "host/cli/capture_input.h"
#include "host/cli/text/identity_text.h"
#include "host/judge/capture/channel_map.h"
#include "host/judge/listing.h"
#include "host/judge/transcript.h"

#include <inttypes.h>
#include <stdio.h>

struct listing {
    bool has_dc;
    bool has_ack;
    bool line_open; /* a command's name may still follow its last byte */
    uint8_t last_byte;
};

static bool carries_byte(const struct transfer *transfer)
{
    return transfer->op != TRANSFER_START && transfer->op != TRANSFER_STOP;
}

static void begin_json_line(int64_t at_ps, const char *op)
{
    printf("{\"at_s\": %" PRId64 ".%012" PRId64 ", \"op\": \"%s\", ", at_ps / PS_PER_S,
           at_ps % PS_PER_S, op);
}

/* Millions of lines of numbers and fixed words: printed directly, with nothing to escape. */
static void print_json_line(void *context, const struct transfer *transfer)
{
    struct listing *listing = context;
    listing->last_byte = transfer->byte;
    begin_json_line(transfer->at_ps, transfer_op_name(transfer->op));
    if (!carries_byte(transfer)) {
        puts("\"byte\": null, \"dc\": null, \"ack\": null}");
        return;
    }
    const char *dc = transfer->dc ? "1" : "0";
    const char *ack = transfer->ack ? "true" : "false";
    printf("\"byte\": %d, \"dc\": %s, \"ack\": %s}\n", transfer->byte,
           listing->has_dc ? dc : "null", listing->has_ack ? ack : "null");
}

static void end_line(struct listing *listing)
{
    if (listing->line_open) {
        putchar('\n');
    }
    listing->line_open = false;
}

static void print_text_line(void *context, const struct transfer *transfer)
{
    struct listing *listing = context;
    end_line(listing);
    listing->last_byte = transfer->byte;
    listing->line_open = true;
    printf("%.9f  %-7s", (double)transfer->at_ps / PS_PER_S, transfer_op_name(transfer->op));
    if (!carries_byte(transfer)) {
        return;
    }
    printf(" %02X", transfer->byte);
    if (listing->has_dc) {
        printf("  dc=%d", transfer->dc);
    }
    if (listing->has_ack) {
        printf("  %s", transfer->ack ? "ack" : "nack");
    }
}

static void print_call(void *context, const struct call *call)
{
    (void)context;
    g_autofree char *text = call_text(call);
    printf("  [%s]", text);
}

struct broken_word {
    const char *op;
    int bit_count;
    unsigned value;
};

/* One byte and a few clocks under one CS are more likely one word that is too long. */
static struct broken_word word_of(const struct listing *listing, const struct fragment *fragment)
{
    if (fragment->bytes_before != 1) {
        return (struct broken_word){"partial", fragment->bit_count, fragment->bits};
    }
    return (struct broken_word){"long", 8 + fragment->bit_count,
                                (unsigned)listing->last_byte << fragment->bit_count |
                                    fragment->bits};
}

static void print_json_fragment(void *context, const struct fragment *fragment)
{
    struct broken_word word = word_of(context, fragment);
    begin_json_line(fragment->at_ps, word.op);
    printf("\"byte\": null, \"dc\": null, \"ack\": null, \"bits\": %d, \"value\": %u}\n",
           word.bit_count, word.value);
}

static void print_text_fragment(void *context, const struct fragment *fragment)
{
    struct broken_word word = word_of(context, fragment);
    end_line(context);
    printf("%.9f  %-7s %d bit%s: ", (double)fragment->at_ps / PS_PER_S, word.op, word.bit_count,
           word.bit_count == 1 ? "" : "s");
    for (int bit = word.bit_count - 1; bit >= 0; bit--) {
        putchar('0' + (int)(word.value >> bit & 1));
    }
    puts(word.bit_count > 8 ? ", the byte above and a partial one" : "");
}

static void say_notes(const struct capture *capture, const struct notes *notes)
{
    for (size_t i = 0; i < notes->count; i++) {
        g_autofree char *text = printable_text(notes->items[i].text);
        say("%s: %s", capture->path, text);
    }
}

static int decode(struct capture_input *input, bool json, GError **error)
{
    bool nine_bits = false;
    if (!listing_find_nine_bits(input->capture, &input->map, input->bus, &nine_bits, error)) {
        return EXIT_BAD_INPUT;
    }
    signal_set probed = channel_map_signals(&input->map) | (nine_bits ? LINE(DC) : 0);
    signal_set missing = bus_needed_signals(input->bus) & ~probed & ~(input->module ? 0 : LINE(DC));
    g_auto(listing_notes_t) notes = {0};
    channel_map_remark(input->capture, &input->map, &notes.remarks);
    if (missing) {
        say_notes(input->capture, &notes.remarks);
        capture_input_advise(input, missing, error);
        return EXIT_INCONCLUSIVE;
    }
    struct listing listing = {.has_dc = input->bus == BUS_SPI3 ||
                                        probed & bus_signals(input->bus) & LINE(DC),
                              .has_ack = input->bus == BUS_I2C};
    struct analysis_setup setup = {
        .module = input->module,
        .bus = input->bus,
        .observer = {.on_transfer = json ? print_json_line : print_text_line,
                     .on_call = json ? NULL : print_call,
                     .on_fragment = json ? print_json_fragment : print_text_fragment,
                     .context = &listing}};
    bool read =
        listing_run(input->capture, &input->map, input->profile, setup, nine_bits, &notes, error);
    end_line(&listing);
    if (!read) {
        return EXIT_BAD_INPUT;
    }
    fflush(stdout);
    say_notes(input->capture, &notes.doubts);
    say_notes(input->capture, &notes.remarks);
    return notes.doubts.count > 0 ? EXIT_INCONCLUSIVE : EXIT_PASS;
}

/* Where no module is clear, the bytes are still worth seeing. */
static int decode_unknown(const struct options *options, struct capture_input *input,
                          GError **error)
{
    if (!capture_input_identify(input, options, error)) {
        return EXIT_BAD_INPUT;
    }
    int status =
        identity_best(&input->identity) ? decode(input, options->json, error) : EXIT_INCONCLUSIVE;
    if (status == EXIT_BAD_INPUT) {
        return status;
    }
    fputs(input->module ? "" : "panelrig: ", stderr);
    identity_print(&input->identity, (struct question){"decode", options, input->capture}, stderr);
    return input->module ? status : EXIT_INCONCLUSIVE;
}

static int run(const struct cli_command *command, char ***arguments, GError **error)
{
    g_auto(options_t) options = {0};
    g_auto(capture_input_t) input = {0};
    struct usage usage = {CAPTURE_OPTIONS, NULL, 1, 1};
    if (!options_parse(command, usage, arguments, &options, error)) {
        return EXIT_BAD_INPUT;
    }
    if (!options.module && !options.bus) {
        return decode_unknown(&options, &input, error);
    }
    return capture_input_open(&input, &options, error) ? decode(&input, options.json, error)
                                                       : EXIT_BAD_INPUT;
}

const struct cli_command decode_command = {
    "decode",
    30,
    "CAPTURE [--module M | --bus B]",
    "List the transfers in a capture",
    "With --module the commands are named. With only --bus, SPI is read on the rising edge,\n"
    "most significant bit first. With neither, the bus and the module are found from the\n"
    "traffic. There is no verdict; that is what 'panelrig check' gives.\n\n"
    "Example:\n  panelrig decode boot.sr --bus spi --map sck=0,mosi=1,cs=2 --json\n",
    run};
