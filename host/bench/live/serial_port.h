/* A Pico's USB serial port, on libserialport. */
#pragma once

#include "host/bench/port.h"

struct found_pico {
    char *path;
    char *serial; /* NULL if the port was named */
};

/* Of struct found_pico: the Picos that show a serial port. */
GArray *serial_ports_of_picos(void);

/* By its port, else by its serial number, else as the only one. Returns the port's real path. */
char *serial_port_find(const char *port, const char *serial, GError **error);

bool serial_port_is_pseudo_terminal(const char *path);

struct serial_port;

struct serial_port *serial_port_open(const char *path, GError **error);
void serial_port_close(struct serial_port *serial);
struct port serial_port_stream(struct serial_port *serial);

/* Asks firmware on that port for the bootloader, in the way that the Pico SDK has made customary.
 */
void serial_port_ask_for_bootloader(const char *path);
