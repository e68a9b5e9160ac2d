/* The capture marker. The host compares its length here with its length in the capture. */
#pragma once

#include <stdbool.h>
#include <stdint.h>

void marker_set(bool level);
uint32_t marker_last_pulse_us(void);
