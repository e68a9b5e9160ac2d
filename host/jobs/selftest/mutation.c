#include "host/jobs/selftest/mutation.h"

#include <string.h>

#include "host/base/process.h"
#include "host/judge/capture/channel_map.h"
#include "host/judge/check.h"

#define MAX_COMMANDS 256

enum mutation {
    DROP,
    DOUBLE,
    FLIP_BIT,
    MUTATION_COUNT
};

struct last_call {
    bool made;
    uint8_t opcode;
    uint8_t parameter_count;
    uint8_t parameters[MAX_PARAMETERS];
};

/* One pass over the capture, with a controller that spoils one byte on its way in. */
struct replay {
    struct module_spec module; /* first, so that the model's pointer to it leads here */
    struct controller controller;
    const struct controller *sound_controller;
    guint target; /* counted in written bytes */
    enum mutation mutation;
    uint8_t bit;

    guint written;
    GArray *other_than_pixels; /* optional: gets the numbers of those bytes */
    struct last_call last_calls[MAX_COMMANDS];
    GBytes *state;
    struct result *result;
};

struct recording {
    GArray *edges;
    int64_t end_ps;
    struct analysis_setup setup;
};

static void take_transfer(struct model *model, const struct transfer *transfer)
{
    struct replay *replay = (struct replay *)model->module;
    bool written = transfer->op == TRANSFER_WRITE || transfer->op == TRANSFER_ADDRESS;
    bool hit = written && replay->written == replay->target;
    struct transfer taken = *transfer;
    taken.byte ^= hit && replay->mutation == FLIP_BIT ? replay->bit : 0;
    int times = !hit || replay->mutation == FLIP_BIT ? 1 : replay->mutation == DOUBLE ? 2 : 0;
    /* A controller with 16-bit words counts both bytes of a pixel as the second comes. */
    uint64_t pixel_bytes = model->frames->pixel_bytes;
    while (times-- > 0) {
        replay->sound_controller->transfer(model, &taken);
    }
    GArray *others = replay->other_than_pixels;
    if (others && written && model->frames->pixel_bytes == pixel_bytes) {
        g_array_append_val(others, replay->written);
    } else if (others && written && model->frames->pixel_bytes == pixel_bytes + 2 && others->len) {
        g_array_set_size(others, others->len - 1);
    }
    replay->written += written;
}

static void note_call(void *context, const struct call *call)
{
    struct replay *replay = context;
    if (call->command) {
        struct last_call *last = &replay->last_calls[call->command - replay->controller.commands];
        *last = (struct last_call){true, call->opcode, call->parameter_count};
        memcpy(last->parameters, call->parameters, call->parameter_count);
    }
}

static void replay_play(struct replay *replay, const struct recording *recording)
{
    replay->module = *recording->setup.module;
    replay->sound_controller = replay->module.controller;
    replay->controller = *replay->sound_controller;
    replay->controller.transfer = take_transfer;
    replay->module.controller = &replay->controller;
    struct analysis_setup setup = recording->setup;
    setup.module = &replay->module;
    setup.observer = (struct observer){.on_call = note_call, .context = replay};
    struct analysis *analysis = analysis_new(&setup);
    analysis_feed(analysis, (const struct edge *)recording->edges->data, recording->edges->len);
    replay->state = g_bytes_new(analysis_model(analysis)->state, replay->controller.state_size);
    replay->result = analysis_finish(analysis, recording->end_ps);
    analysis_free(analysis);
}

static void replay_clear(struct replay *replay)
{
    g_bytes_unref(replay->state);
    result_free(replay->result);
}

/*
 * A command without parameters may only repeat what the reset has done, so the model's state
 * decides. Parameters always count, since a model need not keep those that the glass hides.
 */
static enum mutant_effect effect_of(const struct replay *mutant, const struct replay *good)
{
    const struct picture *picture = good->result->picture;
    size_t size = sizeof(struct dot) * (size_t)(picture->width * picture->height);
    if (mutant->result->picture_doubt ||
        memcmp(mutant->result->picture->dots, picture->dots, size) != 0) {
        return EFFECT_ON_PICTURE;
    }
    bool same_state = g_bytes_equal(mutant->state, good->state);
    for (size_t i = 0; i < good->controller.command_count; i++) {
        if (memcmp(&mutant->last_calls[i], &good->last_calls[i], sizeof(struct last_call)) != 0 &&
            (!same_state || good->controller.commands[i].parameter_count > 0)) {
            return EFFECT_ON_SETTINGS;
        }
    }
    return EFFECT_NONE;
}

static void count(struct mutant_counts *counts, const struct result *result,
                  const struct result *good)
{
    bool passed = result->verdict == VERDICT_PASS;
    counts->failed += result->verdict == VERDICT_FAIL;
    counts->inconclusive += result->verdict == VERDICT_INCONCLUSIVE;
    counts->passed += passed;
    counts->warned += passed && result->findings.count > good->findings.count;
    counts->by_rules += findings_first_error(&result->findings) != NULL;
}

static bool record(const struct mutation_order *order, struct recording *recording, GError **error)
{
    g_autoptr(capture_t) capture = capture_open(order->capture_path, 0, error);
    struct channel_map map;
    if (!capture || !channel_map_build(capture, order->module->bus, NULL, &map, error)) {
        return false;
    }
    recording->setup =
        (struct analysis_setup){.module = order->module, .expected = order->expected};
    return check_complete_setup(capture, &map, &recording->setup, error) &&
           capture_stream(capture, &map, edge_sink_into(recording->edges), &recording->end_ps,
                          error);
}

/* Nearly all bytes are pixels, so every second mutant is drawn from the others alone. */
bool mutation_run(const struct mutation_order *order, struct mutation_tally *tally, GError **error)
{
    g_autoptr(GArray) edges = g_array_new(false, false, sizeof(struct edge));
    struct recording recording = {edges};
    if (!record(order, &recording, error)) {
        return false;
    }
    g_autoptr(GArray) others = g_array_new(false, false, sizeof(guint));
    g_autoptr(GRand) random = g_rand_new_with_seed(order->seed);
    struct replay good = {.target = G_MAXUINT, .other_than_pixels = others};
    replay_play(&good, &recording);
    for (int i = 0; i < order->count && others->len > 0 && !interrupt_requested(); i++) {
        guint place =
            (guint)g_rand_int_range(random, 0, (gint32)(i % 2 ? others->len : good.written));
        struct replay mutant = {.target = i % 2 ? g_array_index(others, guint, place) : place,
                                .mutation = i % MUTATION_COUNT,
                                .bit = (uint8_t)(1 << g_rand_int_range(random, 0, 8))};
        replay_play(&mutant, &recording);
        count(&tally->of[effect_of(&mutant, &good)], mutant.result, good.result);
        replay_clear(&mutant);
    }
    replay_clear(&good);
    return true;
}
