#include "host/bench/live/serial_port.h"

#include <errno.h>
#include <libserialport.h>
#include <stdlib.h>
#include <unistd.h>

#include "host/base/process.h"
#include "host/bench/live/usb_tree.h"

#define RIG_PRODUCT_NAME "panelrig" /* see rig-fw/usb/descriptors.c */
#define PICO_SERIAL_PRODUCT 0x000A
#define USUAL_BAUD 115200
#define BOOTLOADER_BAUD 1200
#define WRITE_TIMEOUT_MS 5000

struct serial_port {
    struct sp_port *port;
    int fd;
};

static void clear_found(void *data)
{
    struct found_pico *found = data;
    g_free(found->path);
    g_free(found->serial);
}

bool serial_port_is_pseudo_terminal(const char *path)
{
    return g_str_has_prefix(path, "/dev/pts/");
}

GArray *serial_ports_of_picos(void)
{
    GArray *picos = g_array_new(false, false, sizeof(struct found_pico));
    g_array_set_clear_func(picos, clear_found);
    struct sp_port **ports = NULL;
    if (sp_list_ports(&ports) != SP_OK) {
        return picos;
    }
    for (struct sp_port **port = ports; *port; port++) {
        int vendor = 0;
        int product = 0;
        if (sp_get_port_transport(*port) == SP_TRANSPORT_USB &&
            sp_get_port_usb_vid_pid(*port, &vendor, &product) == SP_OK &&
            vendor == RASPBERRY_PI_VENDOR && product == PICO_SERIAL_PRODUCT) {
            const char *serial = sp_get_port_usb_serial(*port);
            struct found_pico found = {
                g_strdup(sp_get_port_name(*port)), g_strdup(serial ? serial : ""),
                g_strcmp0(sp_get_port_usb_product(*port), RIG_PRODUCT_NAME) == 0};
            g_array_append_val(picos, found);
        }
    }
    sp_free_port_list(ports);
    return picos;
}

const struct found_pico *pico_choose(const GArray *picos, const char *serial, GError **error)
{
    g_autoptr(GString) seen = g_string_new(NULL);
    const struct found_pico *chosen = NULL;
    size_t fitting = 0;
    for (size_t i = 0; i < picos->len; i++) {
        const struct found_pico *pico = &g_array_index(picos, struct found_pico, i);
        if (serial ? g_ascii_strcasecmp(serial, pico->serial) == 0
                   : picos->len == 1 || pico->runs_the_rig) {
            chosen = pico;
            fitting++;
        }
        g_string_append_printf(seen, " %s", pico->serial);
    }
    if (picos->len == 0) {
        error_set(error, EXIT_BENCH_ERROR,
                  "no Pico is plugged in, or it has no firmware yet; see 'panelrig flash'");
    } else if (fitting != 1) {
        error_set(
            error, EXIT_BENCH_ERROR, "%s; give one of these as pico.serial in the bench file:%s",
            fitting || !serial ? "several Picos are plugged in" : "no Pico fits the bench file",
            seen->str);
    }
    return fitting == 1 ? chosen : NULL;
}

static char *find_by_usb(const char *serial, GError **error)
{
    g_autoptr(GArray) picos = serial_ports_of_picos();
    const struct found_pico *pico = pico_choose(picos, serial, error);
    return pico ? g_strdup(pico->path) : NULL;
}

/* libserialport 0.1.1 follows no links, such as those in /dev/serial/by-id. */
char *serial_port_find(const char *port, const char *serial, GError **error)
{
    if (!port) {
        return find_by_usb(serial, error);
    }
    char *path = realpath(port, NULL);
    if (!path) {
        error_set(error, EXIT_BENCH_ERROR, "no Pico is at %s: %s", port, g_strerror(errno));
    }
    return path;
}

static bool explain_failure(const char *path, GError **error)
{
    if (access(path, R_OK | W_OK) != 0 && errno == EACCES) {
        return bench_error(
            error,
            "no permission to open %s; install panelrig's udev rules, and join the group plugdev",
            path);
    }
    if (serial_port_is_pseudo_terminal(path)) {
        return bench_error(error,
                           "%s is a pseudo-terminal, which libserialport opens only with the "
                           "environment that 'panelrig emulate' gives",
                           path);
    }
    return bench_error(error, "%s cannot be opened as a serial port; is another program using it?",
                       path);
}

/* The port keeps whatever its last user set, and the firmware takes a low DTR for no host. */
static bool configure(struct sp_port *port, int baud)
{
    return sp_set_baudrate(port, baud) == SP_OK && sp_set_bits(port, 8) == SP_OK &&
           sp_set_parity(port, SP_PARITY_NONE) == SP_OK && sp_set_stopbits(port, 1) == SP_OK &&
           sp_set_flowcontrol(port, SP_FLOWCONTROL_NONE) == SP_OK &&
           sp_set_dtr(port, SP_DTR_ON) == SP_OK && sp_flush(port, SP_BUF_BOTH) == SP_OK;
}

static struct serial_port *open_at(const char *path, int baud, GError **error)
{
    struct serial_port *serial = g_new0(struct serial_port, 1);
    if (sp_get_port_by_name(path, &serial->port) == SP_OK &&
        sp_open(serial->port, SP_MODE_READ_WRITE) == SP_OK && configure(serial->port, baud) &&
        sp_get_port_handle(serial->port, &serial->fd) == SP_OK) {
        return serial;
    }
    serial_port_close(serial);
    explain_failure(path, error);
    return NULL;
}

struct serial_port *serial_port_open(const char *path, GError **error)
{
    return open_at(path, USUAL_BAUD, error);
}

/* The Pico may be gone before the settings are all made. */
void serial_port_ask_for_bootloader(const char *path)
{
    serial_port_close(open_at(path, BOOTLOADER_BAUD, NULL));
}

/* Version 0.1.2 would leave DTR high. Unsent bytes would make the close wait for half a minute. */
void serial_port_close(struct serial_port *serial)
{
    if (serial && serial->port) {
        sp_set_dtr(serial->port, SP_DTR_OFF);
        sp_flush(serial->port, SP_BUF_OUTPUT);
        sp_close(serial->port);
        sp_free_port(serial->port);
    }
    g_free(serial);
}

static bool vanished(GError **error)
{
    return bench_error(error, "the Pico vanished from USB: it was unplugged, or the driver hung or "
                              "crashed and the watchdog reset it");
}

static bool send_bytes(void *self, const uint8_t *bytes, size_t size, GError **error)
{
    const struct serial_port *serial = self;
    int written = sp_blocking_write(serial->port, bytes, size, WRITE_TIMEOUT_MS);
    if (written < 0) {
        return vanished(error);
    }
    return (size_t)written == size ||
           bench_error(error, "the Pico does not take what is sent to it");
}

/* libserialport's own waits go by the wall clock, and take a vanished port for a silent one. */
static bool receive_bytes(void *self, GByteArray *bytes, int64_t timeout_ms, GError **error)
{
    const struct serial_port *serial = self;
    enum wait_outcome outcome = wait_readable(serial->fd, (int)MIN(timeout_ms, G_MAXINT));
    if (outcome != WAIT_READY) {
        return outcome == WAIT_TIMED_OUT || bench_error(error, "interrupted");
    }
    uint8_t piece[4096];
    int count = sp_nonblocking_read(serial->port, piece, sizeof piece);
    if (count < 0 || (count == 0 && sp_input_waiting(serial->port) < 0)) {
        return vanished(error);
    }
    g_byte_array_append(bytes, piece, (guint)count);
    return true;
}

static int64_t now_ms(void *self)
{
    (void)self;
    return g_get_monotonic_time() / 1000;
}

struct port serial_port_stream(struct serial_port *serial)
{
    return (struct port){send_bytes, receive_bytes, now_ms, serial};
}
