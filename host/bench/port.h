/* A stream of bytes to and from a Pico: its USB serial port, real or emulated. */
#pragma once

#include "host/base/error.h"

struct port {
    bool (*send)(void *self, const uint8_t *bytes, size_t size, GError **error);

    /* Waits for some bytes, and appends them. Running out of time is no error. */
    bool (*receive)(void *self, GByteArray *bytes, int64_t timeout_ms, GError **error);

    /* The clock that timeouts run by. The emulator's is its own. */
    int64_t (*now_ms)(void *self);
    void *self;
};
