// Arduino's SPI, on the rig's SCK and MOSI. The rig has no MISO, so all that is read is 0.
#pragma once

#include "Arduino.h"

#define SPI_HAS_TRANSACTION 1
#define SPI_INTERFACES_COUNT 1

enum {
    SPI_MODE0,
    SPI_MODE1,
    SPI_MODE2,
    SPI_MODE3
};

// Of 16 MHz, as on an AVR.
enum {
    SPI_CLOCK_DIV2 = 2,
    SPI_CLOCK_DIV4 = 4,
    SPI_CLOCK_DIV8 = 8,
    SPI_CLOCK_DIV16 = 16,
    SPI_CLOCK_DIV32 = 32,
    SPI_CLOCK_DIV64 = 64,
    SPI_CLOCK_DIV128 = 128
};

struct SPISettings {
    constexpr SPISettings(uint32_t clock_hz = 4000000, int order = MSBFIRST, int mode = SPI_MODE0)
        : clock_hz(clock_hz), order(order), mode(mode)
    {
    }
    uint32_t clock_hz;
    int order;
    int mode;
};

class SPIClass
{
  public:
    void begin()
    {
        beginTransaction(settings);
    }
    void end()
    {
    }
    void beginTransaction(SPISettings wanted);
    void endTransaction()
    {
    }
    void setBitOrder(int order)
    {
        beginTransaction({settings.clock_hz, order, settings.mode});
    }
    void setDataMode(int mode)
    {
        beginTransaction({settings.clock_hz, settings.order, mode});
    }
    void setClockDivider(uint32_t divider)
    {
        beginTransaction({16000000 / divider, settings.order, settings.mode});
    }
    uint8_t transfer(uint8_t value);
    uint16_t transfer16(uint16_t value);
    void transfer(void *bytes, size_t count);

  private:
    SPISettings settings;
};

extern SPIClass SPI;
