/* JSON on standard output, and on a stream socket, where each object follows its length. */
#pragma once

#include "host/base/error.h"
#include "reports/data/json.h"

void json_print(json_object *document);
bool json_socket_send(int socket, json_object *message);

/* NULL at the end of the stream, if it stalls, or on Ctrl-C. */
json_object *json_socket_receive(int socket, int timeout_ms);
