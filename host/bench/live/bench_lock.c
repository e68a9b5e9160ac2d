/*
 * The lock is an abstract socket's name. Unlike a file it needs no folder that all users may write
 * to, and unlike a lock on the port it outlasts the Pico's reset.
 */
#include "host/bench/live/bench_lock.h"

#include <errno.h>
#include <string.h>
#include <sys/socket.h>
#include <sys/stat.h>
#include <sys/un.h>
#include <unistd.h>

#include "host/bench/live/serial_port.h"

/* A closed pseudo-terminal's number goes to the next one at once, but its age tells them apart. */
static char *identity_of_terminal(const char *port_path)
{
    struct stat node = {0};
    stat(port_path, &node);
    return g_strdup_printf("%s-%jd.%09ld", port_path, (intmax_t)node.st_ctim.tv_sec,
                           node.st_ctim.tv_nsec);
}

/* A Pico may come back on another port, but keeps its serial number. */
static char *identity_of_pico(const char *port_path)
{
    g_autoptr(GArray) picos = serial_ports_of_picos();
    for (size_t i = 0; picos && i < picos->len; i++) {
        const struct found_pico *pico = &g_array_index(picos, struct found_pico, i);
        if (strcmp(pico->path, port_path) == 0 && *pico->serial) {
            return g_strdup(pico->serial);
        }
    }
    return g_strdup(port_path);
}

static struct sockaddr_un address_for(const char *port_path)
{
    g_autofree char *identity = serial_port_is_pseudo_terminal(port_path)
                                    ? identity_of_terminal(port_path)
                                    : identity_of_pico(port_path);
    struct sockaddr_un address = {.sun_family = AF_UNIX};
    g_snprintf(address.sun_path + 1, sizeof address.sun_path - 1, "panelrig-bench-%s", identity);
    return address;
}

static int holder_of(const struct sockaddr_un *address)
{
    struct ucred holder = {0};
    socklen_t size = sizeof holder;
    int probe = socket(AF_UNIX, SOCK_STREAM | SOCK_CLOEXEC | SOCK_NONBLOCK, 0);
    if (probe >= 0 && connect(probe, (const struct sockaddr *)address, sizeof *address) == 0) {
        getsockopt(probe, SOL_SOCKET, SO_PEERCRED, &holder, &size);
    }
    if (probe >= 0) {
        close(probe);
    }
    return holder.pid;
}

int bench_lock_take(const char *port_path, GError **error)
{
    struct sockaddr_un address = address_for(port_path);
    int lock = socket(AF_UNIX, SOCK_STREAM | SOCK_CLOEXEC, 0);
    if (lock < 0) {
        error_set(error, EXIT_BENCH_ERROR, "no socket for the lock: %s", g_strerror(errno));
        return -1;
    }
    if (bind(lock, (struct sockaddr *)&address, sizeof address) == 0) {
        listen(lock, SOMAXCONN); /* only so that others can learn who has it */
        return lock;
    }
    close(lock);
    error_set(error, EXIT_BENCH_ERROR,
              "the bench at %s is in use by process %d; wait for it to end", port_path,
              holder_of(&address));
    return -1;
}
