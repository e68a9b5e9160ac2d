// A small ST7565P driver in C++, on an SPI block and DMA. It knows nothing of panelrig.
#pragma once

#include <hardware/dma.h>
#include <hardware/spi.h>
#include <pico/stdlib.h>

#include <initializer_list>

class SpiLcd
{
  public:
    struct Wiring {
        spi_inst_t *spi;
        uint clock, data, select, a0, reset;
    };

    void attach(const Wiring &wiring)
    {
        pins = wiring;
        for (uint pin : {pins.reset, pins.select, pins.a0}) {
            gpio_init(pin);
            gpio_put(pin, pin == pins.select);
            gpio_set_dir(pin, true);
        }
        spi_init(pins.spi, clock_hz);
        gpio_set_function(pins.clock, GPIO_FUNC_SPI);
        gpio_set_function(pins.data, GPIO_FUNC_SPI);
        dma_channel = dma_claim_unused_channel(true);
    }

    void start() const
    {
        for (bool level : {false, true}) {
            gpio_put(pins.reset, level);
            sleep_ms(1);
        }
        command({0xA2, 0xA0, 0xC8, 0x40, 0xA4, 0xA6, 0x25, 0x81, 45, 0x2F, 0xAF});
    }

    void set_sleeping(bool sleeping) const
    {
        command({uint8_t(sleeping ? 0xAE : 0xAF), uint8_t(sleeping ? 0xA5 : 0xA4)});
    }

    void write_page(uint page, uint column, const uint8_t *bytes, uint count) const
    {
        command({uint8_t(0xB0 | page), uint8_t(0x10 | column >> 4), uint8_t(column & 0x0F)});
        dma_channel_config config = dma_channel_get_default_config(dma_channel);
        channel_config_set_transfer_data_size(&config, DMA_SIZE_8);
        channel_config_set_dreq(&config, spi_get_dreq(pins.spi, true));
        gpio_put(pins.a0, true);
        gpio_put(pins.select, false);
        dma_channel_configure(dma_channel, &config, &spi_get_hw(pins.spi)->dr, bytes, count, true);
        dma_channel_wait_for_finish_blocking(dma_channel);
        // The DMA is done when the last byte is in the FIFO, not when it is on the wire.
        while (spi_is_busy(pins.spi)) {
        }
        gpio_put(pins.select, true);
    }

  private:
    static constexpr uint clock_hz = 7'000'000;

    void command(std::initializer_list<uint8_t> bytes) const
    {
        gpio_put(pins.a0, false);
        gpio_put(pins.select, false);
        spi_write_blocking(pins.spi, bytes.begin(), bytes.size());
        gpio_put(pins.select, true);
    }

    Wiring pins{};
    uint dma_channel = 0;
};
