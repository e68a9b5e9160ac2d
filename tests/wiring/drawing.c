#include "tests/wiring/drawing.h"

#include "host/judge/profile/profile.h"
#include "rig-fw/api/panelrig/board.h"
#include "tests/support/scratch.h"

#define DATA_RESISTOR "33 to 100 Ω"

struct loader {
    struct drawing *drawing;
    const char *volts;
    const char *channel_of_gpio[PANELRIG_PIN_COUNT]; /* until it has been drawn */
};

static int gpio_named(const char *name)
{
    static const struct {
        const char *name;
        int gpio;
    } unprobed[] = {{"dir", PANELRIG_PIN_DIR},
                    {"strap0", PANELRIG_PIN_STRAP0},
                    {"strap1", PANELRIG_PIN_STRAP1}};
    for (size_t i = 0; i < COUNT_OF(unprobed); i++) {
        if (strcmp(name, unprobed[i].name) == 0) {
            return unprobed[i].gpio;
        }
    }
    enum signal signal = SIGNAL_MARK;
    cr_assert(signal_from_name(name, &signal), "%s is no signal", name);
    return signal_pin(signal);
}

/* A line has the same port for every module, so that one board serves them all. */
static void route_through_transceiver(struct wire *wire)
{
    static const int control_pins[] = {PANELRIG_PIN_WR,    PANELRIG_PIN_RD,  PANELRIG_PIN_DC,
                                       PANELRIG_PIN_CS,    PANELRIG_PIN_RES, PANELRIG_PIN_STRAP0,
                                       PANELRIG_PIN_STRAP1};
    int bit = wire->gpio - PANELRIG_PIN_D0;
    if (bit >= 0 && bit < 8) {
        wire->via = text_of("U2 A%d ↔ B%d", bit + 1, bit + 1);
        wire->resistor = DATA_RESISTOR;
    } else if (wire->gpio == PANELRIG_PIN_BUSY) {
        wire->via = "U4 A ← B";
    }
    for (size_t port = 1; port <= COUNT_OF(control_pins); port++) {
        if (wire->gpio == control_pins[port - 1]) {
            wire->via = text_of("U3 A%zu → B%zu", port, port);
        }
    }
}

static const char *net_text(const struct loader *loader, const char *net)
{
    bool has_volts = g_strcmp0(net, "supply") == 0 || g_strcmp0(net, "rail") == 0;
    return has_volts ? text_of("%s %s", loader->volts, net) : net;
}

static struct wire read_wire(struct loader *loader, struct yaml_file *yaml, yaml_node_t *node)
{
    yaml_allow_keys(yaml, node,
                    YAML_KEYS("pin", "name", "note", "danger", "signal", "net", "flying",
                              "resistor", "capacitor", "pull_down", "pull_up", "bypass"));
#define TEXT(key) yaml_text(yaml, yaml_optional(yaml, node, key), NULL)
    struct wire wire = {.number = TEXT("pin"),
                        .name = yaml_text(yaml, yaml_required(yaml, node, "name"), ""),
                        .note = TEXT("danger") ? TEXT("danger") : TEXT("note"),
                        .dangerous = TEXT("danger"),
                        .signal = TEXT("signal"),
                        .net = net_text(loader, TEXT("net")),
                        .flying = TEXT("flying"),
                        .gpio = NO_GPIO,
                        .resistor = TEXT("resistor"),
                        .capacitor = TEXT("capacitor"),
                        .pull = TEXT("pull_up") ? TEXT("pull_up") : TEXT("pull_down"),
                        .bypass = TEXT("bypass"),
                        .branch_net = TEXT("pull_up") ? net_text(loader, "rail") : "GND"};
#undef TEXT
    if (wire.signal) {
        wire.gpio = gpio_named(wire.signal);
        wire.channel = g_steal_pointer(&loader->channel_of_gpio[wire.gpio]);
    }
    if (wire.signal && loader->drawing->shifted) {
        route_through_transceiver(&wire);
    }
    return wire;
}

static void add_block(struct loader *loader, struct yaml_file *yaml, yaml_node_t *node)
{
    struct block block = {
        yaml_text(yaml, yaml_required(yaml, node, "title"), ""),
        keep(g_array_new(false, false, sizeof(struct wire)), (GDestroyNotify)g_array_unref)};
    yaml_node_t *pins = yaml_required(yaml, node, "pins");
    for (size_t i = 0; i < yaml_item_count(pins); i++) {
        struct wire wire = read_wire(loader, yaml, yaml_item(yaml, pins, i));
        g_array_append_val(block.wires, wire);
    }
    g_array_append_val(loader->drawing->blocks, block);
}

static void assert_sound(struct yaml_file *yaml)
{
    cr_assert_null(yaml->error, "%s", yaml->error ? yaml->error->message : "");
}

static struct yaml_file *open_yaml(const char *name)
{
    g_autoptr(GError) error = NULL;
    struct yaml_file *yaml =
        yaml_file_open(source_path(text_of("docs/wiring/%s.yaml", name)), &error);
    cr_assert(yaml, "%s", error->message);
    return keep(yaml, (GDestroyNotify)yaml_file_free);
}

static GPtrArray *read_texts(struct yaml_file *yaml, const char *key)
{
    GPtrArray *texts = keep(g_ptr_array_new(), (GDestroyNotify)g_ptr_array_unref);
    yaml_node_t *list = yaml_required(yaml, yaml_root(yaml), key);
    for (size_t i = 0; i < yaml_item_count(list); i++) {
        g_ptr_array_add(texts, (void *)yaml_text(yaml, yaml_item(yaml, list, i), ""));
    }
    return texts;
}

const struct drawing *drawing_load(const char *name)
{
    struct yaml_file *yaml = open_yaml(name);
    struct yaml_file *parts = open_yaml("parts");
    yaml_node_t *root = yaml_root(yaml);
    yaml_allow_keys(yaml, root,
                    YAML_KEYS("heading", "modules", "buses", "volts", "bench", "channels", "title",
                              "pins", "parts"));
    struct drawing *drawing = keep(g_new0(struct drawing, 1), g_free);
    *drawing = (struct drawing){
        name,
        yaml_text(yaml, yaml_required(yaml, root, "heading"), ""),
        yaml_text(yaml, yaml_required(yaml, root, "bench"), ""),
        read_texts(yaml, "modules"),
        read_texts(yaml, "buses"),
        keep(g_array_new(false, false, sizeof(struct block)), (GDestroyNotify)g_array_unref)};
    assert_sound(yaml);
    g_autoptr(profile_t) profile = profile_load(drawing->modules->pdata[0], NULL);
    cr_assert(profile, "%s names an unknown module", name);
    drawing->shifted = profile->level_shifted;
    struct loader loader = {drawing, yaml_text(yaml, yaml_required(yaml, root, "volts"), "")};
    yaml_node_t *channels = yaml_required(yaml, root, "channels");
    for (size_t i = 0; i < yaml_pair_count(yaml, channels); i++) {
        loader.channel_of_gpio[gpio_named(yaml_text(yaml, yaml_pair_key(yaml, channels, i), ""))] =
            yaml_text(yaml, yaml_pair_value(yaml, channels, i), "");
    }
    add_block(&loader, yaml, root);
    const GPtrArray *part_names = read_texts(yaml, "parts");
    for (size_t i = 0; i < part_names->len; i++) {
        add_block(&loader, parts, yaml_required(parts, yaml_root(parts), part_names->pdata[i]));
    }
    assert_sound(yaml);
    assert_sound(parts);
    for (int gpio = 0; gpio < PANELRIG_PIN_COUNT; gpio++) {
        cr_assert_null(loader.channel_of_gpio[gpio], "%s probes GPIO %d, which has no wire", name,
                       gpio);
    }
    return drawing;
}

const char *drawing_table(const struct drawing *drawing)
{
    const char *table = "| Pin | Signal | GPIO | Pico pin | Channel |\n|---|---|---|---|---|\n";
    for (size_t i = 0; i < drawing->blocks->len; i++) {
        const struct block *block = block_at(drawing, i);
        const char *part = i ? text_of("%.*s ", (int)strcspn(block->title, ":"), block->title) : "";
        FOR_EACH_WIRE(wire, block)
        {
            if (wire->signal) {
                table = text_of("%s| %s%s%s%s | `%s` | %d | %d | %s |\n", table, part,
                                wire->number ? wire->number : "", wire->number ? " " : "",
                                wire->name, wire->signal, wire->gpio, header_pin(wire->gpio),
                                wire->channel ? wire->channel : "–");
            }
        }
    }
    return table;
}
