#include "host/bench/served/scpi_meter.h"

#include <poll.h>
#include <string.h>
#include <sys/socket.h>
#include <unistd.h>

#include "host/base/process.h"
#include "host/base/text.h"
#include "host/bench/live/meter_entry.h"
#include "host/bench/served/loopback.h"

#define POLL_MS 20
#define LONGEST_LINE 256

struct scpi_meter {
    const struct inspection_item *item;
    bool is_supply;
    char reading[G_ASCII_DTOSTR_BUF_SIZE]; /* as it is sent; empty for a meter that is silent */
    int listener;
    bool on_current; /* the multimeter's function. It starts on volts, as the real one does */
    gint powered;
    gint stopping;
    GThread *thread;
};

static const char *reading_of(struct scpi_meter *meter, bool current)
{
    bool flows =
        g_atomic_int_get(&meter->powered) && current == meter_unit_of(meter->item)->is_current;
    return !flows ? "+0.00000000E+00" : *meter->reading ? meter->reading : NULL;
}

/* NULL for what is no query. */
static const char *answer_to(struct scpi_meter *meter, const char *line)
{
    if (g_str_has_prefix(line, "CONF:")) {
        meter->on_current = g_str_has_prefix(line, "CONF:CURR");
    }
    const struct {
        const char *query;
        const char *answer;
    } answers[] = {{"*IDN?", meter->is_supply ? "RIGOL TECHNOLOGIES,DP832,STAND-IN,00.01.16"
                                              : "Keysight Technologies,34465A,STAND-IN,A.03.00"},
                   {"*OPC?", "1"},
                   {"SYST:BEEP:STAT?", "OFF"},
                   {"CONF?", meter->on_current ? "\"CURR +1.00000000E-02,+1.00000000E-08\""
                                               : "\"VOLT +1.00000000E+01,+1.00000000E-05\""},
                   {"READ?", reading_of(meter, meter->on_current)},
                   {":MEAS:CURR?", reading_of(meter, true)},
                   {":MEAS:VOLT?", reading_of(meter, false)}};
    for (size_t i = 0; i < COUNT_OF(answers); i++) {
        if (g_str_equal(line, answers[i].query)) {
            return answers[i].answer;
        }
    }
    return NULL;
}

static bool await_input(struct scpi_meter *meter, int fd)
{
    while (!g_atomic_int_get(&meter->stopping)) {
        if (poll(&(struct pollfd){fd, POLLIN, 0}, 1, POLL_MS) > 0) {
            return true;
        }
    }
    return false;
}

/* libsigrok reads once, so each reply goes with its newline in one write. */
static void serve_client(struct scpi_meter *meter, int client)
{
    g_autoptr(GString) line = g_string_new(NULL);
    char byte = 0;
    while (line->len < LONGEST_LINE && await_input(meter, client) && read(client, &byte, 1) == 1) {
        if (byte != '\n') {
            g_string_append_c(line, byte);
            continue;
        }
        const char *answer = answer_to(meter, g_strstrip(line->str));
        if (answer) {
            g_string_printf(line, "%s\n", answer);
            socket_send(client, line->str, line->len);
        }
        g_string_truncate(line, 0);
    }
}

static void *serve(void *data)
{
    struct scpi_meter *meter = data;
    while (await_input(meter, meter->listener)) {
        int client = accept4(meter->listener, NULL, NULL, SOCK_CLOEXEC);
        if (client >= 0) {
            serve_client(meter, client);
            close(client);
        }
    }
    return NULL;
}

static bool set_behaviour(struct scpi_meter *meter, const char *behaviour, GError **error)
{
    static const char *const faults[][2] = {
        {"overload", "+9.90000000E+37"}, {"garbage", "#?~"}, {"silent", ""}};
    for (size_t i = 0; i < COUNT_OF(faults); i++) {
        if (g_str_equal(behaviour, faults[i][0])) {
            g_strlcpy(meter->reading, faults[i][1], sizeof meter->reading);
            return true;
        }
    }
    double value = 0;
    if (!parse_number(behaviour, &value)) {
        return input_error(error, "give %s a number of %s, or overload, garbage or silent",
                           meter->item->id, meter->item->unit);
    }
    value /= meter_unit_of(meter->item)->per_base_unit;
    g_ascii_formatd(meter->reading, sizeof meter->reading, meter->is_supply ? "%.3f" : "%+.8E",
                    value);
    return true;
}

struct scpi_meter *scpi_meter_start(const struct inspection_item *item, const char *behaviour,
                                    bool is_supply, GError **error)
{
    g_autofree struct scpi_meter *meter = g_new(struct scpi_meter, 1);
    *meter = (struct scpi_meter){item, is_supply};
    meter->listener = set_behaviour(meter, behaviour, error) ? loopback_listen(error) : -1;
    if (meter->listener < 0) {
        return NULL;
    }
    meter->thread = g_thread_new("meter", serve, meter);
    return g_steal_pointer(&meter);
}

void scpi_meter_free(struct scpi_meter *meter)
{
    if (meter) {
        g_atomic_int_set(&meter->stopping, true);
        g_thread_join(meter->thread);
        close(meter->listener);
        g_free(meter);
    }
}

void scpi_meter_set_powered(struct scpi_meter *meter, bool powered)
{
    g_atomic_int_set(&meter->powered, powered);
}

int scpi_meter_port(const struct scpi_meter *meter)
{
    return loopback_port(meter->listener);
}

void scpi_meter_describe(const struct scpi_meter *meter, GString *bench_file)
{
    g_string_append_printf(bench_file, "  %s: {driver: %s, connection: tcp-raw/127.0.0.1/%d}\n",
                           meter->item->id, meter->is_supply ? "scpi-pps, channel: 1" : "scpi-dmm",
                           scpi_meter_port(meter));
}
