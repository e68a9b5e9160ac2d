#include "host/bench/link.h"

#include <inttypes.h>
#include <string.h>

#include "rig-fw/api/panelrig/bus.h"

#define SWITCH_OFF_TIMEOUT_MS 10000 /* a driver's power-down may wait for a refresh to end */
#define HELLO_ATTEMPTS 2

struct exchange {
    enum link_request request;
    const void *payload;
    size_t size;
    int64_t timeout_ms;
    size_t min_reply_size;

    bool answered;
    uint8_t reply_version;
    uint8_t reply_type;
    size_t reply_size;
    uint8_t reply[FRAME_MAX_PAYLOAD];
};

/* A frame with another sequence number answers a request that we gave up on, or someone else's. */
static void take_bytes(struct link *link, const GByteArray *bytes, struct exchange *exchange)
{
    for (size_t i = 0; i < bytes->len; i++) {
        struct link_frame frame;
        if (frame_reader_push(&link->reader, bytes->data[i], &frame) &&
            frame.sequence == link->sequence && frame.type >= REPLY_OK) {
            link->heard = exchange->answered = true;
            exchange->reply_version = frame.version;
            exchange->reply_type = frame.type;
            exchange->reply_size = frame.size;
            memcpy(exchange->reply, frame.payload, frame.size);
        }
    }
}

static bool await_reply(struct link *link, struct exchange *exchange, GError **error)
{
    const struct port *port = &link->port;
    g_autoptr(GByteArray) bytes = g_byte_array_new();
    int64_t deadline_ms = port->now_ms(port->self) + exchange->timeout_ms;
    size_t received = 0;
    for (int64_t left_ms = exchange->timeout_ms; left_ms > 0 && !exchange->answered;
         left_ms = deadline_ms - port->now_ms(port->self)) {
        g_byte_array_set_size(bytes, 0);
        if (!port->receive(port->self, bytes, left_ms, error)) {
            return false;
        }
        received += bytes->len;
        take_bytes(link, bytes, exchange);
    }
    if (!exchange->answered && received > 0) {
        return bench_error(error,
                           "the Pico sent %zu bytes of garbage and no reply; if it runs other "
                           "firmware, use 'panelrig flash', and else check the USB cable",
                           received);
    }
    return exchange->answered ||
           bench_error(error,
                       "the Pico did not answer within %" PRId64 " ms; if it runs other firmware, "
                       "use 'panelrig flash'",
                       exchange->timeout_ms);
}

static bool ask(struct link *link, struct exchange *exchange, GError **error)
{
    uint8_t encoded[FRAME_MAX_ENCODED];
    struct link_frame request = {LINK_VERSION, (uint8_t)exchange->request, ++link->sequence,
                                 exchange->payload, exchange->size};
    if (!link->port.send(link->port.self, encoded, frame_encode(&request, encoded), error) ||
        !await_reply(link, exchange, error)) {
        return false;
    }
    if (exchange->reply_version != LINK_VERSION) {
        return bench_error(error,
                           "the Pico's firmware speaks link version %d, and this panelrig version "
                           "%d; update it with 'panelrig flash'",
                           exchange->reply_version, LINK_VERSION);
    }
    return (exchange->reply_type == REPLY_OK && exchange->reply_size >= exchange->min_reply_size) ||
           bench_error(error, "the firmware refused request %d; update it with 'panelrig flash'",
                       exchange->request);
}

static void close_text(char *text, size_t size)
{
    text[size - 1] = '\0';
    for (; *text; text++) {
        *text = g_ascii_isprint(*text) ? *text : '?';
    }
}

/* Firmware that knows no index gives its first drivers again, and those are not counted. */
static size_t read_facts(const struct exchange *exchange, struct firmware_facts *facts)
{
    memcpy(&facts->hello, exchange->reply, sizeof facts->hello);
    close_text(facts->hello.board_id, sizeof facts->hello.board_id);
    close_text(facts->hello.build, sizeof facts->hello.build);
    struct link_driver driver;
    size_t count = (exchange->reply_size - sizeof facts->hello) / sizeof driver;
    for (size_t i = 0; i < count; i++) {
        memcpy(&driver, exchange->reply + sizeof facts->hello + i * sizeof driver, sizeof driver);
        close_text(driver.name, sizeof driver.name);
        close_text(driver.controller, sizeof driver.controller);
        if (i == 0 && facts->driver_count && memcmp(&driver, facts->drivers, sizeof driver) == 0) {
            return 0;
        }
        if (facts->driver_count++ < MAX_FIRMWARE_DRIVERS) {
            facts->drivers[facts->driver_count - 1] = driver;
        }
    }
    return count;
}

/* The first request may be lost in what an earlier user of the port left behind. */
static bool ask_for_drivers(struct link *link, struct firmware_facts *facts, size_t *count,
                            GError **error)
{
    uint32_t first = (uint32_t)facts->driver_count;
    for (int attempt = 1; attempt <= HELLO_ATTEMPTS; attempt++) {
        struct exchange exchange = {REQUEST_HELLO, &first, sizeof first, link->reply_timeout_ms,
                                    sizeof facts->hello};
        if (ask(link, &exchange, attempt == HELLO_ATTEMPTS ? error : NULL)) {
            *count = read_facts(&exchange, facts);
            return true;
        }
    }
    return false;
}

bool link_hello(struct link *link, struct firmware_facts *facts, GError **error)
{
    facts->driver_count = 0;
    for (size_t count = LINK_DRIVERS_AT_ONCE; count == LINK_DRIVERS_AT_ONCE;) {
        if (!ask_for_drivers(link, facts, &count, error)) {
            return false;
        }
        if (facts->driver_count > MAX_FIRMWARE_DRIVERS) {
            facts->driver_count = 0;
            return bench_error(error, "the firmware has more than %d drivers; build fewer into it",
                               MAX_FIRMWARE_DRIVERS);
        }
    }
    return true;
}

bool link_load(struct link *link, const GByteArray *program, GError **error)
{
    struct {
        uint32_t offset;
        uint8_t bytes[FRAME_MAX_PAYLOAD - sizeof(uint32_t)];
    } piece;
    for (piece.offset = 0; piece.offset < program->len; piece.offset += sizeof piece.bytes) {
        size_t size = MIN(sizeof piece.bytes, program->len - piece.offset);
        memcpy(piece.bytes, program->data + piece.offset, size);
        struct exchange exchange = {REQUEST_LOAD, &piece, sizeof piece.offset + size,
                                    link->reply_timeout_ms};
        if (!ask(link, &exchange, error)) {
            return false;
        }
    }
    return true;
}

bool link_run(struct link *link, struct link_run order, int64_t timeout_ms,
              struct link_outcome *outcome, GError **error)
{
    struct exchange exchange = {REQUEST_RUN, &order, sizeof order, timeout_ms, sizeof *outcome};
    if (!ask(link, &exchange, error)) {
        return false;
    }
    memcpy(outcome, exchange.reply, sizeof *outcome);
    return true;
}

bool link_fetch(struct link *link, uint32_t size, GByteArray *output, GError **error)
{
    for (uint32_t offset = 0; offset < size; offset += FRAME_MAX_PAYLOAD) {
        struct link_span span = {offset, MIN(size - offset, FRAME_MAX_PAYLOAD)};
        struct exchange exchange = {REQUEST_FETCH, &span, sizeof span, link->reply_timeout_ms,
                                    span.size};
        if (!ask(link, &exchange, error)) {
            return false;
        }
        g_byte_array_append(output, exchange.reply, span.size);
    }
    return true;
}

bool link_switch_off(struct link *link, GError **error)
{
    return ask(link,
               &(struct exchange){REQUEST_OFF,
                                  .timeout_ms = link->reply_timeout_ms + SWITCH_OFF_TIMEOUT_MS},
               error);
}

const struct link_driver *firmware_driver(const struct firmware_facts *facts, const char *name,
                                          const char *controller)
{
    for (size_t i = 0; i < facts->driver_count; i++) {
        const struct link_driver *driver = &facts->drivers[i];
        if (strcmp(driver->name, name) == 0 && strcmp(driver->controller, controller) == 0) {
            return driver;
        }
    }
    return NULL;
}

bool firmware_is_emulated(const struct firmware_facts *facts)
{
    return g_str_has_prefix(facts->hello.board_id, EMULATED_BOARD_ID);
}

bool firmware_is_harmless(const struct firmware_facts *facts)
{
    return strcmp(facts->hello.board_id, EMULATED_BOARD_ID) == 0;
}

uint8_t firmware_bus(enum bus bus)
{
    static const uint8_t numbers[BUS_COUNT] = {[BUS_SPI] = PANELRIG_BUS_SPI,
                                               [BUS_8080] = PANELRIG_BUS_8080,
                                               [BUS_6800] = PANELRIG_BUS_6800,
                                               [BUS_I2C] = PANELRIG_BUS_I2C,
                                               [BUS_SPI3] = PANELRIG_BUS_SPI3};
    return numbers[bus];
}

bool driver_has_bus(const struct link_driver *driver, enum bus bus)
{
    return driver->buses == 0 || driver->buses & 1U << firmware_bus(bus);
}
