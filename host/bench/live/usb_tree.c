#include "host/bench/live/usb_tree.h"

#include <stdlib.h>
#include <string.h>

static unsigned read_id(const char *folder, const char *name)
{
    g_autofree char *path = g_build_filename(folder, name, NULL);
    g_autofree char *text = NULL;
    return g_file_get_contents(path, &text, NULL, NULL) ? (unsigned)strtoul(text, NULL, 16) : 0;
}

/* Entries are links into the tree of devices, where the nearest ancestor with ids is the owner. */
struct usb_device usb_device_behind(const char *sysfs, const char *folder, const char *name)
{
    g_autofree char *entry = g_build_filename(sysfs, folder, name, NULL);
    g_autofree char *path = realpath(entry, NULL);
    for (char *slash = NULL; path && (slash = strrchr(path, '/')); *slash = '\0') {
        unsigned vendor = read_id(path, "idVendor");
        if (vendor) {
            return (struct usb_device){g_strdup(slash + 1), vendor, read_id(path, "idProduct")};
        }
    }
    return (struct usb_device){0};
}

GStrv sysfs_names(const char *sysfs, const char *folder)
{
    g_autofree char *path = g_build_filename(sysfs, folder, NULL);
    g_autoptr(GDir) listing = g_dir_open(path, 0, NULL);
    g_autoptr(GStrvBuilder) names = g_strv_builder_new();
    for (const char *name = NULL; listing && (name = g_dir_read_name(listing));) {
        g_strv_builder_add(names, name);
    }
    return g_strv_builder_end(names);
}
