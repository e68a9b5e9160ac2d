/* The emulated Pico's USB port as a pseudo-terminal, under a name that outlasts a reset. */
#pragma once

#include "host/base/error.h"
#include "rig-fw/link/frame.h"

struct terminal_port {
    char *link_path;
    unsigned faults; /* of enum bench_fault */
    int master;      /* -1 while it is unplugged */
    int slave;
    struct frame_reader reader;
};

bool terminal_port_plug_in(struct terminal_port *port, GError **error);
void terminal_port_unplug(struct terminal_port *port);

/* To the host. As on USB, what the host does not collect is lost. */
void terminal_port_send(struct terminal_port *port, GByteArray *bytes);
