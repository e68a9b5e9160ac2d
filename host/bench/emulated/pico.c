/*
 * The two processes take turns, over a socket. A message is a header and a payload.
 *
 * To Node.js:
 *   USB      bytes for the Pico
 *   RUN      a record: go on for this long, or until the Pico sends something
 *   INPUTS   a record: the pins' levels, and until when they hold if no output changes
 *   DTR      a record: whether the host has the port open
 *   RESET    a record: start again, with a new chip at time 0, at this entry
 *   LOAD     an address, and bytes that every new chip has there
 *   WATCH    a record: whether slowly (see pico_watch), and which pins lead nowhere
 *
 * From Node.js:
 *   USB      bytes from the Pico
 *   PINS     records: a time, the levels of the outputs, and which pins are outputs
 *   SAMPLE   any such records, and then one more: the firmware reads its pins now
 *   STOPPED  any such records, and then one more: the time and the reason
 *   REPORT   JSON: see pico_report
 *
 * Among the records of pins, a flag in place of the outputs marks a new stack, or the cause of the
 * changes that follow.
 */
#include "host/bench/emulated/pico.h"

#include <math.h>
#include <string.h>
#include <unistd.h>

#include "host/base/files.h"
#include "host/base/process.h"

/* Real time. The emulator reports at least this often in its own time, however busy it is. */
#define LONGEST_SILENCE_MS 120000
#define LONGEST_TURN_PS (50 * PS_PER_MS)

/* A driver that polls its module makes a round trip of each read. */
#define SAMPLES_OF_A_POLLING_TURN 50

#define MAX_RECORDS 4096
#define CAUSE_RECORD (1U << 31)
#define STACK_RECORD (1U << 30)

enum message_type {
    MESSAGE_USB = 1,
    MESSAGE_RUN,
    MESSAGE_INPUTS,
    MESSAGE_PINS,
    MESSAGE_SAMPLE,
    MESSAGE_STOPPED,
    MESSAGE_DTR,
    MESSAGE_RESET,
    MESSAGE_LOAD,
    MESSAGE_WATCH,
    MESSAGE_REPORT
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
    struct pico_board board;
    uint32_t entry;
    int64_t now_ps;
    bool in_turn;
    size_t samples_in_turn;
    enum pico_stop stop;
    struct origins *origins;
    struct cause cause;
    struct pin_drive outputs;
    json_object *report;
    GByteArray *received;
    struct record payload[MAX_RECORDS];
};

static bool lost(GError **error)
{
    return bench_error(error, interrupt_requested() ? "interrupted" : "the emulator has stopped");
}

static bool send_image(struct pico *pico, const struct image *image)
{
    for (GTreeNode *node = g_tree_node_first(image->pages); node; node = g_tree_node_next(node)) {
        struct {
            struct header header;
            uint32_t address;
            uint8_t bytes[IMAGE_PAGE_BYTES];
        } message = {{MESSAGE_LOAD, sizeof message - sizeof message.header},
                     GPOINTER_TO_UINT(g_tree_node_key(node))};
        memcpy(message.bytes, g_tree_node_value(node), sizeof message.bytes);
        if (!socket_send(pico->socket, &message, sizeof message)) {
            return false;
        }
    }
    return true;
}

static int start_node(GPid *pid, GError **error)
{
    g_autofree char *script = shared_file_path("emulator/main.mjs");
    /* It opens no connection, yet reading the certificates would triple its start. */
    g_auto(GStrv) environment = g_environ_unsetenv(g_get_environ(), "NODE_EXTRA_CA_CERTS");
    /* There is a bench for each processor, so none is free to compile in the background. */
    const char *const argv[] = {"node", "--no-concurrent-recompilation", script, NULL};
    return process_start_with_socket(argv, environment, pid, error);
}

struct pico *pico_start_on(const char *image_path, struct pico_board board, GError **error)
{
    g_autoptr(image_t) image = image_load(image_path, error);
    GPid pid = 0;
    int socket = image ? start_node(&pid, error) : -1;
    if (socket < 0) {
        return NULL;
    }
    g_autofree char *elf_path = image_find_elf(image, image_path);
    struct pico *pico = g_new0(struct pico, 1);
    pico->pid = pid;
    pico->socket = socket;
    pico->board = board;
    pico->entry = image->entry;
    pico->origins = origins_new(elf_path);
    pico->received = g_byte_array_new();
    if (!send_image(pico, image) || !pico_reset(pico)) {
        lost(error);
        g_clear_pointer(&pico, pico_stop);
    }
    return pico;
}

void pico_stop(struct pico *pico)
{
    if (pico) {
        process_stop(pico->pid, 0);
        close(pico->socket);
        origins_free(pico->origins);
        json_object_put(pico->report);
        g_byte_array_unref(pico->received);
        g_free(pico);
    }
}

int64_t pico_now_ps(const struct pico *pico)
{
    return pico->now_ps;
}

struct origins *pico_origins(const struct pico *pico)
{
    return pico->origins;
}

struct origins *pico_steal_origins(struct pico *pico)
{
    return g_steal_pointer(&pico->origins);
}

struct cause pico_cause(const struct pico *pico)
{
    return pico->cause;
}

json_object *pico_report(const struct pico *pico)
{
    return pico->report;
}

static bool send_record(struct pico *pico, enum message_type type, int64_t time_ps, uint32_t value)
{
    struct {
        struct header header;
        struct record record;
    } message = {{type, sizeof message.record},
                 {(double)time_ps / PS_PER_NS, value, pico->board.floating}};
    return socket_send(pico->socket, &message, sizeof message);
}

bool pico_reset(struct pico *pico)
{
    pico->now_ps = 0;
    g_byte_array_set_size(pico->received, 0);
    pico->cause = (struct cause){0};
    pico->outputs = (struct pin_drive){0};
    origins_forget_stacks(pico->origins);
    origins_restart(pico->origins, 0);
    return !pico->in_turn && send_record(pico, MESSAGE_RESET, 0, pico->entry);
}

bool pico_watch(struct pico *pico, bool slow, GError **error)
{
    return send_record(pico, MESSAGE_WATCH, 0, slow) || lost(error);
}

static int64_t time_of(const struct record *record)
{
    return llround(record->time_ns * PS_PER_NS);
}

static void take_record(struct pico *pico, const struct record *record)
{
    if (record->driven & STACK_RECORD) {
        origins_add_stack(pico->origins, (uint32_t)(int64_t)record->time_ns, record->value);
    } else if (record->driven & CAUSE_RECORD) {
        pico->cause =
            (struct cause){time_of(record), record->value, record->driven & ~CAUSE_RECORD};
    } else {
        pin_set changed =
            (record->value ^ pico->outputs.levels) | (record->driven ^ pico->outputs.driven);
        if (pico->cause.stack && changed & ~pico->board.floating) {
            origins_add_change(pico->origins, time_of(record), pico->cause);
        }
        pico->outputs = (struct pin_drive){record->driven, record->value};
        pico->board.drive(pico->board.self, time_of(record), record->value, record->driven);
    }
}

static bool handle(struct pico *pico, struct header header)
{
    if (header.type == MESSAGE_USB) {
        g_byte_array_append(pico->received, (const uint8_t *)pico->payload, header.size);
        return true;
    }
    if (header.type == MESSAGE_REPORT) {
        g_autofree char *text = g_strndup((const char *)pico->payload, header.size);
        json_object_put(pico->report);
        pico->report = json_tokener_parse(text);
        return pico->report;
    }
    const struct record *record = pico->payload;
    size_t others = header.type == MESSAGE_PINS ? 0 : 1;
    for (size_t left = header.size / sizeof *record; left > others; left--, record++) {
        take_record(pico, record);
    }
    if (header.type == MESSAGE_SAMPLE) {
        if (++pico->samples_in_turn == SAMPLES_OF_A_POLLING_TURN) {
            process_keep_beside(pico->pid);
        }
        int64_t valid_until_ps = 0;
        pin_set levels = pico->board.sample(pico->board.self, time_of(record), &valid_until_ps);
        return send_record(pico, MESSAGE_INPUTS, valid_until_ps, levels);
    }
    if (header.type == MESSAGE_STOPPED) {
        pico->in_turn = false;
        pico->now_ps = time_of(record);
        pico->stop = (enum pico_stop)record->value;
    }
    return true;
}

static bool take_message(struct pico *pico)
{
    struct header header;
    return socket_receive(pico->socket, &header, sizeof header, LONGEST_SILENCE_MS) &&
           header.size <= sizeof pico->payload &&
           socket_receive(pico->socket, pico->payload, header.size, LONGEST_SILENCE_MS) &&
           handle(pico, header);
}

static bool await_end_of_turn(struct pico *pico)
{
    pico->in_turn = true;
    pico->samples_in_turn = 0;
    while (pico->in_turn && take_message(pico)) {
    }
    process_part(pico->pid);
    return !pico->in_turn;
}

bool pico_take_turn(struct pico *pico, int64_t duration_ps, enum pico_stop *stop, GError **error)
{
    if (interrupt_requested() ||
        !send_record(pico, MESSAGE_RUN, MIN(duration_ps, LONGEST_TURN_PS), 0) ||
        !await_end_of_turn(pico)) {
        return lost(error);
    }
    pico->board.advance(pico->board.self, pico->now_ps);
    *stop = pico->stop;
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

bool pico_send(struct pico *pico, const uint8_t *bytes, size_t size, GError **error)
{
    struct header header = {MESSAGE_USB, (uint32_t)size};
    return (socket_send(pico->socket, &header, sizeof header) &&
            socket_send(pico->socket, bytes, size)) ||
           lost(error);
}
