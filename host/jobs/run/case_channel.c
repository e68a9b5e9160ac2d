#include "host/jobs/run/case_channel.h"

#include <errno.h>
#include <sys/socket.h>
#include <sys/un.h>
#include <unistd.h>

#include "host/base/json.h"
#include "host/base/process.h"

/* An abstract address leaves no file behind, however the runner ends. */
static struct sockaddr_un address_of(const char *name)
{
    struct sockaddr_un address = {.sun_family = AF_UNIX};
    g_strlcpy(address.sun_path + 1, name, sizeof address.sun_path - 1);
    return address;
}

int case_channel_listen(char **name, GError **error)
{
    g_autofree char *uuid = g_uuid_string_random();
    *name = g_strconcat("panelrig-", uuid, NULL);
    struct sockaddr_un address = address_of(*name);
    int listener = socket(AF_UNIX, SOCK_STREAM | SOCK_CLOEXEC, 0);
    if (listener >= 0 && bind(listener, (struct sockaddr *)&address, sizeof address) == 0 &&
        listen(listener, 1) == 0) {
        return listener;
    }
    error_set(error, EXIT_BENCH_ERROR, "no socket for the cases: %s", g_strerror(errno));
    if (listener >= 0) {
        close(listener);
    }
    return -1;
}

/* Such an address has no permissions either, so other users are turned away here. */
int case_channel_accept(int listener)
{
    int connection = accept4(listener, NULL, NULL, SOCK_CLOEXEC);
    struct ucred peer;
    socklen_t size = sizeof peer;
    if (connection >= 0 && (getsockopt(connection, SOL_SOCKET, SO_PEERCRED, &peer, &size) != 0 ||
                            peer.uid != geteuid())) {
        close(connection);
        return -1;
    }
    return connection;
}

/* It waits without a limit: the runner bounds the bench, and takes this process with it. */
json_object *case_channel_fetch(const char *kind, json_object *message, GByteArray *attachment)
{
    g_autoptr(json_object) call = message ? message : json_object_new_object();
    json_set_text(call, "kind", kind);
    const char *name = g_getenv(CASE_SOCKET_VARIABLE);
    int connection = name ? socket(AF_UNIX, SOCK_STREAM | SOCK_CLOEXEC, 0) : -1;
    if (connection < 0) {
        return NULL;
    }
    struct sockaddr_un address = address_of(name);
    bool sent = connect(connection, (struct sockaddr *)&address, sizeof address) == 0 &&
                json_socket_send(connection, call);
    json_object *reply = sent ? json_socket_receive(connection, G_MAXINT) : NULL;
    if (attachment) {
        g_byte_array_set_size(attachment, (guint)json_integer(reply, "attached_bytes"));
    }
    if (attachment && !socket_receive(connection, attachment->data, attachment->len, G_MAXINT)) {
        g_clear_pointer(&reply, json_object_put);
    }
    close(connection);
    return reply;
}
