#include "host/bench/live/live_bench.h"

#include <unistd.h>

#include "host/base/process.h"
#include "host/bench/live/bench_lock.h"

#define SEARCH_EVERY_MS 100

struct live_bench *live_bench_new(const char *path, uint64_t rate_hz, GError **error)
{
    struct bench_file *file = bench_file_load(path, error);
    if (!file) {
        return NULL;
    }
    file->analyzer.rate_hz = rate_hz ? rate_hz : file->analyzer.rate_hz;
    struct live_bench *bench = g_new0(struct live_bench, 1);
    bench->file = file;
    bench->lock = -1;
    return bench;
}

void live_bench_free(struct live_bench *bench)
{
    if (!bench) {
        return;
    }
    live_bench_disconnect(bench);
    if (bench->lock >= 0) {
        close(bench->lock);
    }
    bench_file_free(bench->file);
    g_free(bench->port_path);
    g_free(bench->analyzer_name);
    g_free(bench);
}

/* A port that has just appeared gets its permissions from udev a moment later. */
static void await_pico(const struct bench_file *file)
{
    for (int waited_ms = 0; waited_ms < file->timeout_ms && !interrupt_requested();
         waited_ms += SEARCH_EVERY_MS) {
        g_autofree char *path = serial_port_find(file->pico_port, file->pico_serial, NULL);
        if (path && access(path, R_OK | W_OK) == 0) {
            return;
        }
        g_usleep(SEARCH_EVERY_MS * 1000);
    }
}

bool live_bench_claim_pico(struct live_bench *bench, GError **error)
{
    if (bench->lock >= 0) {
        await_pico(bench->file);
    }
    g_free(bench->port_path);
    bench->port_path = serial_port_find(bench->file->pico_port, bench->file->pico_serial, error);
    if (bench->port_path && bench->lock < 0) {
        bench->lock = bench_lock_take(bench->port_path, error);
    }
    return bench->port_path && bench->lock >= 0;
}

bool live_bench_connect(struct live_bench *bench, struct link *link, GError **error)
{
    if (!live_bench_claim_pico(bench, error)) {
        return false;
    }
    bench->serial = serial_port_open(bench->port_path, error);
    *link = (struct link){.port = serial_port_stream(bench->serial),
                          .sequence = g_random_int(),
                          .reply_timeout_ms = bench->file->timeout_ms};
    bench->link = link;
    return bench->serial;
}

void live_bench_disconnect(struct live_bench *bench)
{
    g_clear_pointer(&bench->serial, serial_port_close);
    g_clear_pointer(&bench->analyzer, analyzer_close);
}

/* The firmware switches the module off when the host is silent, and an analyzer may take longer. */
static bool keep_module_on(void *context)
{
    struct live_bench *bench = context;
    struct firmware_facts facts;
    return bench->serial && link_hello(bench->link, &facts, NULL);
}

bool live_bench_open_analyzer(struct live_bench *bench, GError **error)
{
    if (bench->analyzer) {
        return true;
    }
    const struct analyzer_entry *entry = &bench->file->analyzer;
    g_autoptr(analyzer_t) analyzer = analyzer_open(bench->file, error);
    if (!analyzer || !offer_check(analyzer_offer(analyzer), bench->file, &bench->wiring, error)) {
        return false;
    }
    if (!bench->analyzer_name) {
        bench->analyzer_name = g_strdup_printf(
            "%s (%s), %s, skew %s", json_text(analyzer_offer(analyzer), "name"), entry->driver,
            rate_text((double)entry->rate_hz).text, duration_text(entry->skew_ps).text);
    }
    analyzer_set_heartbeat(analyzer, keep_module_on, bench);
    bench->analyzer = g_steal_pointer(&analyzer);
    return true;
}
