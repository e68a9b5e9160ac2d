#include "host/jobs/faults/script.h"

#include <string.h>

#include "host/bench/pin_map.h"
#include "host/bench/program.h"
#include "host/jobs/faults/burst.h"

#define MAX_WRITE_BYTES 128
#define MAX_READ_BYTES 256
#define LONGEST_WAIT_US 10000000
#define LONGEST_BURST_TIME_NS 10000

/* A text such as "81 2D". Returns the count. */
static size_t read_bytes(struct yaml_file *file, yaml_node_t *node, uint8_t *bytes, size_t capacity)
{
    const char *text = yaml_text(file, node, "");
    size_t count = 0;
    for (; *text; text += 2 + strspn(text + 2, " ")) {
        if (!g_ascii_isxdigit(text[0]) || !g_ascii_isxdigit(text[1]) || count == capacity) {
            yaml_fail(file, node, "give up to %zu bytes in hexadecimal, such as 81 2D", capacity);
            break;
        }
        bytes[count++] =
            (uint8_t)(g_ascii_xdigit_value(text[0]) << 4 | g_ascii_xdigit_value(text[1]));
    }
    return count;
}

static void add_number(const struct script *script, enum step_type type, int argument, int number)
{
    uint32_t payload = (uint32_t)number;
    program_add(script->steps, type, argument, &payload, sizeof payload);
}

static bool is_high(const struct script *script, yaml_node_t *node)
{
    return yaml_choice(script->file, node, YAML_KEYS("low", "high"), 0) == 1;
}

static void add_write(const struct script *script, yaml_node_t *node, int dc)
{
    uint8_t bytes[MAX_WRITE_BYTES];
    size_t count = read_bytes(script->file, node, bytes, sizeof bytes);
    size_t at_once = script->byte_gap_us ? 1 : count;
    for (size_t i = 0; i < count; i += at_once) {
        program_add(script->steps, STEP_WRITE, dc, bytes + i, at_once);
        if (script->byte_gap_us) {
            add_number(script, STEP_DELAY, 0, script->byte_gap_us);
        }
    }
}

/* The case must find its own output where it expects it. */
static void add_read(const struct script *script, yaml_node_t *node, int dc)
{
    int count = yaml_integer(script->file, node, 1, MAX_READ_BYTES, 1);
    add_number(script, STEP_READ, dc, count);
    add_number(script, STEP_DROP_OUTPUT, 0, count);
}

static void add_wait(const struct script *script, yaml_node_t *node, int type)
{
    add_number(script, type, 0, yaml_integer(script->file, node, 0, LONGEST_WAIT_US, 0));
}

static void add_level(const struct script *script, yaml_node_t *node, int type)
{
    program_add(script->steps, type, is_high(script, node), NULL, 0);
}

static void add_hold(const struct script *script, yaml_node_t *node, int unused)
{
    (void)unused;
    struct link_hold hold = {0};
    for (size_t i = 0; i < yaml_pair_count(script->file, node); i++) {
        yaml_node_t *key = yaml_pair_key(script->file, node, i);
        enum signal signal = SIGNAL_D0;
        if (!signal_from_name(yaml_text(script->file, key, ""), &signal) || signal == SIGNAL_MARK) {
            yaml_fail(script->file, key, "name a signal of the module, such as res");
        }
        bool high = is_high(script, yaml_pair_value(script->file, node, i));
        *(high ? &hold.high_pins : &hold.low_pins) |= 1U << signal_pin(signal);
    }
    program_add(script->steps, STEP_HOLD_PINS, 0, &hold, sizeof hold);
}

static void add_phases(const struct script *script, yaml_node_t *node, int unused)
{
    (void)unused;
    static const char *const names[PHASE_COUNT + 1] = {
        "address_setup", "select_setup", "write_strobe", "write_gap", "data_setup",
        "read_strobe",   "read_gap",     "select_hold",  "deselect"};
    struct link_timing timing;
    yaml_allow_keys(script->file, node, names);
    for (int i = 0; i < PHASE_COUNT; i++) {
        timing.phase_ns[i] = (uint32_t)yaml_integer(
            script->file, yaml_optional(script->file, node, names[i]), 1, LINK_LONGEST_PHASE_NS, 0);
    }
    program_add(script->steps, STEP_TIMING, 0, &timing, sizeof timing);
    add_number(script, STEP_DROP_OUTPUT, 0, sizeof timing);
}

static unsigned flag_if(struct yaml_file *file, yaml_node_t *node, const char *key, unsigned flag)
{
    return yaml_flag(file, yaml_optional(file, node, key), false) ? flag : 0;
}

static void add_edit(const struct script *script, yaml_node_t *node, int unused)
{
    (void)unused;
    struct yaml_file *file = script->file;
    yaml_allow_keys(file, node,
                    YAML_KEYS("dc", "after", "find", "put", "flip", "once", "other_dc"));
    yaml_node_t *flip = yaml_optional(file, node, "flip");
    struct link_edit edit = {0};
    edit.find_size =
        (uint8_t)read_bytes(file, yaml_optional(file, node, "find"), edit.find, LINK_EDIT_SIZE);
    edit.put_size = (uint8_t)read_bytes(file, flip ? flip : yaml_optional(file, node, "put"),
                                        edit.put, LINK_EDIT_SIZE);
    bool after = read_bytes(file, yaml_optional(file, node, "after"), &edit.after, 1);
    bool dc = yaml_integer(file, yaml_optional(file, node, "dc"), 0, 1, 0);
    edit.flags = (uint8_t)((dc ? EDIT_DC_HIGH : 0) | (after ? EDIT_AFTER : 0) |
                           (flip ? EDIT_XOR : 0) | flag_if(file, node, "once", EDIT_ONCE) |
                           flag_if(file, node, "other_dc", EDIT_OTHER_DC));
    program_add(script->steps, STEP_EDIT, 0, &edit, sizeof edit);
}

static void add_neglect(const struct script *script, yaml_node_t *node, int unused)
{
    (void)unused;
    struct yaml_file *file = script->file;
    yaml_allow_keys(file, node,
                    YAML_KEYS("delays_beyond_us", "busy", "read_values", "read_strobes"));
    yaml_node_t *delays = yaml_optional(file, node, "delays_beyond_us");
    struct link_neglect neglect = {(delays ? NEGLECT_DELAYS : 0) |
                                       flag_if(file, node, "busy", NEGLECT_BUSY) |
                                       flag_if(file, node, "read_values", NEGLECT_READ_VALUES) |
                                       flag_if(file, node, "read_strobes", NEGLECT_READ_STROBES),
                                   (uint32_t)yaml_integer(file, delays, 0, LONGEST_WAIT_US, 0)};
    program_add(script->steps, STEP_NEGLECT, 0, &neglect, sizeof neglect);
}

static void add_burst(const struct script *script, yaml_node_t *node, int unused)
{
    (void)unused;
    struct yaml_file *file = script->file;
    struct burst burst = burst_relaxed(script->bus->bus);
    static const char *const keys[] = {"data_setup_ns",
                                       "select_lead_ns",
                                       "select_lag_ns",
                                       "dc_flip_ns",
                                       "reset_end_ns",
                                       "extra_clocks",
                                       "dc",
                                       "bytes",
                                       "push_pull",
                                       NULL};
    int *const times_ns[] = {&burst.data_setup_ns, &burst.select_lead_ns, &burst.select_lag_ns,
                             &burst.dc_flip_ns, &burst.reset_end_ns};
    yaml_allow_keys(file, node, keys);
    for (size_t i = 0; i < COUNT_OF(times_ns); i++) {
        *times_ns[i] = yaml_integer(file, yaml_optional(file, node, keys[i]),
                                    -LONGEST_BURST_TIME_NS, LONGEST_BURST_TIME_NS, *times_ns[i]);
    }
    burst.extra_clocks = yaml_integer(file, yaml_optional(file, node, "extra_clocks"), 0, 7, 0);
    burst.dc = yaml_integer(file, yaml_optional(file, node, "dc"), 0, 1, 1);
    burst.push_pull = yaml_flag(file, yaml_optional(file, node, "push_pull"), false);
    yaml_node_t *bytes = yaml_optional(file, node, "bytes");
    if (bytes) {
        burst.byte_count = (int)read_bytes(file, bytes, burst.bytes, BURST_MAX_BYTES);
    }
    burst_add_step(script->steps, script->bus, &burst);
}

static const struct {
    const char *name;
    void (*add)(const struct script *script, yaml_node_t *node, int detail);
    int detail;
} kinds[] = {
    {"dc0", add_write, 0},
    {"dc1", add_write, 1},
    {"read0", add_read, 0},
    {"read1", add_read, 1},
    {"wait_us", add_wait, STEP_DELAY},
    {"res", add_level, STEP_RESET},
    {"vcc_en", add_level, STEP_PANEL_SUPPLY},
    {"hold", add_hold},
    {"phases_ns", add_phases},
    {"edit", add_edit},
    {"neglect", add_neglect},
    {"burst", add_burst},
};

void script_read(const struct script *script, yaml_node_t *list)
{
    struct yaml_file *file = script->file;
    const char *names[COUNT_OF(kinds) + 1] = {NULL};
    for (size_t i = 0; i < COUNT_OF(kinds); i++) {
        names[i] = kinds[i].name;
    }
    for (size_t i = 0; i < yaml_item_count(list); i++) {
        yaml_node_t *step = yaml_item(file, list, i);
        if (yaml_pair_count(file, step) != 1) {
            yaml_fail(file, step, "a step is one key with its value, such as 'wait_us: 10'");
            return;
        }
        int kind = yaml_choice(file, yaml_pair_key(file, step, 0), names, 0);
        kinds[kind].add(script, yaml_pair_value(file, step, 0), kinds[kind].detail);
    }
}
