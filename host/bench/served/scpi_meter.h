/* A stand-in for a Keysight 34465A or a Rigol DP832 on the loopback interface, for libsigrok. */
#pragma once

#include "host/judge/profile/inspection.h"

typedef struct scpi_meter scpi_meter_t;

/*
 * `behaviour` is what it reads while the module is on, in the item's unit; or overload, garbage or
 * silent. It answers from a thread of its own, since libsigrok waits only a second.
 */
struct scpi_meter *scpi_meter_start(const struct inspection_item *item, const char *behaviour,
                                    bool is_supply, GError **error);
void scpi_meter_free(struct scpi_meter *meter);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(scpi_meter_t, scpi_meter_free)

/* It reads 0 while the module is off, as it is at first. */
void scpi_meter_set_powered(struct scpi_meter *meter, bool powered);

int scpi_meter_port(const struct scpi_meter *meter);

/* Its line under `meters` in a bench file. */
void scpi_meter_describe(const struct scpi_meter *meter, GString *bench_file);
