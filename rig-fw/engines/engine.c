#include "rig-fw/engines/engine.h"

#include <pico.h>

const struct engine *engine_for(unsigned bus)
{
    static const struct engine *const engines[] = {
        [PANELRIG_BUS_SPI] = &burst_engine,  [PANELRIG_BUS_8080] = &burst_engine,
        [PANELRIG_BUS_6800] = &burst_engine, [PANELRIG_BUS_I2C] = &i2c_engine,
        [PANELRIG_BUS_SPI3] = &burst_engine,
    };
    return bus < count_of(engines) ? engines[bus] : NULL;
}
