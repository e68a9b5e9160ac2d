#include "host/bench/served/terminal_port.h"

#include <errno.h>
#include <fcntl.h>
#include <stdlib.h>
#include <string.h>
#include <termios.h>
#include <unistd.h>

#include "host/bench/link.h"
#include "host/bench/served/bench_faults.h"

/* Our own hold on the other end keeps the terminal alive between the host's visits. */
bool terminal_port_plug_in(struct terminal_port *port, GError **error)
{
    struct termios mode;
    port->master = posix_openpt(O_RDWR | O_NOCTTY | O_CLOEXEC | O_NONBLOCK);
    const char *path =
        port->master >= 0 && unlockpt(port->master) == 0 ? ptsname(port->master) : NULL;
    port->slave = path ? open(path, O_RDWR | O_NOCTTY | O_CLOEXEC) : -1;
    if (!path || port->slave < 0 || tcgetattr(port->slave, &mode) != 0) {
        return bench_error(error, "no pseudo-terminal: %s", g_strerror(errno));
    }
    cfmakeraw(&mode);
    tcsetattr(port->slave, TCSANOW, &mode);
    if (g_file_test(port->link_path, G_FILE_TEST_IS_SYMLINK)) {
        unlink(port->link_path);
    }
    return symlink(path, port->link_path) == 0 ||
           input_error(error, "%s: cannot be made: %s", port->link_path, g_strerror(errno));
}

void terminal_port_unplug(struct terminal_port *port)
{
    if (port->master < 0) {
        return;
    }
    if (g_file_test(port->link_path, G_FILE_TEST_IS_SYMLINK)) {
        unlink(port->link_path);
    }
    close(port->slave);
    close(port->master);
    port->master = -1;
}

/* The reply to a hello begins with the board's id, and has room after it. */
static void mark_as_physical(uint8_t *payload, size_t size)
{
    size_t length = strlen(EMULATED_BOARD_ID);
    if (size >= sizeof(struct link_hello) && memcmp(payload, EMULATED_BOARD_ID, length + 1) == 0) {
        memcpy(payload + length, "-P", sizeof "-P");
    }
}

static void edit_replies(struct terminal_port *port, GByteArray *bytes)
{
    g_autoptr(GByteArray) sent = g_byte_array_append(g_byte_array_new(), bytes->data, bytes->len);
    g_byte_array_set_size(bytes, 0);
    for (size_t i = 0; i < sent->len; i++) {
        struct link_frame frame;
        uint8_t encoded[FRAME_MAX_ENCODED];
        if (frame_reader_push(&port->reader, sent->data[i], &frame)) {
            uint8_t payload[FRAME_MAX_PAYLOAD];
            frame.payload = memcpy(payload, frame.payload, frame.size);
            frame.version += port->faults & FAULT_WRONG_VERSION ? 1 : 0;
            if (port->faults & FAULT_TREATED_AS_PHYSICAL) {
                mark_as_physical(payload, frame.size);
            }
            g_byte_array_append(bytes, encoded, (guint)frame_encode(&frame, encoded));
        }
    }
}

void terminal_port_send(struct terminal_port *port, GByteArray *bytes)
{
    if (port->faults & (FAULT_WRONG_VERSION | FAULT_TREATED_AS_PHYSICAL)) {
        edit_replies(port, bytes);
    }
    for (size_t i = 0; port->faults & FAULT_PICO_GARBAGE && i < bytes->len; i++) {
        bytes->data[i] = (uint8_t)(bytes->data[i] + i);
    }
    if (port->master >= 0 && write(port->master, bytes->data, bytes->len) < 0) {
        tcflush(port->slave, TCIFLUSH);
    }
}
