#include "host/jobs/selftest/replay.h"

#include <string.h>

#include "decoders/buses/spi_framing.h"
#include "host/judge/capture/channel_map.h"
#include "host/judge/check.h"

/* An I2C address and the control byte after it carry a command, but are no part of it. */
#define I2C_HEADER_BYTES 2

struct recording *recording_load(const char *capture_path, const struct module_spec *module,
                                 GError **error)
{
    g_autoptr(capture_t) capture = capture_open(capture_path, 0, error);
    struct channel_map map;
    if (!capture || !channel_map_build(capture, module->bus, NULL, &map, error)) {
        return NULL;
    }
    g_autoptr(recording_t) recording = g_new0(struct recording, 1);
    recording->edges = g_array_new(false, false, sizeof(struct edge));
    recording->setup.module = module;
    bool read =
        check_complete_setup(capture, &map, &recording->setup, error) &&
        capture_stream(capture, &map, edge_sink_into(recording->edges), &recording->end_ps, error);
    return read ? g_steal_pointer(&recording) : NULL;
}

void recording_free(struct recording *recording)
{
    if (recording) {
        g_array_unref(recording->edges);
        g_free(recording);
    }
}

static void take_transfer(struct model *model, const struct transfer *transfer)
{
    struct replay *replay = (struct replay *)model->module;
    bool written = transfer->op == TRANSFER_WRITE || transfer->op == TRANSFER_ADDRESS;
    bool hit = written && replay->written >= replay->target.first &&
               replay->written < replay->target.first + replay->target.count;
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
    if (transfer->op == TRANSFER_ADDRESS) {
        replay->command_from = replay->written + I2C_HEADER_BYTES;
    }
    replay->written += written;
    replay->picture_begun |= model->watch.drawn > 0;
}

static void note_data(void *context, const struct transfer *transfer)
{
    struct replay *replay = context;
    if (transfer->op == TRANSFER_WRITE) {
        replay->command_from = replay->written + 1;
    }
}

/* A call is heard with its last byte, and takes in all since the call or the data before it. */
static void note_call(void *context, const struct call *call)
{
    struct replay *replay = context;
    struct byte_run bytes = {replay->command_from, replay->written + 1 - replay->command_from};
    replay->command_from = replay->written + 1;
    if (!call->command) {
        return;
    }
    struct last_call *last = &replay->last_calls[call->command - replay->controller.commands];
    *last = (struct last_call){true, call->opcode, call->parameter_count};
    memcpy(last->parameters, call->parameters, call->parameter_count);
    if (replay->commands) {
        struct sent_command sent = {*call, bytes, !replay->picture_begun};
        g_array_append_val(replay->commands, sent);
    }
}

static GArray *miswired_edges(GArray *sound, struct miswiring miswiring)
{
    if (!miswiring.low && !miswiring.inverted) {
        return g_array_ref(sound);
    }
    GArray *edges = g_array_sized_new(false, false, sizeof(struct edge), sound->len);
    for (guint i = 0; i < sound->len; i++) {
        struct edge edge = g_array_index(sound, struct edge, i);
        edge.levels = (edge.levels & ~miswiring.low) ^ miswiring.inverted;
        if (i == 0 || edge.levels != g_array_index(edges, struct edge, edges->len - 1).levels) {
            g_array_append_val(edges, edge);
        }
    }
    return edges;
}

/* With CS stuck, the bytes of a serial bus must be found anew, as `check` would find them. */
static struct byte_framing framing_of(const struct analysis_setup *setup, const GArray *edges)
{
    if (!bus_is_spi(setup->bus)) {
        return setup->framing;
    }
    struct spi_framing_search search = {.bus = setup->bus, .probed = setup->probed};
    spi_framing_feed(&search, (const struct edge *)edges->data, edges->len);
    return spi_framing_result(&search);
}

void replay_play(struct replay *replay, const struct recording *recording)
{
    replay->module = *recording->setup.module;
    replay->sound_controller = replay->module.controller;
    replay->controller = *replay->sound_controller;
    replay->controller.transfer = take_transfer;
    replay->module.controller = &replay->controller;
    g_autoptr(GArray) edges = miswired_edges(recording->edges, replay->miswiring);
    struct analysis_setup setup = recording->setup;
    setup.module = &replay->module;
    setup.framing = framing_of(&setup, edges);
    setup.observer =
        (struct observer){.on_call = note_call, .on_data = note_data, .context = replay};
    struct analysis *analysis = analysis_new(&setup);
    analysis_feed(analysis, (const struct edge *)edges->data, edges->len);
    replay->state = g_bytes_new(analysis_model(analysis)->state, replay->controller.state_size);
    replay->result = analysis_finish(analysis, recording->end_ps);
    analysis_free(analysis);
}

void replay_clear(struct replay *replay)
{
    g_bytes_unref(replay->state);
    result_free(replay->result);
}

bool replay_shows_the_same(const struct replay *replay, const struct replay *sound)
{
    const struct picture *picture = sound->result->picture;
    size_t size = sizeof(struct dot) * (size_t)(picture->width * picture->height);
    return !replay->result->picture_doubt &&
           memcmp(replay->result->picture->dots, picture->dots, size) == 0;
}
