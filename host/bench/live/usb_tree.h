/* What Linux's sysfs says of USB devices. A place, such as "1-2.3", names a socket. */
#pragma once

#include "host/base/error.h"

#define SYSFS_FOLDER "/sys"
#define RASPBERRY_PI_VENDOR 0x2E8A

struct usb_device {
    char *place; /* NULL for something that is not on USB */
    unsigned vendor;
    unsigned product;
};

/* The device that an entry such as class/tty/ttyACM0 belongs to. The caller frees the place. */
struct usb_device usb_device_behind(const char *sysfs, const char *folder, const char *name);

/* The names in a folder such as class/block; none if it is absent. */
GStrv sysfs_names(const char *sysfs, const char *folder);
