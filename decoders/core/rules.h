/* The rules that hold for more than one controller. A controller's own rules live with it. */
#pragma once

#include "decoders/core/findings.h"

extern const struct rule rule_partial_byte;
extern const struct rule rule_read_write_overlap;
extern const struct rule rule_bus_contention;
extern const struct rule rule_timing_advice;
extern const struct rule rule_both_readings;

extern const struct rule rule_traffic_during_reset;
extern const struct rule rule_reset_too_short;
extern const struct rule rule_traffic_after_reset;
extern const struct rule rule_no_reset;
extern const struct rule rule_traffic_unpowered;
extern const struct rule rule_driven_unpowered;

extern const struct rule rule_forbidden_opcode;
extern const struct rule rule_unknown_opcode;
extern const struct rule rule_missing_parameter;
extern const struct rule rule_parameter_range;
extern const struct rule rule_ignored_bits;
extern const struct rule rule_read_mismatch;

extern const struct rule rule_data_without_write;
extern const struct rule rule_glass_dark;
extern const struct rule rule_frame_over_budget;
