#include "host/bench/live/logic2_program/rpc.h"

#include <grpc/byte_buffer_reader.h>
#include <grpc/grpc_security.h>
#include <grpc/support/log.h>

#define SERVICE "/saleae.automation.Manager/"
/* Logic 2's own errors are "CODE: text". */
#define INVALID_REQUEST "10: "

struct answer {
    grpc_status_code status;
    grpc_slice details;
    grpc_byte_buffer *message;
};

static void log_nothing(gpr_log_func_args *unused)
{
    (void)unused;
}

/* Always loopback, and past any proxy: Logic 2 exports to its own disk, where we must find it. */
void rpc_connect(struct rpc *rpc, int port, int timeout_ms)
{
    gpr_set_log_function(log_nothing);
    grpc_init();
    g_autofree char *target = g_strdup_printf("ipv4:127.0.0.1:%d", port);
    grpc_arg no_proxy = {GRPC_ARG_INTEGER, GRPC_ARG_ENABLE_HTTP_PROXY, {.integer = 0}};
    grpc_channel_credentials *plain = grpc_insecure_credentials_create();
    *rpc = (struct rpc){port, timeout_ms,
                        grpc_channel_create(target, plain, &(grpc_channel_args){1, &no_proxy}),
                        grpc_completion_queue_create_for_pluck(NULL)};
    grpc_channel_credentials_release(plain);
}

static grpc_byte_buffer *packed(const ProtobufCMessage *message)
{
    grpc_slice slice = grpc_slice_malloc(protobuf_c_message_get_packed_size(message));
    protobuf_c_message_pack(message, GRPC_SLICE_START_PTR(slice));
    grpc_byte_buffer *buffer = grpc_raw_byte_buffer_create(&slice, 1);
    grpc_slice_unref(slice);
    return buffer;
}

static void *unpacked(grpc_byte_buffer *buffer, const ProtobufCMessageDescriptor *type)
{
    grpc_byte_buffer_reader reader;
    if (!buffer || !grpc_byte_buffer_reader_init(&reader, buffer)) {
        return NULL;
    }
    grpc_slice slice = grpc_byte_buffer_reader_readall(&reader);
    void *message = protobuf_c_message_unpack(type, NULL, GRPC_SLICE_LENGTH(slice),
                                              GRPC_SLICE_START_PTR(slice));
    grpc_slice_unref(slice);
    grpc_byte_buffer_reader_destroy(&reader);
    return message;
}

/* The call's deadline ends the wait. */
static struct answer exchange(const struct rpc *rpc, const char *method, grpc_byte_buffer *request)
{
    g_autofree char *path = g_strconcat(SERVICE, method, NULL);
    grpc_slice name = grpc_slice_from_copied_string(path);
    gpr_timespec deadline = gpr_time_add(gpr_now(GPR_CLOCK_MONOTONIC),
                                         gpr_time_from_millis(rpc->timeout_ms, GPR_TIMESPAN));
    grpc_call *call = grpc_channel_create_call(rpc->channel, NULL, GRPC_PROPAGATE_DEFAULTS,
                                               rpc->queue, name, NULL, deadline, NULL);
    struct answer answer = {GRPC_STATUS_INTERNAL, grpc_empty_slice()};
    grpc_metadata_array head;
    grpc_metadata_array tail;
    grpc_metadata_array_init(&head);
    grpc_metadata_array_init(&tail);
    const grpc_op steps[] = {
        {GRPC_OP_SEND_INITIAL_METADATA},
        {GRPC_OP_SEND_MESSAGE, .data.send_message = {request}},
        {GRPC_OP_SEND_CLOSE_FROM_CLIENT},
        {GRPC_OP_RECV_INITIAL_METADATA, .data.recv_initial_metadata = {&head}},
        {GRPC_OP_RECV_MESSAGE, .data.recv_message = {&answer.message}},
        {GRPC_OP_RECV_STATUS_ON_CLIENT,
         .data.recv_status_on_client = {&tail, &answer.status, &answer.details}},
    };
    if (grpc_call_start_batch(call, steps, COUNT_OF(steps), call, NULL) == GRPC_CALL_OK) {
        grpc_completion_queue_pluck(rpc->queue, call, gpr_inf_future(GPR_CLOCK_MONOTONIC), NULL);
    }
    grpc_metadata_array_destroy(&head);
    grpc_metadata_array_destroy(&tail);
    grpc_call_unref(call);
    grpc_slice_unref(name);
    return answer;
}

static void explain(const struct rpc *rpc, const char *method, const struct answer *answer,
                    GError **error)
{
    g_autofree char *details = g_strndup((const char *)GRPC_SLICE_START_PTR(answer->details),
                                         GRPC_SLICE_LENGTH(answer->details));
    switch (answer->status) {
    case GRPC_STATUS_UNAVAILABLE:
        error_set(error, EXIT_BENCH_ERROR,
                  "Logic 2 does not answer on port %d; start it with --automation", rpc->port);
        break;
    case GRPC_STATUS_DEADLINE_EXCEEDED:
        error_set(error, EXIT_BENCH_ERROR, "Logic 2 stalled: it did not answer %s within timeout_s",
                  method);
        break;
    case GRPC_STATUS_OK:
    case GRPC_STATUS_UNIMPLEMENTED:
        error_set(error, EXIT_BENCH_ERROR,
                  "the program on port %d does not answer %s as Logic 2 would", rpc->port, method);
        break;
    default:
        error_set(error,
                  g_str_has_prefix(details, INVALID_REQUEST) ? EXIT_BAD_INPUT : EXIT_BENCH_ERROR,
                  "Logic 2 refused %s: %s", method, details);
    }
}

void *rpc_call(const struct rpc *rpc, const char *method, const ProtobufCMessage *request,
               const ProtobufCMessageDescriptor *reply_type, GError **error)
{
    grpc_byte_buffer *sent = packed(request);
    struct answer answer = exchange(rpc, method, sent);
    void *reply = answer.status == GRPC_STATUS_OK ? unpacked(answer.message, reply_type) : NULL;
    if (!reply) {
        explain(rpc, method, &answer, error);
    }
    grpc_byte_buffer_destroy(sent);
    grpc_byte_buffer_destroy(answer.message);
    grpc_slice_unref(answer.details);
    return reply;
}

void rpc_reply_free(void *pointer_to_reply)
{
    ProtobufCMessage *reply = *(void **)pointer_to_reply;
    if (reply) {
        protobuf_c_message_free_unpacked(reply, NULL);
    }
}
