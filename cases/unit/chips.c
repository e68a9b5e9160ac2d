#include "cases/unit/chips.h"

#define CHIP(name) extern const struct chip name##_chip;
#include "chip_list.inc"
#undef CHIP

static const struct chip *const chips[] = {
#define CHIP(name) &name##_chip,
#include "chip_list.inc"
};

const struct chip *chip_of(const struct module_spec *module)
{
    for (size_t i = 0; i < COUNT_OF(chips); i++) {
        if (controller_goes_by(module->controller, chips[i]->controller)) {
            const struct chip *relative = chips[i]->relative;
            bool differs = relative && controller_goes_by(module->controller, relative->controller);
            return differs ? relative : chips[i];
        }
    }
    return NULL;
}

bool chip_is_readable(const struct module_spec *module)
{
    return bus_can_read(module) && chip_of(module) && chip_of(module)->probe_bytes > 0;
}

/* `bytes` is NULL for a read. */
static struct probe move_bytes(const uint8_t *bytes, const struct link_timing *timing)
{
    const struct chip *chip = chip_of(rig_module());
    size_t burst = chip->pace_us ? 1 : chip->probe_bytes;
    chip->open(!bytes);
    struct probe probe = {.achieved = timing ? rig_set_timing(timing) : 0};
    for (size_t i = 0; i < chip->probe_bytes; i += burst) {
        if (bytes) {
            rig_write(chip->data_dc, bytes + i, burst);
        } else {
            probe.bytes = rig_read(chip->data_dc, (uint32_t)burst) - i;
        }
        if (chip->pace_us) {
            rig_delay_us(chip->pace_us);
        }
    }
    if (timing) {
        struct link_timing relaxed = unit_relaxed_timing();
        rig_set_timing(&relaxed);
    }
    if (chip->close) {
        chip->close();
    }
    return probe;
}

struct probe chip_write(const uint8_t *bytes, const struct link_timing *timing)
{
    return move_bytes(bytes, timing);
}

struct probe chip_read(const struct link_timing *timing)
{
    return move_bytes(NULL, timing);
}
