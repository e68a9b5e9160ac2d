/*
 * The I2C side of the chips that answer at 3Ch or 3Dh, and have control bytes in place of a D/C
 * pin. Bit 6 of a control byte is D/C. With bit 7 (Co) it covers one byte, and else all up to the
 * STOP.
 */
#pragma once

#include "decoders/model/model.h"

/* For a controller's list of needs. */
#define CONTROL_PORT_SETTINGS      \
    {"sa0", UNKNOWN, 1, true},     \
    {                              \
        "acknowledges", 0, 1, true \
    }

struct control_port {
    int sa0; /* UNKNOWN until a setting or the traffic shows it */
    bool expects_acknowledge;
    bool has_answered;               /* since the last reset */
    bool has_taken;                  /* a byte after its address, anywhere in the capture */
    struct transfer refused_address; /* the first that nobody acknowledged */
    bool saw_refusal;

    uint8_t address; /* of the present transfer */
    bool awaits_control;
    uint8_t control;
};

void control_port_start(struct control_port *port, const struct module_spec *module);
void control_port_reset(struct control_port *port);

/* Follows addresses and control bytes. True for a payload byte, which then gets its `dc`. */
bool control_port_take(struct control_port *port, struct model *model, struct transfer *transfer);
void control_port_finish(const struct control_port *port, struct model *model);

/* For the controller's hooks of the same names. */
bool control_port_has_address(const struct control_port *port, uint8_t address);
bool control_port_acknowledges(const struct control_port *port, uint8_t address);
