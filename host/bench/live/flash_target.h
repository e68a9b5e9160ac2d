/* Which Pico `panelrig flash` may touch. These only decide, and so can be tried on any scene. */
#pragma once

#include "host/bench/live/boot_drive.h"
#include "host/bench/live/serial_port.h"

/* What the user has named. Any part may be NULL. */
struct flash_wish {
    const char *port; /* a real path, if there is such a port */
    bool port_is_there;
    const char *serial;
    const char *drive; /* a real path, if there is such a folder */
};

/* It points into the wish and the lists. With neither port nor drive, the next drive to appear. */
struct flash_target {
    const char *port;
    const struct found_pico *pico; /* that of the port, if USB shows it as one */
    const struct boot_drive *drive;
    const char *doubt; /* why the user must be asked first, or NULL */
};

/* Among the Picos that run a program, and those that wait in their bootloader. */
bool flash_target_choose(struct flash_wish wish, const GArray *picos, const GArray *drives,
                         struct flash_target *target, GError **error);

/*
 * The drive in this socket. Where sysfs does not show the sockets, a lone drive that was not there
 * before. NULL while there is none.
 */
const struct boot_drive *flash_drive_at(const char *place, const GArray *before, const GArray *now);
