#include "host/jobs/selftest/mutation.h"

#include <string.h>

#include "host/base/process.h"

const char *effect_name(enum mutant_effect effect)
{
    static const char *const names[EFFECT_COUNT] = {"nothing", "settings", "picture"};
    return names[effect];
}

/*
 * A command without parameters may only repeat what the reset has done, so the model's state
 * decides. Parameters always count, since a model need not keep those that the glass hides.
 */
static enum mutant_effect effect_of(const struct replay *mutant, const struct replay *good)
{
    if (!replay_shows_the_same(mutant, good)) {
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

/* Nearly all bytes are pixels, so every second mutant is drawn from the others alone. */
void mutation_run(const struct mutation_order *order, struct mutation_tally *tally)
{
    struct recording recording = *order->recording;
    recording.setup.expected = order->expected;
    g_autoptr(GArray) others = g_array_new(false, false, sizeof(guint));
    g_autoptr(GRand) random = g_rand_new_with_seed(order->seed);
    struct replay good = {.other_than_pixels = others};
    replay_play(&good, &recording);
    for (int i = 0; i < order->count && others->len > 0 && !interrupt_requested(); i++) {
        guint place =
            (guint)g_rand_int_range(random, 0, (gint32)(i % 2 ? others->len : good.written));
        struct replay mutant = {.target = {i % 2 ? g_array_index(others, guint, place) : place, 1},
                                .mutation = i % MUTATION_COUNT,
                                .bit = (uint8_t)(1 << g_rand_int_range(random, 0, 8))};
        replay_play(&mutant, &recording);
        count(&tally->of[effect_of(&mutant, &good)], mutant.result, good.result);
        replay_clear(&mutant);
    }
    replay_clear(&good);
}
