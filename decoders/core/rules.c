#include "decoders/core/rules.h"

const struct rule rule_partial_byte = {"partial-byte", SEVERITY_ERROR,
                                       "a byte must be complete, or the chip drops it", NULL};
const struct rule rule_read_write_overlap = {"read-write-overlap", SEVERITY_ERROR,
                                             "only one strobe may be low at a time", NULL};
const struct rule rule_bus_contention = {
    "bus-contention", SEVERITY_ERROR,
    "the host must release the data lines for as long as the module drives them", NULL};
const struct rule rule_timing_advice = {
    "timing-advice", SEVERITY_WARNING,
    "the sources disagree in this range, so the stricter figure is the safe one", NULL};
const struct rule rule_both_readings = {
    "both-readings", SEVERITY_ERROR, "the table can be read two ways, and this breaks both", NULL};

const struct rule rule_traffic_during_reset = {"traffic-during-reset", SEVERITY_ERROR,
                                               "the chip takes nothing in until reset is released",
                                               NULL};
const struct rule rule_reset_too_short = {"reset-too-short", SEVERITY_ERROR,
                                          "a shorter pulse may leave the chip uninitialised", NULL};
const struct rule rule_traffic_after_reset = {"traffic-after-reset", SEVERITY_ERROR,
                                              "the chip needs that time to finish its reset", NULL};
const struct rule rule_no_reset = {
    "no-reset", SEVERITY_ERROR,
    "the reset pin must be low after power-up, and a software reset is no substitute", NULL};
const struct rule rule_traffic_unpowered = {"traffic-unpowered", SEVERITY_ERROR,
                                            "the logic supply must come up first", NULL};
const struct rule rule_driven_unpowered = {
    "driven-unpowered", SEVERITY_ERROR, "no input may be driven while the logic supply is off",
    "the module's handling precautions", .outlasts_reset = true};

const struct rule rule_forbidden_opcode = {"forbidden-opcode", SEVERITY_ERROR,
                                           "this command must never be sent", NULL};
const struct rule rule_unknown_opcode = {"unknown-opcode", SEVERITY_ERROR,
                                         "only the opcodes of the command table are defined", NULL};
const struct rule rule_missing_parameter = {"missing-parameter", SEVERITY_ERROR,
                                            "a command needs all of its parameters", NULL};
const struct rule rule_parameter_range = {"parameter-range", SEVERITY_ERROR,
                                          "other values are not defined", NULL};
const struct rule rule_ignored_bits = {
    "ignored-bits", SEVERITY_WARNING, "the chip ignores the other bits, so they should be 0", NULL};
const struct rule rule_read_mismatch = {
    "read-mismatch", SEVERITY_WARNING,
    "a read should return what the earlier traffic left in the chip", NULL};

const struct rule rule_data_without_write = {
    "data-without-write", SEVERITY_ERROR,
    "pixels reach RAM only after the write command, and any later command ends their stream", NULL};
const struct rule rule_glass_dark = {"glass-dark", SEVERITY_ERROR,
                                     "what was sent is therefore not on the glass", NULL};
const struct rule rule_frame_over_budget = {"frame-over-budget", SEVERITY_ERROR,
                                            "every frame must fit the budget",
                                            "the setting frame_budget_ms"};
