#include "rig-fw/app/requests.h"

#include "rig-fw/app/deadline.h"
#include "rig-fw/app/module.h"
#include "rig-fw/app/program.h"
#include "rig-fw/engines/assembler.h"

#include <pico/unique_id.h>
#include <string.h>

static uint8_t reply_payload[FRAME_MAX_PAYLOAD];

static void append(struct link_frame *reply, const void *bytes, size_t size)
{
    memcpy(reply_payload + reply->size, bytes, size);
    reply->size += size;
}

/* A payload lies at any alignment, so it is copied out. */
static bool take(const struct link_frame *request, void *value, size_t size)
{
    if (request->size >= size) {
        memcpy(value, request->payload, size);
    }
    return request->size >= size;
}

static bool hello(const struct link_frame *request, struct link_frame *reply)
{
    uint32_t first = 0;
    take(request, &first, sizeof first);
    struct link_hello facts = {.build = FIRMWARE_BUILD, .tick_ps = system_tick_ps()};
    pico_get_unique_board_id_string(facts.board_id, sizeof facts.board_id);
    append(reply, &facts, sizeof facts);
    for (size_t i = first; i - first < LINK_DRIVERS_AT_ONCE && driver_at(i); i++) {
        struct link_driver entry = {.operations = (uint16_t)driver_operations(driver_at(i)),
                                    .buses = (uint16_t)driver_at(i)->buses};
        strncpy(entry.name, driver_at(i)->name, sizeof entry.name - 1);
        strncpy(entry.controller, driver_at(i)->controller, sizeof entry.controller - 1);
        append(reply, &entry, sizeof entry);
    }
    return true;
}

static bool load(const struct link_frame *request, struct link_frame *reply)
{
    (void)reply;
    uint32_t offset = 0;
    return take(request, &offset, sizeof offset) &&
           program_load(offset, request->payload + sizeof offset, request->size - sizeof offset);
}

static bool run(const struct link_frame *request, struct link_frame *reply)
{
    struct link_run order;
    struct link_outcome outcome;
    if (!take(request, &order, sizeof order)) {
        return false;
    }
    deadline_restart_timer();
    if (!program_run(order, &outcome)) {
        return false;
    }
    append(reply, &outcome, sizeof outcome);
    return true;
}

static bool fetch(const struct link_frame *request, struct link_frame *reply)
{
    struct link_span span;
    if (!take(request, &span, sizeof span) || span.size > FRAME_MAX_PAYLOAD ||
        !program_output(span)) {
        return false;
    }
    append(reply, program_output(span), span.size);
    return true;
}

static bool switch_off(const struct link_frame *request, struct link_frame *reply)
{
    (void)request;
    (void)reply;
    deadline_set_ms(SHUT_DOWN_DEADLINE_MS);
    module_shut_down();
    return true;
}

static bool (*const handlers[])(const struct link_frame *request, struct link_frame *reply) = {
    [REQUEST_HELLO] = hello, [REQUEST_LOAD] = load,      [REQUEST_RUN] = run,
    [REQUEST_FETCH] = fetch, [REQUEST_OFF] = switch_off,
};

struct link_frame request_answer(const struct link_frame *request)
{
    struct link_frame reply = {LINK_VERSION, REPLY_BAD_REQUEST, request->sequence, reply_payload,
                               0};
    if (request->version != LINK_VERSION) {
        reply.type = REPLY_WRONG_VERSION;
    } else if (request->type < count_of(handlers) && handlers[request->type] &&
               handlers[request->type](request, &reply)) {
        reply.type = REPLY_OK;
    }
    return reply;
}
