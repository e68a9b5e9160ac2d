/* One capture, from the order to the last of its changes. */
#pragma once

#include "host/bench/live/analyzer_program/device.h"

bool acquire(struct sr_context *context, struct sr_dev_inst *device, json_object *order,
             GError **error);
