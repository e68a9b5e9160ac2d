/* One capture, from the order to the last of its changes. */
#pragma once

#include "host/programs/analyzer/device.h"

bool acquire(struct sr_context *context, struct sr_dev_inst *device, json_object *order,
             GError **error);
