#include "host/bench/live/analyzer_advice.h"

#include "host/bench/live/usb_tree.h"

#define USB_DEVICES "bus/usb/devices"
#define DREAMSOURCELAB_VENDOR 0x2A0E

#define NEEDS_OLD_FIRMWARE                                                                         \
    "libsigrok takes only firmware 1.x, and DSView loads 2.x. Close DSView, plug the analyzer in " \
    "again, and install the files that sigrok-fwextract-dreamsourcelab-dslogic fetches"
#define HAS_NO_DRIVER "libsigrok has no driver for this model; docs/analyzers.md has other ways"

/* The products that libsigrok 0.5.2 lists. */
static bool is_known_dslogic(unsigned product)
{
    return (product >= 0x0001 && product <= 0x0003) || product == 0x0020 || product == 0x0021;
}

GStrv analyzer_advice(const char *sysfs)
{
    g_auto(GStrv) names = sysfs_names(sysfs, USB_DEVICES);
    g_autoptr(GStrvBuilder) advice = g_strv_builder_new();
    for (char **name = names; *name; name++) {
        struct usb_device usb = usb_device_behind(sysfs, USB_DEVICES, *name);
        if (usb.vendor == DREAMSOURCELAB_VENDOR && g_str_equal(usb.place, *name)) {
            g_autofree char *line =
                g_strdup_printf("a DSLogic (%04x:%04x) is plugged in: %s", usb.vendor, usb.product,
                                is_known_dslogic(usb.product) ? NEEDS_OLD_FIRMWARE : HAS_NO_DRIVER);
            g_strv_builder_add(advice, line);
        }
        g_free(usb.place);
    }
    return g_strv_builder_end(advice);
}
