/* Runs libsigrok for panelrig, by the orders that host/bench/live/analyzer.h lists. */
#include <unistd.h>

#include "host/base/json.h"
#include "host/base/process.h"
#include "host/bench/live/analyzer_program/acquire.h"
#include "host/bench/live/analyzer_replies.h"

static void report(const GError *error)
{
    g_autofree char *logged = log_take();
    g_autofree char *text = logged ? g_strdup_printf("%s (libsigrok: %s)", error->message, logged)
                                   : g_strdup(error->message);
    analyzer_error_send(exit_status_of_error(error), text);
}

static void obey(struct sr_context *context, struct sr_dev_inst **device, json_object *order)
{
    g_autoptr(json_object) reply = json_object_new_object();
    g_autoptr(GError) error = NULL;
    const char *what = json_text(order, "do");
    g_free(log_take());
    if (g_strcmp0(what, "find") == 0) {
        devices_list(context, reply);
        json_socket_send(PROCESS_SOCKET_FD, reply);
    } else if (g_strcmp0(what, "open") == 0 && (*device = device_open(context, order, &error))) {
        device_describe(*device, reply);
        json_socket_send(PROCESS_SOCKET_FD, reply);
    } else if (g_strcmp0(what, "capture") == 0 && *device) {
        acquire(context, *device, order, &error);
    }
    if (error) {
        report(error);
    }
}

int main(void)
{
    struct sr_context *context = NULL;
    struct sr_dev_inst *device = NULL;
    log_start();
    if (sr_init(&context) != SR_OK) {
        g_autoptr(GError) error = NULL;
        error_set(&error, EXIT_BENCH_ERROR, "libsigrok did not start");
        report(error);
        return EXIT_BENCH_ERROR;
    }
    for (json_object *order; (order = json_socket_receive(PROCESS_SOCKET_FD, G_MAXINT));) {
        obey(context, &device, order);
        json_object_put(order);
    }
    if (device) {
        sr_dev_close(device);
    }
    sr_exit(context);
    _exit(EXIT_PASS); /* past the leak check: several of libsigrok's drivers leak */
}
