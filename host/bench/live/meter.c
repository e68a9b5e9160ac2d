#include "host/bench/live/meter.h"

#include <math.h>
#include <unistd.h>

#include "host/base/files.h"
#include "host/base/json.h"
#include "host/base/process.h"

#define KEEP_ON_EVERY_MS (LINK_SILENCE_MS / 10)
#define CLOSING_MS 1000

/* Assumed where the bench file does not say: the common supplies read in such steps. */
#define SUPPLY_STEP_AMPERES 0.001
#define SUPPLY_STEP_VOLTS 0.01

/* Under this share of its limit, a current is that of a meter which is not in the circuit. */
#define LEAST_CURRENT_SHARE 0.001

/* With no socket, it only waits. */
static enum wait_outcome wait_with_module_on(int socket, int duration_ms, struct bench *bench)
{
    enum wait_outcome outcome = WAIT_TIMED_OUT;
    for (; duration_ms > 0 && outcome == WAIT_TIMED_OUT; duration_ms -= KEEP_ON_EVERY_MS) {
        outcome = wait_readable(socket, MIN(duration_ms, KEEP_ON_EVERY_MS));
        if (bench) {
            bench_keep_on(bench, NULL); /* meter_read finds that out at its end */
        }
    }
    return outcome;
}

static json_object *ask_program(const struct meter_entry *meter, bool is_current,
                                struct bench *bench, int timeout_ms, GError **error)
{
    g_autofree char *program = helper_program_path("panelrig-meter");
    GPid pid = 0;
    int socket = process_start_with_socket((const char *const[]){program, NULL}, NULL, &pid, error);
    if (socket < 0) {
        return NULL;
    }
    g_autoptr(json_object) order = json_object_new_object();
    json_set_text(order, "driver", meter->driver);
    json_set_text(order, "connection", meter->connection);
    json_set_text(order, "serialcomm", meter->serial_settings);
    json_set_text(order, "channel", meter->channel);
    json_set_flag(order, "current", is_current);
    json_socket_send(socket, order);
    g_autoptr(json_object) reply = wait_with_module_on(socket, timeout_ms, bench) == WAIT_READY
                                       ? json_socket_receive(socket, CLOSING_MS)
                                       : NULL;
    close(socket);
    process_stop(pid, reply ? CLOSING_MS : 0);
    const char *cause = reply ? json_text(reply, "error") : "it gave no reading in time";
    if (cause) {
        error_set(error, EXIT_BENCH_ERROR, "%s", interrupt_requested() ? "interrupted" : cause);
        return NULL;
    }
    return g_steal_pointer(&reply);
}

/* libsigrok's numbers are floats, whose noise would put a reading on its limit beyond it. */
static double to_six_digits(double value)
{
    char text[G_ASCII_DTOSTR_BUF_SIZE];
    return g_ascii_strtod(g_ascii_formatd(text, sizeof text, "%.6g", value), NULL);
}

static bool take_reading(const struct meter_entry *meter, const struct inspection_item *item,
                         struct bench *bench, int timeout_ms, struct meter_reading *reading,
                         GError **error)
{
    const struct meter_unit *unit = meter_unit_of(item);
    wait_with_module_on(-1, meter->settle_ms, bench);
    g_autoptr(json_object) reply = ask_program(meter, unit->is_current, bench, timeout_ms, error);
    if (!reply || (bench && !bench_keep_on(bench, error))) {
        return false;
    }
    double value = to_six_digits(json_object_get_double(json_object_object_get(reply, "value")) *
                                 unit->per_base_unit);
    double step = unit->is_current ? SUPPLY_STEP_AMPERES : SUPPLY_STEP_VOLTS;
    double assumed = json_integer(reply, "supply") ? step * unit->per_base_unit : 0;
    /* A meter that is the wrong way round must not get any current past a maximum. */
    reading->value = item->min < 0 || item->max < 0 ? value : fabs(value);
    reading->uncertainty = isnan(meter->uncertainty) ? assumed : meter->uncertainty;
    g_strlcpy(reading->instrument, json_text(reply, "name"), sizeof reading->instrument);
    return !(unit->is_current && fabs(value) < LEAST_CURRENT_SHARE * item->max) ||
           bench_error(error,
                       "it reads %g %s, as if no current went through it; check its leads,"
                       " its fuse and its range",
                       value, item->unit);
}

bool meter_read(const struct meter_entry *meter, const struct inspection_item *item,
                struct bench *bench, int timeout_ms, struct meter_reading *reading, GError **error)
{
    bool taken = take_reading(meter, item, bench, timeout_ms, reading, error);
    if (!taken) {
        g_prefix_error(error, "the meter (%s) failed: ", meter->driver);
    }
    return taken;
}
