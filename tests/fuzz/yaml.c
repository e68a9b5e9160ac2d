/* Every node of a YAML file may be asked for as anything. */
#include "host/base/yaml_file.h"
#include "tests/fuzz/input_files.h"

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    g_autoptr(GError) error = NULL;
    struct yaml_file *file = yaml_file_open(input_as_file(data, size), &error);
    g_assert(!file == (error != NULL));
    yaml_node_t *node = NULL;
    for (int i = 1; file && (node = yaml_document_get_node(&file->document, i)); i++) {
        int number = yaml_integer(file, node, -5, 5, 0);
        g_assert(number >= -5 && number <= 5);
        yaml_allow_keys(file, node, YAML_KEYS("id", "buses"));
        yaml_flag(file, yaml_required(file, node, "id"), false);
        yaml_choice(file, yaml_item(file, node, 1), YAML_KEYS("spi", "8080"), 0);
    }
    yaml_file_free(file);
    return 0;
}
