// Arduino's Wire, on the rig's SDA and SCL. It only writes.
#pragma once

#include "Arduino.h"

class TwoWire : public Stream
{
  public:
    void begin()
    {
        setClock(100000);
    }
    void end()
    {
    }
    void setClock(uint32_t clock_hz)
    {
        panelrig_i2c_configure(clock_hz);
    }
    void beginTransmission(int address);
    uint8_t endTransmission(bool stop = true);
    size_t requestFrom(int /*address*/, size_t /*count*/, bool /*stop*/ = true)
    {
        return 0;
    }
    size_t write(uint8_t value) override;
    size_t write(int value)
    {
        return write((uint8_t)value);
    }
    using Print::write;

  private:
    uint8_t target = 0;
    size_t count = 0;
    uint8_t bytes[256] = {};
};

extern TwoWire Wire;
