/* The diagrams and tables of docs/wiring/, against the firmware's pin map and the profiles. */
#include "host/base/files.h"
#include "host/bench/live/bench_file.h"
#include "tests/support/scratch.h"
#include "tests/wiring/drawing.h"

static GPtrArray *files_ending(const char *folder, const char *ending)
{
    GPtrArray *names = keep(g_ptr_array_new(), (GDestroyNotify)g_ptr_array_unref);
    g_autoptr(GDir) listing = g_dir_open(source_path(folder), 0, NULL);
    for (const char *name; (name = g_dir_read_name(listing));) {
        if (g_str_has_suffix(name, ending) && strcmp(name, "parts.yaml") != 0) {
            g_ptr_array_add(names, (void *)text_of("%.*s", (int)strcspn(name, "."), name));
        }
    }
    return names;
}

static const GPtrArray *all_drawings(void)
{
    GPtrArray *drawings = files_ending("docs/wiring", ".yaml");
    for (size_t i = 0; i < drawings->len; i++) {
        drawings->pdata[i] = (void *)drawing_load(drawings->pdata[i]);
    }
    return drawings;
}

static bool has_text(const GPtrArray *texts, const char *text)
{
    return g_ptr_array_find_with_equal_func((GPtrArray *)texts, text, g_str_equal, NULL);
}

static void expect_current(const char *relative_path, const char *text)
{
    const char *path = source_path(relative_path);
    if (g_getenv("PANELRIG_REDRAW")) {
        cr_assert(file_write(path, text, strlen(text), NULL));
    }
    cr_expect(strcmp(file_text(path, NULL), text) == 0, "%s is stale; run scripts/draw-wiring",
              relative_path);
}

/* In a page, the table and the bench file of a diagram follow it. */
static gboolean renew_table(const GMatchInfo *match, GString *page, void *count)
{
    g_auto(GStrv) groups = g_match_info_fetch_all(match);
    const struct drawing *drawing = drawing_load(groups[2]);
    g_string_append_printf(page, "%s%s\nIts bench file is [%s.yaml](../benches/%s.yaml).\n\n",
                           groups[1], drawing_table(drawing), drawing->bench, drawing->bench);
    ++*(size_t *)count;
    return false;
}

Test(wiring_guide, diagrams_and_tables_are_those_of_the_firmwares_pin_map)
{
    const GPtrArray *drawings = all_drawings();
    for (size_t i = 0; i < drawings->len; i++) {
        const struct drawing *drawing = drawings->pdata[i];
        expect_current(text_of("docs/wiring/%s.svg", drawing->name), drawing_svg(drawing));
    }
    g_autoptr(GRegex) figure = g_regex_new(
        "(\\]\\(([\\w-]+)\\.svg\\)\n\n)(?:\\|.*\n)*(?:\nIts bench file.*\n)?\n?", 0, 0, NULL);
    const GPtrArray *pages = files_ending("docs/wiring", ".md");
    size_t shown = 0;
    for (size_t i = 0; i < pages->len; i++) {
        const char *path = text_of("docs/wiring/%s.md", (const char *)pages->pdata[i]);
        g_autofree char *page = g_regex_replace_eval(figure, file_text(source_path(path), NULL), -1,
                                                     0, 0, renew_table, &shown, NULL);
        expect_current(path, page);
    }
    cr_assert_eq(shown, drawings->len);
    cr_assert_eq(files_ending("docs/wiring", ".svg")->len, drawings->len);
}

static pin_set wired_pins(const struct drawing *drawing)
{
    pin_set pins = 0;
    for (size_t i = 0; i < drawing->blocks->len; i++) {
        FOR_EACH_WIRE(wire, block_at(drawing, i))
        {
            pins |= wire->signal ? 1U << wire->gpio : 0;
        }
    }
    return pins;
}

static void expect_bus_drawn(const struct drawing *drawing, const struct profile_bus *bus)
{
    static const int strap_pins[STRAP_COUNT] = {PANELRIG_PIN_STRAP0, PANELRIG_PIN_STRAP1};
    pin_set needed = drawing->shifted ? 1U << PANELRIG_PIN_DIR : 0;
    for (signal_set rest = module_signals(&bus->spec) | bus->idle_high; rest; rest &= rest - 1) {
        needed |= 1U << signal_pin((enum signal)__builtin_ctz(rest));
    }
    for (int i = 0; i < STRAP_COUNT; i++) {
        needed |= bus->straps[i].high || bus->straps[i].setting ? 1U << strap_pins[i] : 0;
    }
    pin_set missing = needed & ~wired_pins(drawing);
    cr_expect_eq(missing, 0, "%s lacks GPIO %d for %s", drawing->name,
                 __builtin_ctz(missing | 1U << 31), bus_name(bus->bus));
}

Test(wiring_guide, every_module_has_a_diagram_with_all_that_its_buses_need)
{
    const GPtrArray *drawings = all_drawings();
    g_auto(GStrv) ids = profile_installed_ids();
    for (char **id = ids; *id; id++) {
        g_autoptr(profile_t) profile = profile_load(*id, NULL);
        unsigned drawn = 0;
        for (size_t i = 0; i < drawings->len; i++) {
            const struct drawing *drawing = drawings->pdata[i];
            for (size_t k = 0; has_text(drawing->modules, *id) && k < profile->bus_count; k++) {
                if (has_text(drawing->buses, bus_name(profile->buses[k].bus))) {
                    expect_bus_drawn(drawing, &profile->buses[k]);
                    drawn |= 1U << k;
                }
            }
        }
        cr_expect(drawn & 1, "%s has no diagram for its usual bus", *id);
        assert_contains(file_text(source_path("docs/wiring.md"), NULL), text_of("`%s`", *id));
    }
}

Test(wiring_guide, a_connector_has_every_pin_in_order_and_no_wire_does_harm)
{
    const GPtrArray *drawings = all_drawings();
    for (size_t i = 0; i < drawings->len; i++) {
        const struct drawing *drawing = drawings->pdata[i];
        g_autoptr(GPtrArray) channels = g_ptr_array_new();
        pin_set pins = 0;
        int count = 0;
        FOR_EACH_WIRE(wire, block_at(drawing, 0))
        {
            const char *place = text_of("%s, %s", drawing->name, wire->name);
            pin_set pin = wire->signal ? 1U << wire->gpio : 0;
            cr_expect(!wire->number || g_str_equal(wire->number, text_of("%d", ++count)), "%s",
                      place);
            cr_expect(!(pins & pin) && !(wire->dangerous && pin), "%s", place);
            pins |= pin;
        }
        for (size_t k = 0; k < drawing->blocks->len; k++) {
            FOR_EACH_WIRE(wire, block_at(drawing, k))
            {
                cr_expect(!wire->channel || !has_text(channels, wire->channel),
                          "%s has channel %s twice", drawing->name, wire->channel);
                g_ptr_array_add(channels, (void *)(wire->channel ? wire->channel : ""));
            }
        }
    }
}

static const char *channel_of(const struct drawing *drawing, int gpio)
{
    for (size_t i = 0; i < drawing->blocks->len; i++) {
        FOR_EACH_WIRE(wire, block_at(drawing, i))
        {
            if (wire->gpio == gpio && wire->channel) {
                return wire->channel;
            }
        }
    }
    return "none";
}

Test(wiring_guide, a_diagram_has_the_probes_of_its_example_bench_file)
{
    const GPtrArray *drawings = all_drawings();
    for (size_t i = 0; i < drawings->len; i++) {
        const struct drawing *drawing = drawings->pdata[i];
        g_autoptr(bench_file_t) file =
            bench_file_load(source_path(text_of("docs/benches/%s.yaml", drawing->bench)), NULL);
        cr_assert(file, "%s", drawing->bench);
        for (int gpio = 0; gpio < PANELRIG_PIN_COUNT; gpio++) {
            const char *channel = yaml_text(file->yaml, file->channel_of_pin[gpio], NULL);
            cr_expect(!channel || g_str_equal(channel, channel_of(drawing, gpio)), "%s, GPIO %d",
                      drawing->name, gpio);
        }
    }
}

Test(wiring_guide, counts_the_picos_header_past_its_ground_pins)
{
    static const int pins[][2] = {{0, 1},   {1, 2},   {2, 4},   {5, 7},   {6, 9},
                                  {9, 12},  {10, 14}, {13, 17}, {14, 19}, {15, 20},
                                  {16, 21}, {17, 22}, {18, 24}, {21, 27}};
    for (size_t i = 0; i < COUNT_OF(pins); i++) {
        cr_assert_eq(header_pin(pins[i][0]), pins[i][1]);
    }
}
