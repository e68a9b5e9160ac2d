#include "host/base/terminal.h"
#include "host/cli/capture_input.h"
#include "host/judge/check.h"
#include "host/judge/transcript.h"

#include <inttypes.h>
#include <stdio.h>

struct listing {
    bool has_dc;
    bool has_ack;
    bool line_open; /* a command's name may still follow its last byte */
    uint64_t count;
};

static bool carries_byte(const struct transfer *transfer)
{
    return transfer->op != TRANSFER_START && transfer->op != TRANSFER_STOP;
}

/* Millions of lines of numbers and fixed words: printed directly, with nothing to escape. */
static void print_json_line(void *context, const struct transfer *transfer)
{
    struct listing *listing = context;
    listing->count++;
    printf("{\"at_s\": %" PRId64 ".%012" PRId64 ", \"op\": \"%s\", ", transfer->at_ps / PS_PER_S,
           transfer->at_ps % PS_PER_S, transfer_op_name(transfer->op));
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
    listing->count++;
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

static int report_doubts(const struct capture *capture, const struct result *result, uint64_t count)
{
    const char *doubt = capture->lost_levels ? capture->lost_levels : capture->lost_end;
    if (!doubt && result && !result->decoded) {
        doubt = result->reasons.items[result->undecoded_reason].text;
    }
    if (!doubt && count == 0) {
        doubt = "no transfers: the bus is idle, or nothing shows where its bytes begin";
    }
    if (doubt) {
        say("%s: %s", capture->path, doubt);
    }
    return doubt ? EXIT_INCONCLUSIVE : EXIT_PASS;
}

static int decode(struct capture_input *input, bool json, GError **error)
{
    signal_set probed = channel_map_signals(&input->map);
    signal_set missing = bus_needed_signals(input->bus) & ~probed & ~(input->module ? 0 : LINE(DC));
    if (missing) {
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
                     .context = &listing}};
    g_autoptr(result_t) result = NULL;
    bool whole = check_capture(input->capture, &input->map, setup, &result, error);
    end_line(&listing);
    return whole ? report_doubts(input->capture, result, listing.count) : EXIT_BAD_INPUT;
}

static int run(const struct cli_command *command, char ***arguments, GError **error)
{
    g_auto(options_t) options = {0};
    g_auto(capture_input_t) input = {0};
    struct usage usage = {CAPTURE_OPTIONS, NULL, 1, 1};
    bool ready = options_parse(command, usage, arguments, &options, error) &&
                 (options.module || options.bus ||
                  input_error(error, "say what to decode, with --module or --bus")) &&
                 capture_input_open(&input, &options, error);
    return ready ? decode(&input, options.json, error) : EXIT_BAD_INPUT;
}

const struct cli_command decode_command = {
    "decode",
    30,
    "CAPTURE (--module M | --bus B)",
    "List the transfers in a capture",
    "With --module the commands are named. With only --bus, SPI is read on the rising edge,\n"
    "most significant bit first. There is no verdict; that is what 'panelrig check' gives.\n\n"
    "Example:\n  panelrig decode boot.sr --bus spi --map sck=0,mosi=1,cs=2 --json\n",
    run};
