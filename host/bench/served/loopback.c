#include "host/bench/served/loopback.h"

#include <arpa/inet.h>
#include <errno.h>
#include <unistd.h>

int loopback_listen(GError **error)
{
    struct sockaddr_in address = {.sin_family = AF_INET, .sin_addr = {htonl(INADDR_LOOPBACK)}};
    int listener = socket(AF_INET, SOCK_STREAM | SOCK_CLOEXEC | SOCK_NONBLOCK, 0);
    if (listener >= 0 && bind(listener, (struct sockaddr *)&address, sizeof address) == 0 &&
        listen(listener, 4) == 0) {
        return listener;
    }
    error_set(error, EXIT_BENCH_ERROR, "no port on the loopback interface: %s", g_strerror(errno));
    if (listener >= 0) {
        close(listener);
    }
    return -1;
}

int loopback_port(int listener)
{
    struct sockaddr_in address = {0};
    socklen_t size = sizeof address;
    getsockname(listener, (struct sockaddr *)&address, &size);
    return ntohs(address.sin_port);
}
