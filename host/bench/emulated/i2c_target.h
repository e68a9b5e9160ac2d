/* The virtual module's side of an I2C bus: when it pulls SDA low. */
#pragma once

#include "decoders/model/model.h"

struct i2c_target {
    bool pulls_sda;
    signal_set levels;
    bool listening; /* since a START, and not turned away by the address */
    bool addressed;
    int clocks;
    uint8_t bits;
};

/* Start from a zeroed target, and give it every edge. */
void i2c_target_follow(struct i2c_target *target, const struct model *model, signal_set levels);
