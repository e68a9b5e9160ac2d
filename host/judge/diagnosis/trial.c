#include "host/judge/diagnosis/trial.h"

#include "decoders/buses/spi_framing.h"
#include "host/judge/check.h"
#include "host/judge/diagnosis/nine_bits.h"

#define EDGES_AT_ONCE 512
#define STRANGE_OPCODES_TO_GIVE_UP_EARLY 6
#define FEWEST_KINDS_A_STRANGE_OPCODE 2

/* Beside one point for each kind of command that is understood. */
#define MERIT_OF_LIGHT 4
#define MERIT_OF_PICTURE 2
#define MERIT_OF_RAM 2
#define COST_OF_NOTHING 8
#define COST_OF_RACING_DATA 5
#define COST_OF_ERROR 2
#define COST_OF_WARNING 1
#define COST_OF_STRANGE_OPCODE 1

struct trial {
    struct analysis *analysis;
    struct policy policy;
    int64_t strict_from_ps; /* a later error ends the trial; an earlier one a reset may wipe out */
    int64_t released_ps;    /* from reset; what comes before may be noise */
    bool minds_nonsense;
    bool given_up;
    bool strange[UINT8_MAX + 1]; /* opcodes that are unknown or forbidden */
    int strange_count;
};

static bool is_nonsense(const struct trial *trial)
{
    int kinds = __builtin_popcountll(analysis_model(trial->analysis)->traffic.called);
    return trial->minds_nonsense && trial->strange_count * FEWEST_KINDS_A_STRANGE_OPCODE >= kinds;
}

static void hear_call(void *context, const struct call *call)
{
    struct trial *trial = context;
    if ((!call->command || call->command->forbidden) && !trial->strange[call->opcode] &&
        call->at_ps >= trial->released_ps) {
        trial->strange[call->opcode] = true;
        trial->strange_count++;
        trial->given_up |=
            trial->strange_count >= STRANGE_OPCODES_TO_GIVE_UP_EARLY && is_nonsense(trial);
    }
}

static bool may_be_waived(struct policy policy, const struct finding *finding)
{
    for (size_t i = 0; i < policy.waiver_count; i++) {
        if (g_strcmp0(policy.waivers[i].rule, finding->rule->id) == 0) {
            return true;
        }
    }
    return false;
}

/* Nonsense can be slow to model, and most readings give nonsense. */
static bool analyse(void *context, const struct edge *edges, size_t count)
{
    struct trial *trial = context;
    const struct findings *findings = analysis_model(trial->analysis)->findings;
    for (size_t done = 0; done < count && !trial->given_up; done += EDGES_AT_ONCE) {
        size_t size = MIN(count - done, EDGES_AT_ONCE);
        analysis_feed(trial->analysis, edges + done, size);
        for (size_t i = 0; i < findings->count; i++) {
            trial->given_up |= edges[done + size - 1].at_ps >= trial->strict_from_ps &&
                               findings->items[i].rule->severity == SEVERITY_ERROR &&
                               !may_be_waived(trial->policy, &findings->items[i]);
        }
    }
    return !trial->given_up;
}

static int64_t last_restart_ps(const GArray *edges)
{
    const struct edge *all = (const struct edge *)edges->data;
    guint i = edges->len;
    while (i > 1 && !((all[i - 1].levels ^ all[i - 2].levels) & (LINE(RES) | LINE(VDD_EN)))) {
        i--;
    }
    return i > 0 ? all[i - 1].at_ps : 0;
}

static int64_t first_release_ps(const GArray *edges)
{
    const struct edge *all = (const struct edge *)edges->data;
    for (guint i = 1; i < edges->len; i++) {
        if (all[i].levels & ~all[i - 1].levels & LINE(RES)) {
            return all[i].at_ps;
        }
    }
    return 0;
}

/* That is how the wrong SPI mode looks, even where the bytes happen to come out. */
static bool data_moves_with_clock(const struct result *result, const struct measures *measures)
{
    const struct measure_extremes *setup = &measures->of[MEASURE_DATA_SETUP];
    const struct measure_extremes *hold = &measures->of[MEASURE_DATA_HOLD];
    int64_t least_hold_ps = module_min_ps(result->module, MEASURE_DATA_HOLD);
    return bus_signals(result->module->bus) & LINE(SCK) &&
           ((setup->count > 0 && setup->shortest.length_ps == 0) ||
            (hold->count > 0 && hold->shortest.length_ps < least_hold_ps));
}

static struct evidence evidence_of(const struct trial *trial, const struct result *result)
{
    const struct model *model = analysis_model(trial->analysis);
    const struct traffic *traffic = &model->traffic;
    struct evidence evidence = {.does_something = result->decoded && traffic->called &&
                                                  !traffic_diagnose(model).no_pass,
                                .reaches_ram = traffic->ram_accesses > 0,
                                .lit = model->watch.lit,
                                .shown = model->watch.shown,
                                .kinds = __builtin_popcountll(traffic->called),
                                .strange_opcodes = trial->strange_count};
    for (size_t i = 0; i < result->frames.count; i++) {
        evidence.full_frame |= result->frames.items[i].full;
    }
    for (size_t i = 0; i < result->findings.count; i++) {
        bool is_error = result->findings.items[i].rule->severity == SEVERITY_ERROR;
        evidence.errors += is_error;
        evidence.warnings += !is_error;
    }
    return evidence;
}

static struct outcome score(const struct trial *trial, const struct result *result)
{
    struct evidence seen = evidence_of(trial, result);
    struct outcome outcome = {
        seen.does_something && !findings_first_error(&result->findings), seen,
        data_moves_with_clock(result, analysis_model(trial->analysis)->measures),
        .verdict = result->verdict};
    outcome.merit = !seen.does_something
                        ? -COST_OF_NOTHING
                        : seen.kinds + MERIT_OF_LIGHT * seen.lit + MERIT_OF_PICTURE * seen.shown +
                              MERIT_OF_RAM * seen.reaches_ram;
    outcome.merit -= COST_OF_RACING_DATA * outcome.data_moves_with_clock +
                     COST_OF_ERROR * seen.errors + COST_OF_WARNING * seen.warnings +
                     COST_OF_STRANGE_OPCODE * seen.strange_opcodes;
    return outcome;
}

/* The start under another map. It is read again only if that has channels which are not at hand. */
static GArray *remapped(const struct trial_ground *ground, const struct channel_map *map,
                        int64_t *end_ps)
{
    signal_set of_byte[sizeof(signal_set)][UINT8_MAX + 1] = {0};
    signal_set inverted = 0;
    for (int signal = 0; signal < SIGNAL_COUNT; signal++) {
        if (map->channel_of[signal] == NO_CHANNEL) {
            continue;
        }
        int source = channel_map_signal_on(ground->map, map->channel_of[signal]);
        if (source < 0) {
            return capture_first_edges(ground->capture, map, TRIAL_EDGES, end_ps, NULL);
        }
        inverted |= ((map->inverted >> signal ^ ground->map->inverted >> source) & 1) << signal;
        for (signal_set value = 0; value <= UINT8_MAX; value++) {
            of_byte[source / 8][value] |= (value >> source % 8 & 1) << signal;
        }
    }
    GArray *edges = g_array_copy(ground->edges);
    for (guint i = 0; i < edges->len; i++) {
        signal_set *levels = &g_array_index(edges, struct edge, i).levels;
        signal_set before = *levels;
        *levels = inverted;
        for (size_t byte = 0; byte < COUNT_OF(of_byte); byte++) {
            *levels ^= of_byte[byte][before >> 8 * byte & UINT8_MAX];
        }
    }
    *end_ps = ground->end_ps;
    return edges;
}

static struct analysis_setup setup_of(const struct trial_ground *ground,
                                      const struct reading *reading, const GArray *edges)
{
    struct analysis_setup setup = {.module = reading->module,
                                   .bus = reading->module->bus,
                                   .probed = channel_map_signals(&reading->map) |
                                             (reading->nine_bits ? LINE(DC) : 0),
                                   .resolution = ground->setup.resolution,
                                   .decision = ground->setup.decision,
                                   .lsb_first = reading->lsb_first,
                                   .policy = ground->setup.policy};
    if (bus_is_spi(setup.bus) && !reading->nine_bits) {
        struct spi_framing_search search = {.bus = setup.bus, .probed = setup.probed};
        spi_framing_feed(&search, (const struct edge *)edges->data, edges->len);
        setup.framing = spi_framing_result(&search);
    }
    return setup;
}

static struct outcome run(const struct trial_ground *ground, const struct reading *reading,
                          bool whole, enum patience patience)
{
    int64_t end_ps = 0;
    g_autoptr(GArray) edges = remapped(ground, &reading->map, &end_ps);
    if (!edges) {
        return (struct outcome){0};
    }
    struct trial trial = {.policy = ground->setup.policy,
                          .strict_from_ps =
                              patience == TRIAL_UNTIL_ERROR ? last_restart_ps(edges) : INT64_MAX,
                          .released_ps = first_release_ps(edges),
                          .minds_nonsense = patience == TRIAL_UNTIL_NONSENSE};
    struct analysis_setup setup = setup_of(ground, reading, edges);
    setup.observer = (struct observer){.on_call = hear_call, .context = &trial};
    setup.expected = whole ? ground->setup.expected : NULL;
    trial.analysis = analysis_new(&setup);
    struct nine_bit_filter filter = {{analyse, &trial}};
    struct edge_sink sink =
        reading->nine_bits ? (struct edge_sink){nine_bit_filter_feed, &filter} : filter.next;
    bool read = whole ? capture_stream(ground->capture, &reading->map, sink, &end_ps, NULL)
                      : sink.take(sink.context, (const struct edge *)edges->data, edges->len);
    trial.given_up |= is_nonsense(&trial);
    g_autoptr(result_t) result =
        read && !trial.given_up ? analysis_finish(trial.analysis, end_ps) : NULL;
    struct outcome outcome = result ? score(&trial, result) : (struct outcome){0};
    analysis_free(trial.analysis);
    return outcome;
}

struct outcome trial_on_start(const struct trial_ground *ground, const struct reading *reading,
                              enum patience patience)
{
    return run(ground, reading, false, patience);
}

struct outcome trial_on_whole(const struct trial_ground *ground, const struct reading *reading)
{
    return run(ground, reading, true, TRIAL_UNTIL_ERROR);
}
