#include <pico/time.h>

#include "SPI.h"
#include "Wire.h"

HardwareSerial Serial;
SPIClass SPI;
TwoWire Wire;

// Libraries pass -1 or 255 for a pin that is not there.
static uint32_t mask_of(int pin)
{
    return pin >= 0 && pin < PANELRIG_PIN_COUNT ? 1U << pin : 0;
}

void pinMode(int pin, int mode)
{
    panelrig_pins_direct(mask_of(pin), mode == OUTPUT);
}

void digitalWrite(int pin, int level)
{
    panelrig_pins_write(mask_of(pin), level != LOW);
}

int digitalRead(int pin)
{
    return panelrig_pins_read() & mask_of(pin) ? HIGH : LOW;
}

void analogWrite(int pin, int duty)
{
    digitalWrite(pin, duty > 0 ? HIGH : LOW);
}

void shiftOut(int data_pin, int clock_pin, int order, uint8_t value)
{
    for (int bit = 0; bit < 8; bit++) {
        digitalWrite(data_pin, value >> (order == LSBFIRST ? bit : 7 - bit) & 1);
        digitalWrite(clock_pin, HIGH);
        digitalWrite(clock_pin, LOW);
    }
}

void delay(unsigned long time_ms)
{
    panelrig_delay_us(1000 * time_ms);
}

void delayMicroseconds(unsigned time_us)
{
    if (time_us > 0) {
        busy_wait_us_32(time_us + 1); // the present microsecond is partly over
    }
}

unsigned long millis()
{
    return to_ms_since_boot(get_absolute_time());
}

unsigned long micros()
{
    return time_us_32();
}

size_t Print::write(const uint8_t *bytes, size_t count)
{
    size_t done = 0;
    while (done < count && write(bytes[done])) {
        done++;
    }
    return done;
}

size_t Print::print(unsigned long number, int base)
{
    char digits[8 * sizeof number + 1] = {};
    char *first = digits + sizeof digits - 1;
    base = base < BIN || base > HEX ? DEC : base;
    do {
        *--first = "0123456789ABCDEF"[number % base];
        number /= base;
    } while (number);
    return write(first);
}

size_t Print::print(long number, int base)
{
    bool negative = number < 0 && base == DEC;
    size_t sign = negative ? print('-') : 0;
    return sign + print(negative ? 0 - (unsigned long)number : (unsigned long)number, base);
}

size_t Print::print(double number, int decimals)
{
    char text[40];
    snprintf(text, sizeof text, "%.*f", decimals, number);
    return write(text);
}

void SPIClass::beginTransaction(SPISettings wanted)
{
    settings = wanted;
    panelrig_spi_configure(settings.clock_hz, settings.mode, settings.order == LSBFIRST);
}

uint8_t SPIClass::transfer(uint8_t value)
{
    panelrig_spi_write(&value, 1);
    return 0;
}

uint16_t SPIClass::transfer16(uint16_t value)
{
    transfer(settings.order == LSBFIRST ? lowByte(value) : highByte(value));
    return transfer(settings.order == LSBFIRST ? highByte(value) : lowByte(value));
}

// What is received replaces what was sent, which has spoilt many a frame buffer.
void SPIClass::transfer(void *bytes, size_t count)
{
    panelrig_spi_write(static_cast<const uint8_t *>(bytes), count);
    memset(bytes, 0, count);
}

void TwoWire::beginTransmission(int address)
{
    target = (uint8_t)address;
    count = 0;
}

size_t TwoWire::write(uint8_t value)
{
    if (count == sizeof bytes) {
        return 0;
    }
    bytes[count++] = value;
    return 1;
}

uint8_t TwoWire::endTransmission(bool stop)
{
    constexpr uint8_t not_acknowledged = 2;
    return panelrig_i2c_write(target, {}, {bytes, count}, stop) ? 0 : not_acknowledged;
}
