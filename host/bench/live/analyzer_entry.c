#include "host/bench/live/analyzer_entry.h"

#include <math.h>
#include <string.h>

#include "host/base/text.h"
#include "host/bench/live/placeholders.h"

#define COMMON_KEYS "driver", "samplerate", "skew_ns"
#define DELAY_KEYS "start_delay_s", "stop_delay_s"

/* Assumed: the time from "started" to the first sample, and that of samples on their way. */
#define USUAL_DELAY_S 0.1
#define LONGEST_DELAY_S 60

static uint64_t read_quantity(struct yaml_file *yaml, yaml_node_t *node, const char *example)
{
    uint64_t value = 0;
    if (node && !parse_rate_hz(yaml_text(yaml, node, ""), &value)) {
        yaml_fail(yaml, node, "expected a number such as %s", example);
    }
    return value;
}

static void copy_text(struct yaml_file *yaml, struct analyzer_entry *entry, const char *key)
{
    json_set_text(entry->settings, key,
                  yaml_text(yaml, yaml_optional(yaml, entry->node, key), NULL));
}

static void read_delay(struct yaml_file *yaml, struct analyzer_entry *entry, const char *key,
                       const char *setting)
{
    double delay_s =
        yaml_number(yaml, yaml_optional(yaml, entry->node, key), 0, LONGEST_DELAY_S, USUAL_DELAY_S);
    json_set_integer(entry->settings, setting, llround(1000 * delay_s));
}

static void read_delays(struct yaml_file *yaml, struct analyzer_entry *entry)
{
    read_delay(yaml, entry, "start_delay_s", "start_delay_ms");
    read_delay(yaml, entry, "stop_delay_s", "stop_delay_ms");
}

static void check_trigger(struct yaml_file *yaml, const struct analyzer_entry *entry,
                          const yaml_node_t *trigger)
{
    if (entry->triggered && !entry->depth_node) {
        yaml_fail(yaml, trigger,
                  "a trigger is only for a buffered analyzer; give depth_samples too");
    }
}

static void read_sigrok(struct yaml_file *yaml, struct analyzer_entry *entry)
{
    yaml_node_t *trigger = yaml_optional(yaml, entry->node, "trigger");
    entry->triggered = yaml_flag(yaml, trigger, entry->depth_node);
    check_trigger(yaml, entry, trigger);
    copy_text(yaml, entry, "driver");
    copy_text(yaml, entry, "connection");
    yaml_node_t *given = yaml_optional(yaml, entry->node, "options");
    json_object *options = json_add_object(entry->settings, "options");
    for (size_t i = 0; i < yaml_pair_count(yaml, given); i++) {
        json_set_text(options, yaml_text(yaml, yaml_pair_key(yaml, given, i), ""),
                      yaml_text(yaml, yaml_pair_value(yaml, given, i), ""));
    }
}

static void read_word(struct yaml_file *yaml, const struct analyzer_entry *entry, yaml_node_t *node,
                      json_object *words)
{
    if (node->type == YAML_MAPPING_NODE) {
        yaml_fail(yaml, node, "put this word in quotes, as in '{file}'");
    }
    const char *word = yaml_text(yaml, node, "");
    g_autoptr(GError) cause = NULL;
    unsigned used = 0;
    if (!placeholders_find(word, &used, &cause)) {
        yaml_fail(yaml, node, "%s", cause->message);
    } else if (used & (1U << PLACE_SAMPLES | 1U << PLACE_SECONDS) && !entry->depth_node) {
        yaml_fail(yaml, node, "'%s' needs the capture's length; give depth_samples", word);
    }
    json_append_text(words, word);
}

static void read_words(struct yaml_file *yaml, struct analyzer_entry *entry, const char *key,
                       yaml_node_t *list)
{
    json_object *words = json_add_array(entry->settings, key);
    if (list && (list->type != YAML_SEQUENCE_NODE || yaml_item_count(list) == 0)) {
        yaml_fail(yaml, list, "no shell reads this, so give a list of words, as in [a, -b, 'c d']");
    }
    for (size_t i = 0; i < yaml_item_count(list) && !yaml->error; i++) {
        read_word(yaml, entry, yaml_item(yaml, list, i), words);
    }
}

static void read_start_and_end(struct yaml_file *yaml, struct analyzer_entry *entry)
{
    yaml_node_t *node = entry->node;
    yaml_node_t *stop = yaml_optional(yaml, node, "stop");
    yaml_choice(yaml, stop, YAML_KEYS("interrupt", "newline"), 0);
    copy_text(yaml, entry, "stop");
    copy_text(yaml, entry, "ready");
    read_delays(yaml, entry);
    if (!stop == !entry->depth_node) {
        yaml_fail(yaml, stop ? stop : node,
                  "give either depth_samples, if the command ends by itself, or stop");
    }
    if (!json_text(entry->settings, "ready") && !yaml_optional(yaml, node, "start_delay_s")) {
        yaml_fail(yaml, node,
                  "say when the command is sampling: give ready, a text that it then prints, or "
                  "start_delay_s");
    }
}

static void read_command(struct yaml_file *yaml, struct analyzer_entry *entry)
{
    yaml_node_t *trigger = yaml_optional(yaml, entry->node, "trigger");
    entry->triggered = trigger;
    read_words(yaml, entry, "command", yaml_required(yaml, entry->node, "command"));
    read_words(yaml, entry, "trigger", trigger);
    check_trigger(yaml, entry, trigger);
    read_start_and_end(yaml, entry);
    yaml_node_t *slower = yaml_optional(yaml, entry->node, "slower_rates");
    json_object *rates = json_add_array(entry->settings, "slower_rates_hz");
    for (size_t i = 0; i < yaml_item_count(slower); i++) {
        uint64_t rate_hz = read_quantity(yaml, yaml_item(yaml, slower, i), "1 MHz");
        json_object_array_add(rates, json_object_new_int64((int64_t)rate_hz));
    }
    g_autofree char *folder = g_path_get_dirname(yaml->path);
    g_autofree char *absolute = g_canonicalize_filename(folder, NULL);
    json_set_text(entry->settings, "working_folder", absolute);
}

static void read_logic_2(struct yaml_file *yaml, struct analyzer_entry *entry)
{
    json_set_integer(entry->settings, "port",
                     yaml_integer(yaml, yaml_required(yaml, entry->node, "port"), 1, 65535, 0));
    copy_text(yaml, entry, "device");
    yaml_choice(yaml, yaml_optional(yaml, entry->node, "logic_volts"),
                YAML_KEYS("1.2", "1.8", "3.3"), 0);
    copy_text(yaml, entry, "logic_volts");
    read_delays(yaml, entry);
}

/* Any other driver is libsigrok's. */
static const struct kind_reader {
    const char *driver;
    const char *const *keys;
    void (*read)(struct yaml_file *yaml, struct analyzer_entry *entry);
} readers[] = {
    [ANALYZER_SIGROK] = {NULL,
                         YAML_KEYS(COMMON_KEYS, "connection", "depth_samples", "trigger",
                                   "options"),
                         read_sigrok},
    [ANALYZER_COMMAND] = {"command",
                          YAML_KEYS(COMMON_KEYS, DELAY_KEYS, "command", "depth_samples", "trigger",
                                    "ready", "stop", "slower_rates"),
                          read_command},
    [ANALYZER_LOGIC_2] = {"saleae-logic2",
                          YAML_KEYS(COMMON_KEYS, DELAY_KEYS, "port", "device", "logic_volts"),
                          read_logic_2},
};

static enum analyzer_kind kind_of(struct yaml_file *yaml, yaml_node_t *node)
{
    const char *driver = yaml_text(yaml, yaml_optional(yaml, node, "driver"), NULL);
    for (size_t kind = 0; driver && kind < COUNT_OF(readers); kind++) {
        if (g_strcmp0(driver, readers[kind].driver) == 0) {
            return (enum analyzer_kind)kind;
        }
    }
    if (yaml_optional(yaml, node, "command") || yaml_optional(yaml, node, "port")) {
        yaml_fail(yaml, node, "these keys go with 'driver: %s'",
                  readers[yaml_optional(yaml, node, "port") ? ANALYZER_LOGIC_2 : ANALYZER_COMMAND]
                      .driver);
    }
    return ANALYZER_SIGROK;
}

void analyzer_entry_read(struct yaml_file *yaml, yaml_node_t *node, struct analyzer_entry *entry)
{
    entry->node = node;
    entry->settings = json_object_new_object();
    entry->kind = kind_of(yaml, node);
    yaml_allow_keys(yaml, node, readers[entry->kind].keys);
    entry->driver = yaml_text(yaml, yaml_required(yaml, node, "driver"), "");
    entry->rate_node = yaml_required(yaml, node, "samplerate");
    entry->rate_hz = read_quantity(yaml, entry->rate_node, "24 MHz");
    entry->skew_ps =
        llround(PS_PER_NS * yaml_number(yaml, yaml_required(yaml, node, "skew_ns"), 0, 1000, 0));
    entry->depth_node = yaml_optional(yaml, node, "depth_samples");
    entry->depth_samples = read_quantity(yaml, entry->depth_node, "16M");
    readers[entry->kind].read(yaml, entry);
}

void analyzer_entry_clear(struct analyzer_entry *entry)
{
    g_clear_pointer(&entry->settings, json_object_put);
}
