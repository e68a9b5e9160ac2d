/*
 * Resets the Pico when it overruns a deadline, or stops taking interrupts. After a reset all pins
 * are inputs that are pulled low, so a hung driver ends with the module switched off.
 */
#pragma once

#include <stdint.h>

void deadline_init(void);
void deadline_set_ms(uint32_t time_ms);

/* Begins a new round of the timer behind it, so that its interrupts fall alike in every program. */
void deadline_restart_timer(void);
