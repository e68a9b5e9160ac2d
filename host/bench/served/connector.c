#include "host/bench/served/connector.h"

#include <string.h>

static struct wired_bus bus_at(const struct connector *connector, size_t index)
{
    return g_array_index(connector->buses, struct wired_bus, index);
}

static struct virtual_module *sound_module(struct wired_bus wired)
{
    return virtual_module_new(&wired.bus->spec, &(struct defects){0});
}

void connector_plug_in(const struct connector *connector, struct wires *wires, int64_t at_ps)
{
    struct wired_bus chosen = bus_at(connector, connector->chosen);
    wires->parts = connector->parts;
    if (!chosen.profile->level_shifted) {
        wires->parts.transceiver = NO_TRANSCEIVER;
        wires->parts.shifters_on_rail = false;
    }
    wires_plug_in(wires, sound_module(chosen), at_ps);
    for (size_t i = 0; i < connector->buses->len && !wires->neighbour; i++) {
        struct wired_bus other = bus_at(connector, i);
        bool shares_pins = (other.bus->bus == BUS_I2C) == (chosen.bus->bus == BUS_I2C);
        bool is_alternative = profile_bus(other.profile, chosen.bus->bus) ||
                              profile_bus(chosen.profile, other.bus->bus);
        if (!shares_pins && !is_alternative) {
            wires_add_neighbour(wires, sound_module(other), at_ps);
        }
    }
}

static bool is_chosen_by(struct wired_bus wired, const struct link_module *module)
{
    const struct module_spec *spec = &wired.bus->spec;
    return strncmp(spec->controller->name, module->controller, sizeof module->controller) == 0 &&
           spec->width == module->width && spec->height == module->height &&
           firmware_bus(spec->bus) == module->bus;
}

/* A program that chooses a module does so first. */
static void follow_request(struct connector *connector, const struct link_frame *request)
{
    struct {
        uint32_t offset;
        struct link_step step;
        struct link_module module;
    } start;
    if (request->type != REQUEST_LOAD || request->size < sizeof start) {
        return;
    }
    memcpy(&start, request->payload, sizeof start);
    for (size_t i = 0;
         start.offset == 0 && start.step.type == STEP_MODULE && i < connector->buses->len; i++) {
        if (is_chosen_by(bus_at(connector, i), &start.module)) {
            connector->chosen = i;
        }
    }
}

bool connector_overhear(struct connector *connector, const uint8_t *bytes, size_t size)
{
    size_t before = connector->chosen;
    for (size_t i = 0; i < size; i++) {
        struct link_frame request;
        if (frame_reader_push(&connector->reader, bytes[i], &request)) {
            follow_request(connector, &request);
        }
    }
    return connector->chosen != before;
}
