/* The part of the Arduino core that display libraries use. Its older and AVR headers lead here. */
#pragma once

#include <ctype.h>
#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "../hardware.h"
#include "binary.h"

#define LOW 0
#define HIGH 1
#define INPUT 0
#define OUTPUT 1
#define INPUT_PULLUP 2
#define INPUT_PULLDOWN 3

#define PI 3.14159265358979323846
#define radians(angle) ((angle) * (PI / 180))
#define degrees(angle) ((angle) * (180 / PI))
#define sq(x) ((x) * (x))
#define constrain(x, low, high) ((x) < (low) ? (low) : (x) > (high) ? (high) : (x))
#define bitRead(value, n) ((value) >> (n)&1)
#define bitSet(value, n) ((value) |= _BV(n))
#define bitClear(value, n) ((value) &= ~_BV(n))
#define bitWrite(value, n, level) ((level) ? bitSet(value, n) : bitClear(value, n))
#define lowByte(word) ((uint8_t)(word))
#define highByte(word) ((uint8_t)((word) >> 8))

/* Constants need no instructions of their own here. */
#define PROGMEM
#define PGM_P const char *
#define PSTR(text) (text)
#define pgm_read_byte(address) (*(const uint8_t *)(address))
#define pgm_read_word(address) (*(const uint16_t __attribute__((aligned(1), may_alias)) *)(address))
#define pgm_read_dword(address) \
    (*(const uint32_t __attribute__((aligned(1), may_alias)) *)(address))
#define pgm_read_ptr(address) (*(void *const *)(address))
#define pgm_read_byte_near pgm_read_byte
#define pgm_read_word_near pgm_read_word
#define memcpy_P memcpy
#define strlen_P strlen

/* NOLINTBEGIN(bugprone-reserved-identifier): libraries ask for these names */
#define _BV(n) (1UL << (n))
#define _delay_ms(time_ms) delayMicroseconds(1000 * (time_ms))
#define _delay_us delayMicroseconds
/* NOLINTEND(bugprone-reserved-identifier) */

#define yield() ((void)0)
#define interrupts() ((void)0)
#define noInterrupts() ((void)0)

typedef uint8_t byte;
typedef bool boolean;
typedef enum {
    LSBFIRST,
    MSBFIRST
} BitOrder;

#ifdef __cplusplus
extern "C" {
#endif

void pinMode(int pin, int mode);
void digitalWrite(int pin, int level);
int digitalRead(int pin);
void analogWrite(int pin, int duty); /* as a switch: the rig has no backlight to dim */
void shiftOut(int data_pin, int clock_pin, int order, uint8_t value);
void delay(unsigned long time_ms);
void delayMicroseconds(unsigned time_us);
unsigned long millis(void);
unsigned long micros(void);

#ifdef __cplusplus
}

template <class A, class B> constexpr auto min(A a, B b)
{
    return b < a ? b : a;
}

template <class A, class B> constexpr auto max(A a, B b)
{
    return a < b ? b : a;
}

#include "Print.h"
#else
#define min(a, b) ((b) < (a) ? (b) : (a))
#define max(a, b) ((a) < (b) ? (b) : (a))
#endif
