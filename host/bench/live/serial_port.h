/* A Pico's USB serial port, on libserialport. */
#pragma once

#include "host/bench/port.h"

struct found_pico {
    char *path;
    char *serial;
    bool runs_the_rig; /* by its name on USB; any program made with the SDK has the same ids */
};

/* Of struct found_pico: the Picos that show a serial port. */
GArray *serial_ports_of_picos(void);

/* By its serial number, or without one the only Pico, or the only one that runs the rig. */
const struct found_pico *pico_choose(const GArray *picos, const char *serial, GError **error);

/* By its port, else as pico_choose does. Returns the port's real path. */
char *serial_port_find(const char *port, const char *serial, GError **error);

bool serial_port_is_pseudo_terminal(const char *path);

struct serial_port;

struct serial_port *serial_port_open(const char *path, GError **error);
void serial_port_close(struct serial_port *serial);
struct port serial_port_stream(struct serial_port *serial);

/* Asks firmware on that port for the bootloader, in the way that the Pico SDK has made customary.
 */
void serial_port_ask_for_bootloader(const char *path);
