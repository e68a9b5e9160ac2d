/* The rig as a board for the reference drivers, for their adapters. */
#pragma once

#include "port.h"

#include <panelrig/driver.h>

#define REFERENCE_DRIVER_NAME "reference"

struct display_port rig_port(void);

static inline struct display_area rig_area(struct panelrig_area area)
{
    return (struct display_area){area.x, area.y, area.width, area.height};
}
