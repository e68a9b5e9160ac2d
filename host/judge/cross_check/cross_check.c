/*
 * The stock decoders get one sample for each edge, so the cost does not depend on the sample rate.
 * They know nothing of reset or power, and the parallel one nothing of CS, so the bus is shown to
 * them as idle wherever the chip is not listening.
 */
#include "host/judge/cross_check/cross_check.h"

#include "decoders/analysis/supervisor.h"
#include "decoders/buses/parallel.h"
#include "host/base/files.h"
#include "host/base/process.h"
#include "host/judge/cross_check/cross_check_wire.h"

#include <errno.h>
#include <inttypes.h>
#include <stdio.h>
#include <sys/socket.h>
#include <unistd.h>

#define EXIT_GRACE_MS 1000

struct comparison {
    struct analysis_setup setup;
    struct analysis *analysis;
    struct second_opinion *opinion;
    int socket_fd;
    bool broken;
    GArray *ours; /* of struct transfer; this and the next hold what is not yet compared */
    GByteArray *theirs;
    signal_set levels;
    bool started;
    bool idle_seen;
    uint32_t sample_count;
    stock_sample samples[STOCK_MAX_SAMPLES];
};

static void keep_ours(void *context, const struct transfer *transfer)
{
    struct comparison *comparison = context;
    if (transfer->op != TRANSFER_START && transfer->op != TRANSFER_STOP) {
        g_array_append_val(comparison->ours, *transfer);
    }
}

static void note_difference(struct comparison *comparison, size_t index)
{
    struct second_opinion *opinion = comparison->opinion;
    char theirs[16] = "nothing";
    char ours[48] = "nothing";
    if (index < comparison->theirs->len) {
        snprintf(theirs, sizeof theirs, "%02Xh", comparison->theirs->data[index]);
    }
    if (index < comparison->ours->len) {
        const struct transfer *transfer = &g_array_index(comparison->ours, struct transfer, index);
        snprintf(ours, sizeof ours, "%02Xh at %.9f s", transfer->byte,
                 (double)transfer->at_ps / PS_PER_S);
    }
    snprintf(opinion->difference, sizeof opinion->difference,
             "after %" PRIu64 " equal bytes, sigrok's %s decoder reads %s where panelrig reads %s",
             opinion->agreed_bytes, opinion->decoder, theirs, ours);
}

static void compare(struct comparison *comparison)
{
    guint count = MIN(comparison->ours->len, comparison->theirs->len);
    for (guint i = 0; i < count; i++, comparison->opinion->agreed_bytes++) {
        if (g_array_index(comparison->ours, struct transfer, i).byte !=
            comparison->theirs->data[i]) {
            note_difference(comparison, i);
            return;
        }
    }
    if (count > 0) {
        g_array_remove_range(comparison->ours, 0, count);
        g_byte_array_remove_range(comparison->theirs, 0, count);
    }
}

static bool goes_on(const struct comparison *comparison)
{
    return !comparison->broken && !*comparison->opinion->difference;
}

static void exchange(struct comparison *comparison)
{
    int fd = comparison->socket_fd;
    uint32_t count = comparison->sample_count;
    uint32_t size = 0;
    uint8_t bytes[STOCK_MAX_SAMPLES];
    comparison->sample_count = 0;
    if (count == 0 || !goes_on(comparison)) {
        return;
    }
    comparison->broken = !socket_send(fd, &count, sizeof count) ||
                         !socket_send(fd, comparison->samples, count * sizeof(stock_sample)) ||
                         !socket_receive(fd, &size, sizeof size, STOCK_TIMEOUT_MS) ||
                         size > sizeof bytes || !socket_receive(fd, bytes, size, STOCK_TIMEOUT_MS);
    g_byte_array_append(comparison->theirs, bytes, comparison->broken ? 0 : size);
    compare(comparison);
}

static void add_sample(struct comparison *comparison, signal_set data, bool clock, bool serial_data,
                       bool deselected)
{
    comparison->samples[comparison->sample_count++] =
        GUINT16_TO_LE((data & DATA_LINES) | clock << STOCK_CLOCK_BIT |
                      serial_data << STOCK_DATA_BIT | deselected << STOCK_SELECT_BIT);
    if (comparison->sample_count == STOCK_MAX_SAMPLES) {
        exchange(comparison);
    }
}

/* The rest of a byte that began before the capture is hidden behind CS. */
static void show_spi(struct comparison *comparison, signal_set levels, bool listening)
{
    struct byte_framing *framing = &comparison->setup.framing;
    bool deselected = levels & LINE(CS) || !listening;
    bool hidden = framing->unknown || framing->clocks_to_skip > 0;
    if (deselected) {
        *framing = (struct byte_framing){0};
    } else if (hidden && levels & ~comparison->levels & LINE(SCK)) {
        framing->clocks_to_skip -= !framing->unknown;
    }
    add_sample(comparison, 0, levels & LINE(SCK), levels & LINE(MOSI), deselected || hidden);
}

static void show_edge(struct comparison *comparison, signal_set levels)
{
    enum bus bus = comparison->setup.bus;
    levels |= UNPROBED_LEVELS & ~comparison->setup.probed;
    if (!comparison->started) {
        comparison->started = true;
        comparison->levels = levels;
    }
    bool listening = chip_is_listening(levels) && chip_is_listening(comparison->levels);
    if (bus_is_spi(bus)) {
        show_spi(comparison, levels, listening);
    } else if (bus == BUS_I2C) {
        add_sample(comparison, 0, levels & LINE(SCL) || !listening,
                   levels & LINE(SDA) || !listening, false);
    } else {
        enum strobe strobe = parallel_strobe(bus, levels);
        bool active = strobe == STROBE_WRITE || strobe == STROBE_READ;
        comparison->idle_seen =
            listening ? comparison->idle_seen || strobe == STROBE_NONE : strobe == STROBE_NONE;
        add_sample(comparison, levels, !(active && listening && comparison->idle_seen), false,
                   false);
    }
    comparison->levels = levels;
}

static bool take_edges(void *context, const struct edge *edges, size_t count)
{
    struct comparison *comparison = context;
    analysis_feed(comparison->analysis, edges, count);
    for (size_t i = 0; i < count; i++) {
        show_edge(comparison, edges[i].levels);
    }
    return goes_on(comparison);
}

/*
 * The parallel decoder gives a byte only at the next strobe, so it gets one more, unless one is
 * still open. The I2C decoder gives a byte before its acknowledge, which a capture may cut off.
 */
static void finish(struct comparison *comparison)
{
    enum bus bus = comparison->setup.bus;
    if (bus == BUS_8080 || bus == BUS_6800) {
        add_sample(comparison, 0, false, false, false);
        add_sample(comparison, 0, true, false, false);
    }
    exchange(comparison);
    if (goes_on(comparison) &&
        (comparison->ours->len > 0 || comparison->theirs->len > (bus == BUS_I2C))) {
        note_difference(comparison, 0);
    }
}

static bool run_both(struct capture *capture, const struct channel_map *map,
                     struct comparison *comparison, GError **error)
{
    g_autoptr(GArray) ours = g_array_new(false, false, sizeof(struct transfer));
    g_autoptr(GByteArray) theirs = g_byte_array_new();
    comparison->ours = ours;
    comparison->theirs = theirs;
    comparison->analysis = analysis_new(&comparison->setup);
    int64_t end_ps = 0;
    bool read =
        capture_stream(capture, map, (struct edge_sink){take_edges, comparison}, &end_ps, error);
    finish(comparison);
    analysis_free(comparison->analysis);
    return read && (!comparison->broken ||
                    bench_error(error,
                                "sigrok's %s decoder stopped; check that libsigrokdecode is "
                                "installed whole, or leave out --cross-check",
                                comparison->opinion->decoder));
}

bool cross_check(struct capture *capture, const struct channel_map *map,
                 const struct module_spec *module, struct second_opinion *opinion, GError **error)
{
    static const char *const decoders[BUS_COUNT] = {[BUS_SPI] = "spi",
                                                    [BUS_8080] = "parallel",
                                                    [BUS_6800] = "parallel",
                                                    [BUS_I2C] = "i2c",
                                                    [BUS_SPI3] = "spi"};
    *opinion = (struct second_opinion){decoders[module->bus]};
    g_autofree struct comparison *comparison = g_new0(struct comparison, 1);
    comparison->opinion = opinion;
    comparison->setup = (struct analysis_setup){
        .module = module, .observer = {.on_transfer = keep_ours, .context = comparison}};
    int sockets[2];
    if (!check_complete_setup(capture, map, &comparison->setup, error)) {
        return false;
    }
    if (socketpair(AF_UNIX, SOCK_STREAM | SOCK_CLOEXEC, 0, sockets) != 0) {
        return bench_error(error, "no socket for the cross-check: %s", g_strerror(errno));
    }
    g_autofree char *program = helper_program_path("panelrig-cross-check");
    GPid pid = 0;
    bool started = process_start(
        (const char *[]){program, opinion->decoder, module->bus == BUS_SPI3 ? "9" : NULL, NULL},
        NULL, sockets[1], &pid, error);
    close(sockets[1]);
    comparison->socket_fd = sockets[0];
    bool done = started && run_both(capture, map, comparison, error);
    close(sockets[0]);
    if (started) {
        process_stop(pid, EXIT_GRACE_MS);
    }
    return done;
}
