/* Calls to Logic 2 on this machine, one at a time, on gRPC's C core. */
#pragma once

#include <grpc/grpc.h>
#include <protobuf-c/protobuf-c.h>

#include "host/base/error.h"

struct rpc {
    int port;
    int timeout_ms;
    grpc_channel *channel;
    grpc_completion_queue *queue;
};

void rpc_connect(struct rpc *rpc, int port, int timeout_ms);

/*
 * Returns the reply, to be freed with rpc_reply_free. A request that Logic 2 calls invalid is an
 * error of bad input.
 */
void *rpc_call(const struct rpc *rpc, const char *method, const ProtobufCMessage *request,
               const ProtobufCMessageDescriptor *reply_type, GError **error);
void rpc_reply_free(void *pointer_to_reply);
#define rpc_reply __attribute__((cleanup(rpc_reply_free)))
