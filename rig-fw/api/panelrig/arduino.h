/*
 * For the adapter of an Arduino library. Including this is what brings the Arduino layer into the
 * build. Pin numbers are those of <panelrig/board.h>.
 */
#pragma once

#include <Arduino.h>

/* Once in a file. The functions are `void begin()` and `void draw(const uint8_t *pixels)`. */
#define PANELRIG_ARDUINO_DRIVER(name, controller, bus, begin, draw) \
    PANELRIG_LIBRARY_DRIVER(name, controller, bus, panelrig_pins_attach, begin, draw)
