#include "host/base/json.h"

#include <stdio.h>
#include <string.h>

#include "host/base/process.h"

#define MAX_MESSAGE_BYTES (16 * 1024 * 1024)

void json_print(json_object *document)
{
    g_autofree char *text = json_pretty(document);
    fputs(text, stdout);
}

bool json_socket_send(int socket, json_object *message)
{
    const char *text = json_object_to_json_string_ext(message, JSON_C_TO_STRING_PLAIN);
    uint32_t size = (uint32_t)strlen(text);
    return socket_send(socket, &size, sizeof size) && socket_send(socket, text, size);
}

json_object *json_socket_receive(int socket, int timeout_ms)
{
    uint32_t size = 0;
    if (!socket_receive(socket, &size, sizeof size, timeout_ms) || size > MAX_MESSAGE_BYTES) {
        return NULL;
    }
    g_autofree char *text = g_malloc0(size + 1);
    return socket_receive(socket, text, size, timeout_ms) ? json_tokener_parse(text) : NULL;
}
