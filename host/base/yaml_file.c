#include "host/base/yaml_file.h"

#include "host/base/files.h"
#include "host/base/text.h"

#include <math.h>
#include <string.h>

#define MAX_NESTING 32
#define MAX_KEYS 1000

static bool syntax_error(const char *path, const yaml_parser_t *parser, GError **error)
{
    if (parser->error == YAML_READER_ERROR) {
        return input_error(error, "%s: byte %zu: %s; save the file as UTF-8", path,
                           parser->problem_offset, parser->problem);
    }
    return input_error(error,
                       "%s:%zu: not valid YAML: %s; check the indentation and brackets there", path,
                       parser->problem_mark.line + 1, parser->problem);
}

/* libyaml takes time by the square of the nesting, and would ignore a second document. */
static bool check_shape(const char *path, yaml_parser_t *parser, GError **error)
{
    int depth = 0;
    int documents = 0;
    for (yaml_event_type_t type = YAML_NO_EVENT; type != YAML_STREAM_END_EVENT;) {
        yaml_event_t event;
        if (!yaml_parser_parse(parser, &event)) {
            return syntax_error(path, parser, error);
        }
        type = event.type;
        size_t line = event.start_mark.line + 1;
        yaml_event_delete(&event);
        depth += type == YAML_SEQUENCE_START_EVENT || type == YAML_MAPPING_START_EVENT;
        depth -= type == YAML_SEQUENCE_END_EVENT || type == YAML_MAPPING_END_EVENT;
        documents += type == YAML_DOCUMENT_START_EVENT;
        if (depth > MAX_NESTING) {
            return input_error(error, "%s:%zu: nested more than %d deep", path, line, MAX_NESTING);
        }
        if (documents > 1) {
            return input_error(error, "%s:%zu: a second document; keep one to a file", path, line);
        }
    }
    return true;
}

static void start_parser(yaml_parser_t *parser, GBytes *contents)
{
    size_t size = 0;
    const unsigned char *data = g_bytes_get_data(contents, &size);
    yaml_parser_initialize(parser);
    yaml_parser_set_input_string(parser, data ? data : (const unsigned char *)"", size);
}

struct yaml_file *yaml_file_open_or_empty(const char *path, GError **error)
{
    g_autoptr(GBytes) contents = file_read(path, YAML_MAX_BYTES, error);
    if (!contents) {
        return NULL;
    }
    yaml_parser_t parser;
    start_parser(&parser, contents);
    bool loaded = check_shape(path, &parser, error);
    yaml_parser_delete(&parser);

    yaml_document_t document;
    start_parser(&parser, contents);
    loaded = loaded && (yaml_parser_load(&parser, &document) || syntax_error(path, &parser, error));
    yaml_parser_delete(&parser);
    if (!loaded) {
        return NULL;
    }
    struct yaml_file *file = g_new0(struct yaml_file, 1);
    file->path = g_strdup(path);
    file->sha256 = g_compute_checksum_for_bytes(G_CHECKSUM_SHA256, contents);
    file->document = document;
    return file;
}

struct yaml_file *yaml_file_open(const char *path, GError **error)
{
    struct yaml_file *file = yaml_file_open_or_empty(path, error);
    if (file && !yaml_root(file)) {
        error_set(error, EXIT_BAD_INPUT, "%s: the file is empty", path);
        g_clear_pointer(&file, yaml_file_free);
    }
    return file;
}

void yaml_file_free(struct yaml_file *file)
{
    if (!file) {
        return;
    }
    yaml_document_delete(&file->document);
    g_clear_error(&file->error);
    g_free(file->path);
    g_free(file->sha256);
    g_free(file);
}

yaml_node_t *yaml_root(struct yaml_file *file)
{
    return yaml_document_get_root_node(&file->document);
}

bool yaml_file_ok(struct yaml_file *file, GError **error)
{
    if (file->error) {
        g_propagate_error(error, g_error_copy(file->error));
    }
    return !file->error;
}

void yaml_fail(struct yaml_file *file, const yaml_node_t *node, const char *format, ...)
{
    if (file->error) {
        return;
    }
    FORMAT_ARGUMENTS(message, format);
    error_set(&file->error, EXIT_BAD_INPUT, "%s:%zu: %s", file->path,
              node ? node->start_mark.line + 1 : 1, message);
}

static size_t unchecked_pair_count(struct yaml_file *file, yaml_node_t *mapping)
{
    if (!mapping) {
        return 0;
    }
    if (mapping->type != YAML_MAPPING_NODE) {
        yaml_fail(file, mapping, "expected lines of 'key: value' here");
        return 0;
    }
    size_t count = (size_t)(mapping->data.mapping.pairs.top - mapping->data.mapping.pairs.start);
    if (count > MAX_KEYS) {
        yaml_fail(file, mapping, "more than %d keys in one place", MAX_KEYS);
        return 0;
    }
    return count;
}

yaml_node_t *yaml_pair_key(struct yaml_file *file, yaml_node_t *mapping, size_t index)
{
    return yaml_document_get_node(&file->document, mapping->data.mapping.pairs.start[index].key);
}

yaml_node_t *yaml_pair_value(struct yaml_file *file, yaml_node_t *mapping, size_t index)
{
    return yaml_document_get_node(&file->document, mapping->data.mapping.pairs.start[index].value);
}

size_t yaml_pair_count(struct yaml_file *file, yaml_node_t *mapping)
{
    size_t count = unchecked_pair_count(file, mapping);
    g_autoptr(GHashTable) seen = g_hash_table_new(g_str_hash, g_str_equal);
    for (size_t i = 0; i < count; i++) {
        yaml_node_t *key = yaml_pair_key(file, mapping, i);
        const char *name = yaml_text(file, key, "");
        if (!g_hash_table_add(seen, (void *)name)) {
            yaml_fail(file, key, "'%s' is given twice; remove one", name);
        }
    }
    return count;
}

void yaml_allow_keys(struct yaml_file *file, yaml_node_t *mapping, const char *const *keys)
{
    size_t count = yaml_pair_count(file, mapping);
    for (size_t i = 0; i < count; i++) {
        yaml_node_t *key = yaml_pair_key(file, mapping, i);
        const char *name = yaml_text(file, key, "");
        if (!g_strv_contains(keys, name)) {
            g_autofree char *mend = suggest_name(name, keys);
            yaml_fail(file, key, "unknown key '%s'; %s", name, mend);
        }
    }
}

yaml_node_t *yaml_optional(struct yaml_file *file, yaml_node_t *mapping, const char *key)
{
    size_t count = unchecked_pair_count(file, mapping);
    for (size_t i = 0; i < count; i++) {
        if (strcmp(yaml_text(file, yaml_pair_key(file, mapping, i), ""), key) == 0) {
            return yaml_pair_value(file, mapping, i);
        }
    }
    return NULL;
}

yaml_node_t *yaml_required(struct yaml_file *file, yaml_node_t *mapping, const char *key)
{
    yaml_node_t *value = yaml_optional(file, mapping, key);
    if (!value && mapping) {
        yaml_fail(file, mapping, "'%s' is missing; add it here", key);
    }
    return value;
}

size_t yaml_item_count(yaml_node_t *list)
{
    if (!list || list->type != YAML_SEQUENCE_NODE) {
        return list ? 1 : 0;
    }
    return (size_t)(list->data.sequence.items.top - list->data.sequence.items.start);
}

yaml_node_t *yaml_item(struct yaml_file *file, yaml_node_t *list, size_t index)
{
    if (index >= yaml_item_count(list)) {
        return NULL;
    }
    return list->type == YAML_SEQUENCE_NODE
               ? yaml_document_get_node(&file->document, list->data.sequence.items.start[index])
               : list;
}

const char *yaml_text(struct yaml_file *file, yaml_node_t *node, const char *fallback)
{
    if (!node) {
        return fallback;
    }
    if (node->type != YAML_SCALAR_NODE || node->data.scalar.length == 0) {
        yaml_fail(file, node, "expected one value here");
        return fallback;
    }
    return (const char *)node->data.scalar.value;
}

bool yaml_flag(struct yaml_file *file, yaml_node_t *node, bool fallback)
{
    const char *text = yaml_text(file, node, NULL);
    bool value = fallback;
    if (text && !parse_flag(text, &value)) {
        yaml_fail(file, node, "'%s' is neither true nor false", text);
    }
    return value;
}

double yaml_number(struct yaml_file *file, yaml_node_t *node, double min, double max,
                   double fallback)
{
    const char *text = yaml_text(file, node, NULL);
    double value = 0;
    if (!text) {
        return fallback;
    }
    if (!parse_number(text, &value)) {
        yaml_fail(file, node, "'%s' is not a number; write it like 2.5, with no unit", text);
        return fallback;
    }
    if (value < min || value > max) {
        yaml_fail(file, node, "%s is out of range; use %g to %g", text, min, max);
        return fallback;
    }
    return value;
}

int yaml_integer(struct yaml_file *file, yaml_node_t *node, int min, int max, int fallback)
{
    double value = yaml_number(file, node, min, max, fallback);
    if (value != floor(value)) {
        yaml_fail(file, node, "%g is not a whole number", value);
    }
    return (int)value;
}

int yaml_choice(struct yaml_file *file, yaml_node_t *node, const char *const *names, int fallback)
{
    const char *text = yaml_text(file, node, NULL);
    if (!text) {
        return fallback;
    }
    for (int i = 0; names[i]; i++) {
        if (g_ascii_strcasecmp(text, names[i]) == 0) {
            return i;
        }
    }
    g_autofree char *mend = suggest_name(text, names);
    yaml_fail(file, node, "'%s' is not known here; %s", text, mend);
    return fallback;
}
