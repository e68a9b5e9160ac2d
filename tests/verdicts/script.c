#include "tests/verdicts/script.h"

static void free_string(void *text)
{
    g_string_free(text, true);
}

static struct script *script_new(const struct panel *panel, enum bus bus, const char *setting)
{
    struct script *script = keep(g_new0(struct script, 1), g_free);
    *script = (struct script){panel, bus, wave_new(panel->module, bus, setting),
                              .text = keep(g_string_new(NULL), free_string)};
    script->narrowed = *script->wave->setup.module;
    script->narrowed.width = SCRIPT_COLUMNS * panel->dots_a_cell;
    script->wave->setup.module = &script->narrowed;
    return script;
}

struct script *script_like(const struct script *script, const char *setting)
{
    return script_new(script->panel, script->bus, setting);
}

struct script *script_after(const struct script *before, const char *controllers)
{
    int bus = before ? (int)before->bus + 1 : 0;
    const struct panel *panel = before ? before->panel : script_panels;
    for (; panel < script_panels + COUNT_OF(script_panels); panel++, bus = 0) {
        for (; bus < BUS_COUNT; bus++) {
            if (panel->buses >> bus & 1 &&
                (!controllers || strstr(controllers, panel->controller))) {
                return script_new(panel, (enum bus)bus, NULL);
            }
        }
    }
    cr_assert(before, "no controller is called %s", controllers);
    return NULL;
}

void script_draw(struct script *script, struct cells cells, int seed)
{
    script->panel->draw(script, cells, seed);
}

static size_t read_hex(const char *hex, uint8_t *bytes)
{
    size_t count = 0;
    for (; *hex; hex += 2) {
        cr_assert(g_ascii_isxdigit(hex[0]) && g_ascii_isxdigit(hex[1]), "'%s' is no word", hex);
        bytes[count++] =
            (uint8_t)(g_ascii_xdigit_value(hex[0]) << 4 | g_ascii_xdigit_value(hex[1]));
    }
    return count;
}

static void play_bytes(struct script *script, const char *word)
{
    uint8_t *bytes = keep(g_malloc0(strlen(word)), g_free);
    if (*word == '=') {
        script_data(script, bytes, read_hex(word + 1, bytes));
        return;
    }
    read_hex(text_of("%.2s", word), bytes);
    size_t count = word[2] ? read_hex(word + 3, bytes + 1) : 0;
    script->panel->command(script, bytes[0], bytes + 1, count);
}

static void play_word(struct script *script, const char *word)
{
    struct wave *wave = script->wave;
    int rows = script->panel->rows;
    if (*word == '+') {
        wave->now_ns += g_ascii_strtoll(word + 1, NULL, 10) * NS_PER_MS;
    } else if (g_str_has_prefix(word, "busy:")) {
        wave_set(wave, LINE(BUSY), true, g_ascii_strtoll(word + 5, NULL, 10) * NS_PER_MS);
        wave_set(wave, LINE(BUSY), false, 1000);
    } else if (g_str_has_prefix(word, "vcc-")) {
        wave_set(wave, LINE(VCC_EN), g_str_equal(word, "vcc-on"), NS_PER_MS);
    } else if (g_str_equal(word, "reset")) {
        wave_reset(wave);
    } else if (g_str_equal(word, "picture") || g_str_equal(word, "blank")) {
        script_draw(script, (struct cells){0, 0, SCRIPT_COLUMNS, MIN(rows, 8)}, *word == 'p');
    } else if (g_str_equal(word, "full")) {
        script_draw(script, (struct cells){0, 0, SCRIPT_COLUMNS, rows}, 1);
    } else {
        play_bytes(script, word);
    }
}

struct script *play(struct script *script, const char *words)
{
    const struct panel *panel = script->panel;
    g_autoptr(GString) expanded = g_string_new(text_of(" %s ", words));
    const char *const macros[][2] = {{"start", "reset set-up"},
                                     {"set-up", panel->set_up},
                                     {"on", panel->on},
                                     {"off", panel->off}};
    for (size_t i = 0; i < COUNT_OF(macros); i++) {
        g_string_replace(expanded, text_of(" %s ", macros[i][0]), text_of(" %s ", macros[i][1]), 0);
    }
    g_string_append_printf(script->text, "%s%s", script->text->len ? " " : "", words);
    g_auto(GStrv) each = g_strsplit(expanded->str, " ", -1);
    for (char **word = each; *word; word++) {
        if (**word) {
            play_word(script, *word);
        }
    }
    return script;
}

const struct result *expect_answer(const struct script *script, enum verdict verdict,
                                   const char *says)
{
    const struct result *result = wave_judge(script->wave);
    const struct notes *lists[] = {&result->reasons, &result->remarks, &result->unjudged};
    g_autoptr(GString) said = g_string_new(NULL);
    for (size_t list = 0; list < COUNT_OF(lists); list++) {
        for (size_t i = 0; i < lists[list]->count; i++) {
            g_string_append_printf(said, "%s | ", lists[list]->items[i].text);
        }
    }
    for (size_t i = 0; i < result->findings.count; i++) {
        const struct rule *rule = result->findings.items[i].rule;
        g_string_append_printf(said, "%s %s | ", severity_name(rule->severity), rule->id);
    }
    cr_expect(result->verdict == verdict && (!says || strstr(said->str, says)),
              "%s on %s, '%s': wanted %s (%s), got %s: %s", script->panel->controller,
              bus_name(script->bus), script->text->str, verdict_name(verdict), says ? says : "",
              verdict_name(result->verdict), said->str);
    return result;
}
