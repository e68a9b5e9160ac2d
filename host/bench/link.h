/* The host's end of the link to the firmware. Every wait is bounded. */
#pragma once

#include "decoders/core/signals.h"
#include "host/bench/port.h"
#include "rig-fw/link/frame.h"
#include "rig-fw/link/protocol.h"

#define MAX_FIRMWARE_DRIVERS 128

struct link {
    struct port port;
    uint32_t sequence; /* start it at random on a port that another process may have used */
    int64_t reply_timeout_ms;
    struct frame_reader reader;
    bool heard; /* a reply came, so it is the rig's firmware, of whatever version */
};

struct firmware_facts {
    struct link_hello hello;
    struct link_driver drivers[MAX_FIRMWARE_DRIVERS];
    size_t driver_count;
};

bool link_hello(struct link *link, struct firmware_facts *facts, GError **error);
bool link_load(struct link *link, const GByteArray *program, GError **error);
bool link_run(struct link *link, struct link_run order, int64_t timeout_ms,
              struct link_outcome *outcome, GError **error);

/* Appends this much of the last program's output. */
bool link_fetch(struct link *link, uint32_t size, GByteArray *output, GError **error);
bool link_switch_off(struct link *link, GError **error);

/* "EMULATED": see host/bench/emulated/node/boot.mjs. A rehearsal of a physical bench adds to it. */
#define EMULATED_BOARD_ID "454D554C41544544"

bool firmware_is_emulated(const struct firmware_facts *facts);

/* Emulated, and not asked to be treated as physical. */
bool firmware_is_harmless(const struct firmware_facts *facts);

/* NULL if the firmware has no such driver. */
const struct link_driver *firmware_driver(const struct firmware_facts *facts, const char *name,
                                          const char *controller);
bool driver_has_bus(const struct link_driver *driver, enum bus bus);

/* The number that the firmware gives a bus. */
uint8_t firmware_bus(enum bus bus);
