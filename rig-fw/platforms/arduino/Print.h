// Arduino's classes for text, as far as display libraries derive from them or log through them.
#pragma once

#include <stddef.h>
#include <stdint.h>
#include <stdlib.h>
#include <string.h>

#define DEC 10
#define HEX 16
#define OCT 8
#define BIN 2

class __FlashStringHelper; // NOLINT(bugprone-reserved-identifier): Arduino's name
#define F(text) (reinterpret_cast<const __FlashStringHelper *>(text))

class String
{
  public:
    String(const char *text = "") : text(static_cast<char *>(malloc(strlen(text) + 1)))
    {
        memcpy(this->text, text, strlen(text) + 1);
    }
    String(const String &other) : String(other.text)
    {
    }
    ~String()
    {
        free(text);
    }
    String &operator=(String other)
    {
        char *old = text;
        text = other.text;
        other.text = old;
        return *this;
    }
    unsigned length() const
    {
        return strlen(text);
    }
    const char *c_str() const
    {
        return text;
    }
    char operator[](unsigned index) const
    {
        return text[index];
    }

  private:
    char *text;
};

class Print
{
  public:
    virtual size_t write(uint8_t value) = 0;
    virtual size_t write(const uint8_t *bytes, size_t count);
    virtual void flush()
    {
    }
    size_t write(const char *text, size_t count)
    {
        return write((const uint8_t *)text, count);
    }
    size_t write(const char *text)
    {
        return write(text, strlen(text));
    }

    size_t print(const char *text)
    {
        return write(text);
    }
    size_t print(const __FlashStringHelper *text)
    {
        return write((const char *)text);
    }
    size_t print(const String &text)
    {
        return write(text.c_str());
    }
    size_t print(char letter)
    {
        return write((uint8_t)letter);
    }
    size_t print(unsigned long number, int base = DEC);
    size_t print(long number, int base = DEC);
    size_t print(unsigned number, int base = DEC)
    {
        return print((unsigned long)number, base);
    }
    size_t print(int number, int base = DEC)
    {
        return print((long)number, base);
    }
    size_t print(double number, int decimals = 2);

    size_t println()
    {
        return write("\r\n");
    }
    template <class... Arguments> size_t println(Arguments... arguments)
    {
        size_t count = print(arguments...);
        return count + println();
    }
};

// Nothing on the rig can be read through one.
class Stream : public Print
{
  public:
    virtual int available()
    {
        return 0;
    }
    virtual int read()
    {
        return -1;
    }
    virtual int peek()
    {
        return -1;
    }
};

// What is printed is dropped: the USB port belongs to the rig.
class HardwareSerial : public Stream
{
  public:
    void begin(unsigned long /*baud*/)
    {
    }
    explicit operator bool() const
    {
        return true;
    }
    size_t write(uint8_t /*value*/) override
    {
        return 1;
    }
    using Print::write;
};

extern HardwareSerial Serial;
