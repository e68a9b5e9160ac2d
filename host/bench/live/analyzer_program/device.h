/* Finds and opens a libsigrok device, and says what it offers. */
#pragma once

#include <libsigrok/libsigrok.h>

#include "host/base/error.h"
#include "host/base/json.h"

/* Keeps the first warning or error that libsigrok logs. The caller frees what it takes. */
void log_start(void);
char *log_take(void);

void devices_list(struct sr_context *context, json_object *reply);
struct sr_dev_inst *device_open(struct sr_context *context, json_object *order, GError **error);
/* Then all 16 bits of a sample are needed, whichever channels its driver knows. */
bool device_is_served(void);
void device_describe(struct sr_dev_inst *device, json_object *reply);

bool device_can_set(const struct sr_dev_inst *device, uint32_t key);
bool device_set(const struct sr_dev_inst *device, uint32_t key, GVariant *value, GError **error);
