#include "decoders/buses/bus_decoder.h"

const struct bus_decoder *bus_decoder_for(enum bus bus)
{
    static const struct bus_decoder *const decoders[BUS_COUNT] = {
        [BUS_SPI] = &spi_decoder,       [BUS_SPI3] = &spi_decoder, [BUS_8080] = &parallel_decoder,
        [BUS_6800] = &parallel_decoder, [BUS_I2C] = &i2c_decoder,
    };
    return decoders[bus];
}
