/* Pictures in the formats that drivers take: see rig-fw/api/panelrig/driver.h. */
#pragma once

#include <glib.h>

#include "decoders/model/model.h"

size_t pixels_size(enum pixel_format format, struct area area);
GByteArray *pixels_pack(enum pixel_format format, const struct picture *picture, struct area area);
void pixels_unpack(enum pixel_format format, const uint8_t *pixels, struct area area,
                   struct picture *picture);
