/* The `analyzer` of a bench file. See docs/bench.md and docs/analyzers.md. */
#pragma once

#include "host/base/json.h"
#include "host/base/yaml_file.h"

enum analyzer_kind {
    ANALYZER_SIGROK,
    ANALYZER_COMMAND,
    ANALYZER_LOGIC_2
};

struct analyzer_entry {
    enum analyzer_kind kind;
    const char *driver;
    uint64_t rate_hz;
    int64_t skew_ps;
    uint64_t depth_samples; /* 0 for an analyzer that streams */
    bool triggered;
    json_object *settings; /* what only the program for this kind needs to know */
    yaml_node_t *node;
    yaml_node_t *rate_node;
    yaml_node_t *depth_node;
};

/* Mistakes go to the file. The entry must be cleared even then. */
void analyzer_entry_read(struct yaml_file *yaml, yaml_node_t *node, struct analyzer_entry *entry);
void analyzer_entry_clear(struct analyzer_entry *entry);
