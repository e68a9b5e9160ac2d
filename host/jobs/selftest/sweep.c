#include "host/jobs/selftest/sweep.h"

#include <string.h>

#include "decoders/analysis/supervisor.h"
#include "host/base/process.h"

struct sweep {
    const struct recording *recording;
    const struct replay *sound;
    GArray *faults;
};

const char *family_name(enum family family)
{
    static const char *const names[FAMILY_COUNT] = {"wiring", "omissions"};
    return names[family];
}

const char *fate_name(enum fate fate)
{
    static const char *const names[FATE_COUNT] = {"failed",   "inconclusive",  "warned",
                                                  "harmless", "other_picture", "dark_pass"};
    return names[fate];
}

/*
 * Known from the bus alone, so it holds whatever a controller's model believes. With WR or E stuck
 * at its active level, pulses of CS may still serve as strobes.
 */
static bool cuts_the_chip_off(struct miswiring miswiring)
{
    signal_set stuck_low = miswiring.low & ~miswiring.inverted;
    signal_set stuck_high = miswiring.low & miswiring.inverted;
    signal_set must_move = LINE(DC) | LINE(SCK) | LINE(MOSI) | LINE(SCL) | LINE(SDA);
    return miswiring.low & must_move || stuck_high & (LINE(CS) | LINE(WR) | LINE(RW)) ||
           stuck_low & (LINE(E) | LINE(RES) | LINE(VDD_EN));
}

/* A glass of one colour shows nothing, and neither do dots that were never written. */
static bool has_two_colours(const struct picture *picture)
{
    const struct dot *first = NULL;
    for (int i = 0; i < picture->width * picture->height; i++) {
        const struct dot *dot = &picture->dots[i];
        first = first || !dot->alpha ? first : dot;
        if (dot->alpha && memcmp(dot, first, sizeof *dot) != 0) {
            return true;
        }
    }
    return false;
}

/* Or NULL if it shows a picture. This asks nothing of the rules that gave the verdict. */
static const char *why_dark(const struct replay *replay)
{
    const struct result *result = replay->result;
    if (cuts_the_chip_off(replay->miswiring)) {
        return "no picture can reach the chip";
    }
    if (result->glass.state != GLASS_SHOWING) {
        return result->glass.cause;
    }
    return has_two_colours(result->picture) ? NULL : "the glass is of one colour";
}

static char *new_warning(const struct result *result, const struct result *sound)
{
    for (size_t i = 0; i < result->findings.count; i++) {
        const struct finding *finding = &result->findings.items[i];
        if (!findings_find(&sound->findings, finding->rule->id)) {
            return g_strdup_printf("%s: %s", finding->rule->id, finding->message);
        }
    }
    return NULL;
}

static void decide_fate(struct swept_fault *fault, const struct replay *replay,
                        const struct replay *sound)
{
    const struct result *result = replay->result;
    const char *darkness = why_dark(replay);
    if (result->verdict != VERDICT_PASS) {
        fault->fate = result->verdict == VERDICT_FAIL ? FATE_FAILED : FATE_INCONCLUSIVE;
        fault->why = g_strdup(result->reasons.items[0].text);
    } else if (darkness) {
        fault->fate = FATE_DARK_PASS;
        fault->why = g_strdup(darkness);
    } else if (!replay_shows_the_same(replay, sound)) {
        fault->fate = FATE_OTHER_PICTURE;
        fault->why = g_strdup(result->picture_doubt ? result->picture_doubt
                                                    : "the glass shows another picture");
    } else {
        fault->why = new_warning(result, sound->result);
        fault->fate = fault->why ? FATE_WARNED : FATE_HARMLESS;
    }
}

/* Takes over the name. */
static void try_fault(const struct sweep *sweep, enum family family, char *name,
                      struct replay *replay)
{
    replay_play(replay, sweep->recording);
    struct swept_fault fault = {family, name, replay->result->verdict};
    decide_fate(&fault, replay, sweep->sound);
    g_array_append_val(sweep->faults, fault);
    replay_clear(replay);
}

static void sweep_wiring(const struct sweep *sweep)
{
    static const struct {
        const char *name;
        bool stuck;
        bool inverted;
    } kinds[] = {{"stuck low", true, false}, {"stuck high", true, true}, {"inverted", false, true}};
    const struct analysis_setup *setup = &sweep->recording->setup;
    signal_set wired = setup->probed & (bus_signals(setup->bus) | SUPERVISED_PINS);
    for (int signal = 0; signal < SIGNAL_COUNT && !interrupt_requested(); signal++) {
        signal_set line = wired & SIGNAL_BIT(signal);
        for (size_t i = 0; line && i < COUNT_OF(kinds); i++) {
            struct replay replay = {
                .miswiring = {kinds[i].stuck ? line : 0, kinds[i].inverted ? line : 0}};
            try_fault(sweep, FAMILY_WIRING,
                      g_strdup_printf("%s %s", signal_name(signal), kinds[i].name), &replay);
        }
    }
}

/* An opcode may be sent many times, so the name has its place among the commands. */
static char *omission_name(const struct call *call, guint index)
{
    GString *name = g_string_new(NULL);
    g_string_printf(name, "no %02Xh", call->opcode);
    for (int i = 0; i < call->parameter_count; i++) {
        g_string_append_printf(name, " %02X", call->parameters[i]);
    }
    g_string_append_printf(name, " (%s), command %u", call->command->name, index + 1);
    return g_string_free(name, false);
}

/* Some chips are only started up once the picture is in RAM, so later settings count too. */
static void sweep_omissions(const struct sweep *sweep)
{
    const GArray *commands = sweep->sound->commands;
    for (guint i = 0; i < commands->len && !interrupt_requested(); i++) {
        const struct sent_command *command = &g_array_index(commands, struct sent_command, i);
        struct replay replay = {.target = command->bytes, .mutation = DROP};
        if (command->before_picture || command->call.command->role == ROLE_SETTING) {
            try_fault(sweep, FAMILY_OMISSIONS, omission_name(&command->call, i), &replay);
        }
    }
}

static void clear_fault(void *element)
{
    struct swept_fault *fault = element;
    g_free(fault->name);
    g_free(fault->why);
}

GArray *sweep_run(const struct recording *recording, unsigned families)
{
    g_autoptr(GArray) commands = g_array_new(false, false, sizeof(struct sent_command));
    struct replay sound = {.commands = commands};
    replay_play(&sound, recording);
    struct sweep sweep = {recording, &sound, g_array_new(false, false, sizeof(struct swept_fault))};
    g_array_set_clear_func(sweep.faults, clear_fault);
    if (families & 1U << FAMILY_WIRING) {
        sweep_wiring(&sweep);
    }
    if (families & 1U << FAMILY_OMISSIONS) {
        sweep_omissions(&sweep);
    }
    replay_clear(&sound);
    return sweep.faults;
}

int sweep_count(const GArray *faults, enum family family, enum fate fate)
{
    int count = 0;
    for (guint i = 0; faults && i < faults->len; i++) {
        const struct swept_fault *fault = &g_array_index(faults, struct swept_fault, i);
        count += fault->family == family && fault->fate == fate;
    }
    return count;
}
