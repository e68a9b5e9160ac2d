#include "host/judge/capture/formats/vcd_header.h"

#include "host/base/text.h"
#include "host/judge/capture/formats/vcd_selection.h"

#include <stdlib.h>
#include <string.h>

#define MAX_VECTOR_BITS 32
#define MAX_NAMED_VECTOR_BITS 1024
#define MAX_NAME_BYTES 1024

struct definitions {
    struct text_file *file;
    struct vcd_header *header;
    struct capture *capture;
    GPtrArray *scopes;
    size_t variable_count; /* of those that give no channel */
    int channel_count;
    struct vcd_selection selection;
};

bool vcd_read_section(struct text_file *file, GString *text)
{
    for (const char *word; (word = text_file_word(file));) {
        if (vcd_word_is(word, "$end")) {
            return true;
        }
        if (text && text->len < MAX_NAME_BYTES) {
            g_string_append_printf(text, "%s%.*s", text->len ? " " : "", MAX_NAME_BYTES, word);
        }
    }
    return text_error(file, "truncated: a section has no $end; copy or save the file again");
}

static void read_timescale(struct definitions *all, const char *text)
{
    static const char *const units[] = {"fs", "ps", "ns", "us", "ms", "s"};
    char *unit = NULL;
    double tick_fs = g_ascii_strtod(text, &unit);
    unit += strspn(unit, " ");
    for (size_t i = 0; i < COUNT_OF(units); i++) {
        if (vcd_word_is(unit, units[i]) && tick_fs >= 1 && tick_fs <= 1e17) {
            all->header->tick_fs = (int64_t)(tick_fs + 0.5);
            return;
        }
        tick_fs *= 1000;
    }
    text_file_fail(all->file, "the timescale '%.40s' is not like '10 ns'; mend it", text);
}

static void read_comment(struct definitions *all, const char *text)
{
    static const char lead[] = " channels at ";
    const char *place = strcasestr(text, lead);
    if (place) {
        parse_rate_hz(place + strlen(lead), &all->header->rate_hz);
    }
}

static const char *present_scope(const struct definitions *all)
{
    return all->scopes->len ? all->scopes->pdata[all->scopes->len - 1] : "";
}

static void add_channel(struct definitions *all, char *name, bool ascends)
{
    if (all->channel_count == MAX_CHANNELS) {
        text_file_fail(all->file,
                       "more than the limit of %d signals bear the names that are wanted; give "
                       "--map whole paths, or dump only the display's scope",
                       MAX_CHANNELS - CHANNELS_TAKEN_UNSEEN);
    } else {
        g_autofree char *path = g_strconcat(present_scope(all), name, NULL);
        all->capture->channel_paths[all->channel_count] = printable_text(path);
        all->capture->in_ascending_vector[all->channel_count] = ascends;
        all->capture->channel_names[all->channel_count++] = printable_text(name);
    }
    g_free(name);
}

/* The place of a range such as [7:0] in a name, or NULL. */
static const char *range_of(const char *name)
{
    const char *bracket = strrchr(name, '[');
    return bracket && strchr(bracket, ':') ? bracket : NULL;
}

/* A vector such as "db[7:0]" gives db[0] to db[7], and one such as "db[0:7]" the reverse. */
static void add_channels(struct definitions *all, const struct vcd_variable *variable)
{
    const char *name = variable->name;
    const char *colon = strrchr(name, ':');
    const char *bracket = range_of(name);
    bool has_range = bracket;
    long left = has_range ? (int16_t)strtol(bracket + 1, NULL, 10) : 1;
    long right = has_range ? (int16_t)strtol(colon + 1, NULL, 10) : 0;
    int stem_size = (int)(has_range ? (size_t)(bracket - name) : strlen(name));
    for (int bit = 0; bit < variable->width; bit++) {
        add_channel(all,
                    variable->width == 1
                        ? g_strndup(name, (size_t)stem_size)
                        : g_strdup_printf("%.*s[%ld]", stem_size, name,
                                          left >= right ? right + bit : right - bit),
                    left < right);
    }
}

static bool is_logic(const char *type)
{
    static const char *const others[] = {"real",  "realtime", "string",  "parameter",
                                         "event", "time",     "integer", NULL};
    g_autofree char *lower = g_ascii_strdown(type, -1);
    return !g_strv_contains(others, lower);
}

/* How many channels a variable gives: 0 if it is passed over. */
static int bits_to_take(struct definitions *all, const char *name, guint64 width)
{
    const char *range = range_of(name);
    g_autofree char *path = g_strdup_printf("%s%.*s", present_scope(all),
                                            range ? (int)(range - name) : MAX_NAME_BYTES, name);
    bool asked_for = width <= MAX_NAMED_VECTOR_BITS && vcd_user_wants(all->capture, path);
    if (asked_for || width > MAX_VECTOR_BITS) {
        return asked_for ? (int)width : 0;
    }
    bool competes = vcd_name_competes(&all->selection, path, width > 1);
    return competes || all->channel_count + (int)width <= CHANNELS_TAKEN_UNSEEN ? (int)width : 0;
}

static void read_variable(struct definitions *all, const char *text)
{
    g_auto(GStrv) words = g_strsplit(text, " ", 4);
    guint64 width = 0;
    if (g_strv_length(words) < 4 ||
        !g_ascii_string_to_unsigned(words[1], 10, 0, G_MAXINT, &width, NULL)) {
        text_file_fail(all->file, "damaged: '$var %.60s' lacks a width or a name", text);
        return;
    }
    g_autoptr(GString) name = g_string_new(words[3]);
    g_string_replace(name, " [", "[", 0);
    struct vcd_variable *first = g_hash_table_lookup(all->header->variables, words[2]);
    int bits = is_logic(words[0]) ? bits_to_take(all, name->str, width) : 0;
    if (bits == 0 && ++all->variable_count > CHANNELS_TAKEN_UNSEEN) {
        all->header->passed_over = true;
        return;
    }
    for (const struct vcd_variable *other = first; other; other = other->alias) {
        if (bits == 0 || (other->width > 0 && strcmp(other->name, name->str) == 0)) {
            return; /* the same wire, seen from another scope */
        }
    }
    struct vcd_variable *variable = g_new(struct vcd_variable, 1);
    *variable = (struct vcd_variable){g_strdup(name->str), bits, all->channel_count};
    if (first) {
        variable->alias = first->alias;
        first->alias = variable;
    } else {
        g_hash_table_insert(all->header->variables, g_strdup(words[2]), variable);
    }
    add_channels(all, variable);
}

static void enter_scope(struct definitions *all, const char *text)
{
    const char *outer = present_scope(all);
    const char *space = strchr(text, ' ');
    if (strlen(outer) > MAX_NAME_BYTES) {
        text_file_fail(all->file, "the scopes' names pass the limit of %d bytes", MAX_NAME_BYTES);
    }
    g_ptr_array_add(all->scopes, g_strconcat(outer, space ? space + 1 : text, ".", NULL));
}

static void leave_scope(struct definitions *all, const char *text)
{
    (void)text;
    g_ptr_array_set_size(all->scopes, (int)MAX(all->scopes->len, 1) - 1);
}

/* Returns whether more definitions follow. */
static bool read_definition(struct definitions *all, const char *word)
{
    static const struct {
        const char *keyword;
        void (*read)(struct definitions *all, const char *text);
    } sections[] = {{"$var", read_variable},
                    {"$scope", enter_scope},
                    {"$upscope", leave_scope},
                    {"$timescale", read_timescale},
                    {"$comment", read_comment}};
    g_autofree char *keyword = g_strdup(word);
    g_autoptr(GString) text = g_string_new(NULL);
    bool whole = vcd_read_section(all->file, text);
    for (size_t i = 0; whole && i < COUNT_OF(sections); i++) {
        if (vcd_word_is(keyword, sections[i].keyword)) {
            sections[i].read(all, text->str);
        }
    }
    return !vcd_word_is(keyword, "$enddefinitions");
}

/* Different wires with one name are told apart by their scopes. */
static void qualify_repeated_names(const struct definitions *all)
{
    char **names = all->capture->channel_names;
    g_autoptr(GHashTable) seen = g_hash_table_new_full(g_str_hash, g_str_equal, g_free, NULL);
    g_autoptr(GHashTable) repeated = g_hash_table_new_full(g_str_hash, g_str_equal, g_free, NULL);
    for (int i = 0; i < all->channel_count; i++) {
        if (!g_hash_table_add(seen, g_strdup(names[i]))) {
            g_hash_table_add(repeated, g_strdup(names[i]));
        }
    }
    for (int i = 0; i < all->channel_count; i++) {
        if (g_hash_table_contains(repeated, names[i])) {
            g_free(names[i]);
            names[i] = g_strdup(all->capture->channel_paths[i]);
        }
    }
}

static void free_variable(void *data)
{
    for (struct vcd_variable *variable = data, *next; variable; variable = next) {
        next = variable->alias;
        g_free(variable->name);
        g_free(variable);
    }
}

void vcd_read_header(struct text_file *file, struct vcd_header *header, struct capture *capture)
{
    g_autoptr(GPtrArray) scopes = g_ptr_array_new_with_free_func(g_free);
    struct definitions all = {file, header, capture, scopes};
    header->variables = g_hash_table_new_full(g_str_hash, g_str_equal, g_free, free_variable);
    const char *word = NULL;
    while ((word = text_file_word(file)) && (*word != '$' || read_definition(&all, word))) {
    }
    if (!word) {
        text_file_fail(file, "truncated before $enddefinitions; copy or save the file again");
    } else if (!header->tick_fs) {
        text_file_fail(file, "no unit of time; add a line such as '$timescale 1 ns $end'");
    } else if (all.channel_count == 0) {
        text_file_fail(file, "no logic signal is defined; dump the display's pins");
    }
    qualify_repeated_names(&all);
}
