/* Commands are lines of text. A setting with a value is answered "ok", and one without by its
 * value. */
#include "host/bench/served/beaglelogic.h"

#include <arpa/inet.h>
#include <errno.h>
#include <inttypes.h>
#include <netinet/tcp.h>
#include <string.h>
#include <unistd.h>

#include "host/base/process.h"
#include "host/bench/served/bench_faults.h"
#include "host/bench/served/loopback.h"
#include "host/judge/capture/capture.h"

#define FIRST_RATE_HZ 100000000
#define TOP_RATE_HZ 500000000
#define SMALL_MEMORY_BYTES 4096
#define PACKET_BYTES 65536
#define SAMPLES_LOST 1000
#define LOSS_AFTER_PS (300 * PS_PER_US)
#define SEND_TIMEOUT_S 60
#define LONGEST_LINE 256

struct beaglelogic {
    unsigned faults;
    double clock_ppm;
    int listener;
    int client;
    GString *line;
    uint64_t rate_hz;
    size_t unit_size;

    bool sampling;
    bool spoilt;
    int64_t start_ps;
    int64_t marked_from_ps; /* INT64_MAX while the marker is low */
    uint64_t sample_count;
    uint16_t levels;
    size_t packet_size;
    uint8_t packet[PACKET_BYTES];
};

struct beaglelogic *beaglelogic_listen(unsigned faults, double clock_ppm, GError **error)
{
    int listener = loopback_listen(error);
    if (listener < 0) {
        return NULL;
    }
    struct beaglelogic *analyzer = g_new0(struct beaglelogic, 1);
    analyzer->faults = faults;
    analyzer->clock_ppm = clock_ppm;
    analyzer->listener = listener;
    analyzer->client = -1;
    analyzer->marked_from_ps = INT64_MAX;
    analyzer->line = g_string_new(NULL);
    analyzer->rate_hz = FIRST_RATE_HZ;
    analyzer->unit_size = 2;
    return analyzer;
}

static void hang_up(struct beaglelogic *analyzer)
{
    if (analyzer->client >= 0) {
        close(analyzer->client);
    }
    analyzer->client = -1;
    analyzer->sampling = false;
    g_string_truncate(analyzer->line, 0);
}

void beaglelogic_free(struct beaglelogic *analyzer)
{
    if (analyzer) {
        hang_up(analyzer);
        close(analyzer->listener);
        g_string_free(analyzer->line, true);
        g_free(analyzer);
    }
}

int beaglelogic_port(const struct beaglelogic *analyzer)
{
    return loopback_port(analyzer->listener);
}

int beaglelogic_fd(const struct beaglelogic *analyzer)
{
    return analyzer->client >= 0 ? analyzer->client : analyzer->listener;
}

uint64_t beaglelogic_sampling_rate_hz(const struct beaglelogic *analyzer)
{
    return analyzer->sampling ? analyzer->rate_hz : 0;
}

static void accept_client(struct beaglelogic *analyzer)
{
    const int on = 1;
    const struct timeval patience = {.tv_sec = SEND_TIMEOUT_S};
    analyzer->client = accept4(analyzer->listener, NULL, NULL, SOCK_CLOEXEC);
    if (analyzer->client >= 0) {
        setsockopt(analyzer->client, IPPROTO_TCP, TCP_NODELAY, &on, sizeof on);
        setsockopt(analyzer->client, SOL_SOCKET, SO_SNDTIMEO, &patience, sizeof patience);
    }
}

static char *answer_query(const struct beaglelogic *analyzer, const char *name)
{
    if (strcmp(name, "version") == 0) {
        return g_strdup("BeagleLogic, emulated by panelrig\n");
    }
    const struct {
        const char *name;
        uint64_t value;
    } values[] = {
        {"samplerate", analyzer->rate_hz},
        {"sampleunit", analyzer->unit_size == 1},
        {"memalloc", analyzer->faults & FAULT_SMALL_MEMORY ? SMALL_MEMORY_BYTES : INT32_MAX},
        {"bufunitsize", PACKET_BYTES},
    };
    uint64_t value = 0;
    for (size_t i = 0; i < COUNT_OF(values); i++) {
        value = strcmp(name, values[i].name) == 0 ? values[i].value : value;
    }
    return g_strdup_printf("%" PRIu64 "\n", value);
}

static char *answer_setting(struct beaglelogic *analyzer, const char *name, uint64_t value)
{
    if (strcmp(name, "samplerate") == 0) {
        analyzer->rate_hz = CLAMP(value, 1, TOP_RATE_HZ);
    } else if (strcmp(name, "sampleunit") == 0) {
        analyzer->unit_size = value ? 1 : 2;
    }
    return g_strdup("ok\n");
}

static void obey(struct beaglelogic *analyzer, char *line, int64_t now_ps)
{
    if (strcmp(line, "get") == 0 || strcmp(line, "close") == 0) {
        analyzer->sampling = *line == 'g' && !(analyzer->faults & FAULT_ANALYZER_STALLS);
        analyzer->start_ps = now_ps;
        analyzer->sample_count = analyzer->packet_size = 0;
        analyzer->spoilt = false;
        return;
    }
    char *value = strchr(line, ' ');
    if (value) {
        *value++ = '\0';
    }
    g_autofree char *answer =
        value ? answer_setting(analyzer, line, g_ascii_strtoull(value, NULL, 10))
              : answer_query(analyzer, line);
    socket_send(analyzer->client, answer, strlen(answer));
}

bool beaglelogic_serve(struct beaglelogic *analyzer, int64_t now_ps)
{
    if (analyzer->client < 0) {
        accept_client(analyzer);
        return false;
    }
    bool was_sampling = analyzer->sampling;
    char letter = 0;
    ssize_t count = 0;
    while ((count = recv(analyzer->client, &letter, 1, MSG_DONTWAIT)) == 1) {
        if (letter == '\n') {
            obey(analyzer, analyzer->line->str, now_ps);
            g_string_truncate(analyzer->line, 0);
        } else if (analyzer->line->len < LONGEST_LINE) {
            g_string_append_c(analyzer->line, letter);
        }
    }
    if (count == 0 || errno != EAGAIN) {
        hang_up(analyzer);
    }
    return analyzer->sampling && !was_sampling;
}

static void send_packet(struct beaglelogic *analyzer)
{
    if (!socket_send(analyzer->client, analyzer->packet, analyzer->packet_size)) {
        hang_up(analyzer);
    }
    analyzer->packet_size = 0;
}

static void fill_until(struct beaglelogic *analyzer, int64_t until_ps)
{
    int64_t time_ps = MAX(until_ps - analyzer->start_ps, 0);
    time_ps += (int64_t)((double)time_ps * analyzer->clock_ppm / 1e6);
    uint64_t end = first_sample_from(time_ps, analyzer->rate_hz);
    const uint16_t sample = GUINT16_TO_LE(analyzer->levels);
    while (analyzer->sampling && analyzer->sample_count < end) {
        size_t size = (size_t)MIN((end - analyzer->sample_count) * analyzer->unit_size,
                                  PACKET_BYTES - analyzer->packet_size);
        uint8_t *start = analyzer->packet + analyzer->packet_size;
        memcpy(start, &sample, analyzer->unit_size);
        for (size_t done = analyzer->unit_size; done < size; done *= 2) {
            memcpy(start + done, start, MIN(done, size - done));
        }
        analyzer->sample_count += size / analyzer->unit_size;
        analyzer->packet_size += size;
        if (analyzer->packet_size == PACKET_BYTES) {
            send_packet(analyzer);
        }
    }
}

void beaglelogic_sample(struct beaglelogic *analyzer, int64_t at_ps, uint16_t levels, bool marked)
{
    if (analyzer->sampling) {
        fill_until(analyzer, at_ps);
    }
    analyzer->levels = levels;
    analyzer->marked_from_ps = marked ? MIN(analyzer->marked_from_ps, at_ps) : INT64_MAX;
    if (analyzer->sampling && marked && analyzer->faults & FAULT_ANALYZER_HANGS_UP) {
        hang_up(analyzer);
    }
}

/* Well inside a stimulus, so that the short flips by which doctor traces the wires all arrive. */
static void lose_samples(struct beaglelogic *analyzer, int64_t now_ps)
{
    if (analyzer->faults & (FAULT_SAMPLES_LOST | FAULT_SAMPLES_LOST_ONCE) && !analyzer->spoilt &&
        now_ps - LOSS_AFTER_PS > analyzer->marked_from_ps) {
        analyzer->sample_count += SAMPLES_LOST;
        analyzer->faults &= ~(unsigned)FAULT_SAMPLES_LOST_ONCE;
        analyzer->spoilt = true;
    }
}

void beaglelogic_flush(struct beaglelogic *analyzer, int64_t until_ps)
{
    if (analyzer->sampling) {
        fill_until(analyzer, until_ps);
        lose_samples(analyzer, until_ps);
    }
    if (analyzer->sampling) {
        send_packet(analyzer);
    }
}
