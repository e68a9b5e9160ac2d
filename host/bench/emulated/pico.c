/*
 * The two processes take turns, over a socket. A message is a header and a payload.
 *
 * To Node.js:
 *   USB      bytes for the Pico
 *   RUN      a record: go on for this long, or until the Pico sends something
 *   INPUTS   a record: the pins' levels, and until when they hold if no output changes
 *   DTR      a record: whether the host has the port open
 *   RESET    a record: start again, with a new chip at time 0
 *
 * From Node.js:
 *   USB      bytes from the Pico
 *   PINS     records: a time, the levels of the outputs, and which pins are outputs
 *   SAMPLE   any such records, and then one more: the firmware reads its pins now
 *   STOPPED  any such records, and then one more: the time and the reason
 */
#include "host/bench/emulated/pico.h"

#include <math.h>
#include <unistd.h>

#include "host/base/files.h"
#include "host/base/process.h"

/* Real time. The emulator reports at least this often in its own time, however busy it is. */
#define LONGEST_SILENCE_MS 120000
#define LONGEST_TURN_PS (50 * PS_PER_MS)

#define MAX_RECORDS 4096

enum message_type {
    MESSAGE_USB = 1,
    MESSAGE_RUN,
    MESSAGE_INPUTS,
    MESSAGE_PINS,
    MESSAGE_SAMPLE,
    MESSAGE_STOPPED,
    MESSAGE_DTR,
    MESSAGE_RESET
};

enum stop_reason {
    STOPPED_ORDINARILY,
    STOPPED_BY_WATCHDOG,
    STOPPED_BY_CRASH
};

struct header {
    uint32_t type;
    uint32_t size;
};

struct record {
    double time_ns;
    uint32_t value;
    uint32_t driven;
};

struct pico {
    GPid pid;
    int socket;
    struct wires *wires;
    int64_t now_ps;
    bool in_turn;
    enum stop_reason stop_reason;
    GByteArray *received;
    struct record payload[MAX_RECORDS];
};

struct pico *pico_start(const char *image, struct wires *wires, GError **error)
{
    g_autofree char *script = shared_file_path("emulator/main.mjs");
    GPid pid = 0;
    int socket =
        process_start_with_socket((const char *const[]){"node", script, image, NULL}, &pid, error);
    if (socket < 0) {
        return NULL;
    }
    struct pico *pico = g_new0(struct pico, 1);
    pico->pid = pid;
    pico->socket = socket;
    pico->wires = wires;
    pico->received = g_byte_array_new();
    return pico;
}

void pico_stop(struct pico *pico)
{
    if (pico) {
        process_stop(pico->pid, 0);
        close(pico->socket);
        g_byte_array_unref(pico->received);
        g_free(pico);
    }
}

int64_t pico_now_ps(const struct pico *pico)
{
    return pico->now_ps;
}

static bool lost(GError **error)
{
    return bench_error(error, interrupt_requested() ? "interrupted" : "the emulator has stopped");
}

static bool send_record(struct pico *pico, enum message_type type, int64_t time_ps, uint32_t value)
{
    struct {
        struct header header;
        struct record record;
    } message = {{type, sizeof message.record}, {(double)time_ps / PS_PER_NS, value, 0}};
    return socket_send(pico->socket, &message, sizeof message);
}

bool pico_reset(struct pico *pico)
{
    pico->now_ps = 0;
    g_byte_array_set_size(pico->received, 0);
    return !pico->in_turn && send_record(pico, MESSAGE_RESET, 0, 0);
}

static int64_t time_of(const struct record *record)
{
    return llround(record->time_ns * PS_PER_NS);
}

static bool handle(struct pico *pico, struct header header)
{
    if (header.type == MESSAGE_USB) {
        g_byte_array_append(pico->received, (const uint8_t *)pico->payload, header.size);
        return true;
    }
    const struct record *record = pico->payload;
    size_t others = header.type == MESSAGE_PINS ? 0 : 1;
    for (size_t left = header.size / sizeof *record; left > others; left--, record++) {
        wires_drive(pico->wires, time_of(record), record->value, record->driven);
    }
    if (header.type == MESSAGE_SAMPLE) {
        int64_t valid_until_ps = 0;
        pin_set levels = wires_sample(pico->wires, time_of(record), &valid_until_ps);
        return send_record(pico, MESSAGE_INPUTS, valid_until_ps, levels);
    }
    if (header.type == MESSAGE_STOPPED) {
        pico->in_turn = false;
        pico->now_ps = time_of(record);
        pico->stop_reason = (enum stop_reason)record->value;
    }
    return true;
}

static bool take_turn(struct pico *pico, int64_t duration_ps, GError **error)
{
    if (interrupt_requested() ||
        !send_record(pico, MESSAGE_RUN, MIN(duration_ps, LONGEST_TURN_PS), 0)) {
        return lost(error);
    }
    for (pico->in_turn = true; pico->in_turn;) {
        struct header header;
        if (!socket_receive(pico->socket, &header, sizeof header, LONGEST_SILENCE_MS) ||
            header.size > sizeof pico->payload ||
            !socket_receive(pico->socket, pico->payload, header.size, LONGEST_SILENCE_MS) ||
            !handle(pico, header)) {
            return lost(error);
        }
    }
    wires_advance(pico->wires, pico->now_ps);
    if (pico->stop_reason == STOPPED_BY_WATCHDOG) {
        return bench_error(error, "the driver hung, and the Pico's watchdog reset it");
    }
    return pico->stop_reason == STOPPED_ORDINARILY ||
           bench_error(error, "the firmware crashed: a hard fault, or a panic in the SDK");
}

bool pico_run_until(struct pico *pico, int64_t until_ps, GError **error)
{
    while (pico->now_ps < until_ps) {
        if (!take_turn(pico, until_ps - pico->now_ps, error)) {
            return false;
        }
    }
    return true;
}

bool pico_set_dtr(struct pico *pico, bool on, GError **error)
{
    return send_record(pico, MESSAGE_DTR, 0, on) || lost(error);
}

void pico_take_received(struct pico *pico, GByteArray *bytes)
{
    g_byte_array_append(bytes, pico->received->data, pico->received->len);
    g_byte_array_set_size(pico->received, 0);
}

static bool send_bytes(void *self, const uint8_t *bytes, size_t size, GError **error)
{
    struct pico *pico = self;
    struct header header = {MESSAGE_USB, (uint32_t)size};
    return (socket_send(pico->socket, &header, sizeof header) &&
            socket_send(pico->socket, bytes, size)) ||
           lost(error);
}

static bool receive_bytes(void *self, GByteArray *bytes, int64_t timeout_ms, GError **error)
{
    struct pico *pico = self;
    int64_t duration_ps = MIN(timeout_ms, LONGEST_TURN_PS / PS_PER_MS) * PS_PER_MS;
    if (pico->received->len == 0 && !take_turn(pico, duration_ps, error)) {
        return false;
    }
    pico_take_received(pico, bytes);
    return true;
}

static int64_t now_ms(void *self)
{
    return pico_now_ps(self) / PS_PER_MS;
}

struct port pico_port(struct pico *pico)
{
    return (struct port){send_bytes, receive_bytes, now_ms, pico};
}
