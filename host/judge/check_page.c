#include "host/judge/check_page.h"

#include "host/base/files.h"
#include "host/base/png_file.h"
#include "host/judge/check.h"
#include "host/judge/result_json.h"
#include "reports/page/page.h"

#include <string.h>

/* These keep the page small enough to attach to a bug. */
#define MOST_FRAMES_SHOWN 200
#define MOST_DOTS_SHOWN (4 << 20)

/* A time at which the page can show the glass. */
struct stop {
    int64_t at_ps;
    int64_t look_ps;
    const char *kind; /* the array of the result that it belongs to */
    size_t index;
    bool second_look; /* at a frame, just before the next: it may have been switched on by then */
};

struct film {
    struct analysis *analysis;
    GArray *stops; /* in the order of their looks */
    guint next;
    json_object *steps;
    json_object *pictures;
    GHashTable *picture_places; /* from the PNG to its place plus one */
    json_object *frame_step;    /* the latest */
};

static void add_stop(GArray *stops, struct stop stop)
{
    g_array_append_val(stops, stop);
}

static int compare_stops(const void *a, const void *b)
{
    int64_t first = ((const struct stop *)a)->look_ps;
    int64_t second = ((const struct stop *)b)->look_ps;
    return (first > second) - (first < second);
}

static GArray *stops_of(const struct result *result)
{
    GArray *stops = g_array_new(false, false, sizeof(struct stop));
    const struct frames *frames = &result->frames;
    size_t most = (size_t)CLAMP(MOST_DOTS_SHOWN / (result->module->width * result->module->height),
                                2, MOST_FRAMES_SHOWN);
    size_t shown = MIN(frames->count, most);
    for (size_t n = 0; n < shown; n++) {
        size_t i = shown > 1 ? n * (frames->count - 1) / (shown - 1) : 0;
        int64_t next_ps = i + 1 < frames->count ? frames->items[i + 1].at_ps : result->end_ps;
        int64_t end_ps = MIN(frames->items[i].at_ps + frames->items[i].duration_ps, next_ps);
        add_stop(stops, (struct stop){end_ps, end_ps, "frames", i});
        add_stop(stops, (struct stop){end_ps, next_ps, "frames", i, true});
    }
    for (size_t i = 0; i < result->findings.count; i++) {
        int64_t at_ps = MAX(result->findings.items[i].at_ps, 0);
        add_stop(stops, (struct stop){at_ps, at_ps, "findings", i});
    }
    for (size_t i = 0; i < result->module->limit_count; i++) {
        const struct timing *timing = &result->timings[i];
        bool bad = timing->verdict == VERDICT_FAIL || timing->verdict == VERDICT_INCONCLUSIVE;
        if (bad && timing->count > 0 && result->decoded) {
            add_stop(stops, (struct stop){timing->worst.at_ps, timing->worst.at_ps, "timing", i});
        }
    }
    g_array_sort(stops, compare_stops);
    return stops;
}

/* Equal pictures are kept once. */
static int64_t place_of(struct film *film, const struct picture *picture)
{
    GBytes *png = png_encode(picture);
    size_t place = GPOINTER_TO_SIZE(g_hash_table_lookup(film->picture_places, png));
    if (place == 0) {
        g_autofree char *text = g_base64_encode(g_bytes_get_data(png, NULL), g_bytes_get_size(png));
        json_append_text(film->pictures, text);
        place = json_object_array_length(film->pictures);
    }
    g_hash_table_insert(film->picture_places, png, GSIZE_TO_POINTER(place));
    return (int64_t)place - 1;
}

static void show_glass(struct film *film, json_object *step, struct glass glass,
                       const struct picture *picture)
{
    json_add_glass(step, glass);
    json_set_integer(step, "picture", place_of(film, picture));
}

static json_object *add_step(struct film *film, struct stop stop)
{
    json_object *step = json_append_object(film->steps);
    json_set_text(step, "kind", stop.kind);
    json_set_integer(step, "index", (int64_t)stop.index);
    json_set_seconds(step, "at_s", stop.at_ps);
    return step;
}

static void look(struct film *film, struct stop stop)
{
    const struct model *model = analysis_model(film->analysis);
    const struct module_spec *module = model->module;
    struct glass glass = model->watch.view.glass;
    if (stop.second_look && glass.state != GLASS_SHOWING && !module->controller->bistable) {
        return;
    }
    json_object *step = stop.second_look ? film->frame_step : add_step(film, stop);
    film->frame_step = g_str_equal(stop.kind, "frames") ? step : film->frame_step;
    g_autoptr(picture_t) picture = picture_new(module->width, module->height);
    if (glass.state == GLASS_DARK && !module->controller->bistable) {
        picture_fill(picture, DOT_DARK);
    } else {
        module->controller->render(model, picture);
    }
    show_glass(film, step, glass, picture);
}

static const struct stop *next_stop(const struct film *film)
{
    return film->next < film->stops->len ? &g_array_index(film->stops, struct stop, film->next)
                                         : NULL;
}

static bool take_edges(void *context, const struct edge *edges, size_t count)
{
    struct film *film = context;
    size_t fed = 0;
    for (size_t i = 0; i < count && next_stop(film); i++) {
        while (next_stop(film) && edges[i].at_ps > next_stop(film)->look_ps) {
            analysis_feed(film->analysis, edges + fed, i - fed);
            fed = i;
            look(film, *next_stop(film));
            film->next++;
        }
    }
    analysis_feed(film->analysis, edges + fed, count - fed);
    return next_stop(film);
}

static bool shoot(struct film *film, struct capture *capture, const struct channel_map *map,
                  const struct result *result, GError **error)
{
    struct analysis_setup setup = {.module = result->module};
    if (!check_complete_setup(capture, map, &setup, error)) {
        return false;
    }
    g_autoptr(GArray) stops = stops_of(result);
    film->stops = stops;
    film->analysis = analysis_new(&setup);
    int64_t end_ps = 0;
    bool read = capture_stream(capture, map, (struct edge_sink){take_edges, film}, &end_ps, error);
    for (; read && next_stop(film); film->next++) {
        look(film, *next_stop(film));
    }
    analysis_free(film->analysis);
    show_glass(film, add_step(film, (struct stop){result->end_ps, .kind = "end"}), result->glass,
               result->picture);
    return read;
}

bool check_page_write(const char *path, struct capture *capture, const struct channel_map *map,
                      const struct profile *profile, const struct result *result,
                      const struct picture *expected, GError **error)
{
    g_autofree char *name = g_filename_display_basename(capture->path);
    g_autoptr(json_object) data = result_to_json(result, profile, capture);
    g_autoptr(GHashTable) places =
        g_hash_table_new_full(g_bytes_hash, g_bytes_equal, (GDestroyNotify)g_bytes_unref, NULL);
    struct film film = {.steps = json_add_array(data, "steps"),
                        .pictures = json_add_array(data, "pictures"),
                        .picture_places = places};
    if (!shoot(&film, capture, map, result, error)) {
        return false;
    }
    json_add_channels(data, capture, map);
    json_set_text(data, "capture", name);
    json_set_text(data, "main_cause", check_main_cause(result));
    json_set_text(data, "version", PANELRIG_VERSION);
    json_set_integer(data, "width", result->module->width);
    json_set_integer(data, "height", result->module->height);
    if (expected) {
        json_set_integer(data, "expected", place_of(&film, expected));
    }
    g_autofree char *title =
        g_strdup_printf("%s on %s: %s", name, profile->id, verdict_name(result->verdict));
    g_autofree char *page =
        page_render(&(struct page){title, "check.html", "check.css", "check.js", data});
    return file_write(path, page, strlen(page), error);
}
