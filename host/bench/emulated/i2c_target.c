#include "host/bench/emulated/i2c_target.h"

#include "decoders/analysis/supervisor.h"

#define CLOCKS_PER_BYTE 9

static void clock_falls(struct i2c_target *target, const struct model *model)
{
    if (target->clocks == CLOCKS_PER_BYTE - 1 && !target->addressed) {
        target->addressed = model->module->controller->acknowledges(model, target->bits);
        target->listening = target->addressed;
    }
    target->pulls_sda = target->addressed && target->clocks == CLOCKS_PER_BYTE - 1;
    target->clocks %= CLOCKS_PER_BYTE;
}

void i2c_target_follow(struct i2c_target *target, const struct model *model, signal_set levels)
{
    signal_set changed = levels ^ target->levels;
    bool clock_high = levels & LINE(SCL);
    bool starts_or_stops = clock_high && (changed & (LINE(SDA) | LINE(SCL))) == LINE(SDA);
    if (starts_or_stops || !chip_is_listening(levels)) {
        *target = (struct i2c_target){.listening = starts_or_stops && !(levels & LINE(SDA))};
    } else if (target->listening && changed & LINE(SCL) && clock_high) {
        target->bits = (uint8_t)(target->bits << 1 | (levels >> SIGNAL_SDA & 1));
        target->clocks++;
    } else if (target->listening && changed & LINE(SCL)) {
        clock_falls(target, model);
    }
    target->levels = levels;
}
