/* JSON objects on a stream socket, each after its length. */
#pragma once

#include "host/base/json.h"

bool json_socket_send(int socket, json_object *message);

/* NULL at the end of the stream, if it stalls, or on Ctrl-C. */
json_object *json_socket_receive(int socket, int timeout_ms);
