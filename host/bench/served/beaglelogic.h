/* A BeagleLogic analyzer on the loopback interface, as libsigrok's driver expects to find it. */
#pragma once

#include "host/base/error.h"

struct beaglelogic;

/* `faults` is a set of enum bench_fault. */
struct beaglelogic *beaglelogic_listen(unsigned faults, double clock_ppm, GError **error);
void beaglelogic_free(struct beaglelogic *analyzer);
int beaglelogic_port(const struct beaglelogic *analyzer);

/* What to wait on before beaglelogic_serve. */
int beaglelogic_fd(const struct beaglelogic *analyzer);

/* Takes a connection, or obeys commands. Returns whether a capture has just begun. */
bool beaglelogic_serve(struct beaglelogic *analyzer, int64_t now_ps);
uint64_t beaglelogic_sampling_rate_hz(const struct beaglelogic *analyzer); /* 0 when idle */

/* The channels' levels from this time on. A fault that spoils captures strikes while `marked`. */
void beaglelogic_sample(struct beaglelogic *analyzer, int64_t at_ps, uint16_t levels, bool marked);
void beaglelogic_flush(struct beaglelogic *analyzer, int64_t until_ps);
