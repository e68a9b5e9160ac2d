/*
 * Strict reading of a YAML file, on libyaml. The first mistake is kept with its line, and later
 * calls then do no harm, so a reader can take a whole file and look for an error once. Every
 * function accepts a NULL node, for a key that is absent, and then gives the fallback.
 */
#pragma once

#include "host/base/error.h"

#include <yaml.h>

#define YAML_MAX_BYTES (1024 * 1024)

struct yaml_file {
    char *path;
    char *sha256;
    yaml_document_t document;
    GError *error;
};

/* The texts that it hands out live as long as it does. */
struct yaml_file *yaml_file_open(const char *path, GError **error);
struct yaml_file *yaml_file_open_or_empty(const char *path, GError **error); /* root: NULL */
void yaml_file_free(struct yaml_file *file);

yaml_node_t *yaml_root(struct yaml_file *file);
bool yaml_file_ok(struct yaml_file *file, GError **error);
void yaml_fail(struct yaml_file *file, const yaml_node_t *node, const char *format, ...)
    PRINTF_LIKE(3);

/* A mapping may hold only these keys (NULL-ended), each once. */
void yaml_allow_keys(struct yaml_file *file, yaml_node_t *mapping, const char *const *keys);
#define YAML_KEYS(...) ((const char *const[]){__VA_ARGS__, NULL})

yaml_node_t *yaml_optional(struct yaml_file *file, yaml_node_t *mapping, const char *key);
yaml_node_t *yaml_required(struct yaml_file *file, yaml_node_t *mapping, const char *key);

/* The pairs of a mapping whose keys are the user's own. A repeated key is a mistake. */
size_t yaml_pair_count(struct yaml_file *file, yaml_node_t *mapping);
yaml_node_t *yaml_pair_key(struct yaml_file *file, yaml_node_t *mapping, size_t index);
yaml_node_t *yaml_pair_value(struct yaml_file *file, yaml_node_t *mapping, size_t index);

/* Anything that is not a list counts as a list of that one item. */
size_t yaml_item_count(yaml_node_t *list);
yaml_node_t *yaml_item(struct yaml_file *file, yaml_node_t *list, size_t index);

const char *yaml_text(struct yaml_file *file, yaml_node_t *node, const char *fallback);
bool yaml_flag(struct yaml_file *file, yaml_node_t *node, bool fallback);
double yaml_number(struct yaml_file *file, yaml_node_t *node, double min, double max,
                   double fallback);
int yaml_integer(struct yaml_file *file, yaml_node_t *node, int min, int max, int fallback);

/* The place of the node's text among the NULL-ended names. */
int yaml_choice(struct yaml_file *file, yaml_node_t *node, const char *const *names, int fallback);
