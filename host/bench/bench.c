#include "host/bench/bench.h"

#include <string.h>

#include "host/base/process.h"
#include "host/bench/backend.h"
#include "host/bench/pin_map.h"
#include "host/bench/program.h"
#include "host/bench/timing_plan.h"
#include "host/judge/capture/capture.h"

/* So that the marker's edges lie well clear of the traffic, at any sample rate. */
#define MARKER_CLEARANCE_US 20
/* The firmware's watchdog ends a hung step this much after its timeout, at the latest. */
#define WATCHDOG_LAG_MS 2000
/* An analyzer that spoils every attempt at this many cases in a row is not tried again. */
#define SPOILT_CASES_TO_GIVE_UP 2

struct bench {
    const struct bench_backend *backend;
    void *self;
    struct bench_facts facts;
    struct link link;
    bool rate_given;
    bool connected;
    int spoilt_cases; /* in a row */
    GError *lost;     /* why the bench was given up */
};

void bench_disconnect(struct bench *bench)
{
    bench->backend->disconnect(bench->self);
    bench->connected = false;
}

static bool connect_to_pico(struct bench *bench, GError **error)
{
    bench->link = (struct link){0};
    bench->connected = bench->backend->connect(bench->self, &bench->link, error) &&
                       link_hello(&bench->link, &bench->facts.firmware, error);
    bench->facts.emulated |= firmware_is_emulated(&bench->facts.firmware);
    return bench->connected;
}

struct bench *bench_open(const struct bench_choice *choice, GError **error)
{
    g_autoptr(bench_t) bench = g_new0(struct bench, 1);
    bench->backend = choice->path ? &live_backend : &emulated_backend;
    bench->rate_given = choice->samplerate_hz;
    bench->self = bench->backend->create(choice, &bench->facts, error);
    return bench->self && connect_to_pico(bench, error) ? g_steal_pointer(&bench) : NULL;
}

void bench_close(struct bench *bench)
{
    if (bench && bench->self) {
        bench_disconnect(bench);
        bench->backend->destroy(bench->self);
        g_clear_error(&bench->lost);
    }
    g_free(bench);
}

const struct bench_facts *bench_facts(const struct bench *bench)
{
    return &bench->facts;
}

signal_set bench_probes(const struct bench *bench, const struct module_spec *module)
{
    return bench->backend->probes(bench->self, module);
}

static struct resolution resolution_of(const struct bench *bench, const struct take *take)
{
    return (struct resolution){sample_period_ps_at(take->rate_hz), bench->facts.resolution.skew_ps};
}

static GByteArray *whole_program(const struct bench *bench, const struct stimulus *stimulus,
                                 const struct take *take)
{
    const uint32_t clearance_us = MARKER_CLEARANCE_US;
    struct link_timing timing =
        timing_plan(take->module, resolution_of(bench, take), bench->facts.firmware.hello.tick_ps);
    GByteArray *program = g_byte_array_new();
    program_add_setup(program, stimulus->profile, stimulus->bus, stimulus->driver, &timing);
    program_add(program, STEP_MARK, true, NULL, 0);
    program_add(program, STEP_DELAY, 0, &clearance_us, sizeof clearance_us);
    g_autoptr(GByteArray) with_resets =
        stimulus->board_resets ? program_with_board_resets(stimulus->steps) : NULL;
    const GByteArray *steps = with_resets ? with_resets : stimulus->steps;
    if (stimulus->edit) {
        program_add_edited(stimulus->edit, steps, &timing, program);
    } else {
        g_byte_array_append(program, steps->data, steps->len);
    }
    program_add(program, STEP_DELAY, 0, &clearance_us, sizeof clearance_us);
    program_add(program, STEP_MARK, false, NULL, 0);
    return program;
}

static bool run_program(struct bench *bench, const struct stimulus *stimulus,
                        const GByteArray *program, struct link_outcome *outcome, GError **error)
{
    struct link_run order = {
        program->len, (uint32_t)profile_setting(stimulus->profile, STEP_TIMEOUT_SETTING)->value};
    int64_t timeout_ms = bench->link.reply_timeout_ms + WATCHDOG_LAG_MS;
    for (size_t offset = 0; program_next_step(stimulus->steps, &offset);) {
        timeout_ms += order.step_timeout_ms;
    }
    return link_run(&bench->link, order, timeout_ms, outcome, error) &&
           (outcome->stop != STOP_BAD_STEP ||
            bench_error(error, "the firmware refused to %s", step_description(outcome->step_type)));
}

static bool fetch_output(struct bench *bench, struct response *response, GError **error)
{
    response->output = g_byte_array_new();
    if (!link_fetch(&bench->link, response->outcome.output_size, response->output, error)) {
        return false;
    }
    if (response->output->len < sizeof response->achieved) {
        return bench_error(error, "the firmware did not report its bus timing");
    }
    memcpy(&response->achieved, response->output->data, sizeof response->achieved);
    g_byte_array_remove_range(response->output, 0, sizeof response->achieved);
    return true;
}

static bool has_own_pins(const struct bench *bench, const struct stimulus *stimulus)
{
    const struct link_driver *driver = firmware_driver(&bench->facts.firmware, stimulus->driver,
                                                       stimulus->bus->spec.controller->name);
    return driver && driver->operations & HAS_OWN_PINS;
}

/* A driver with its own pins keeps its own pace, whatever the analyzer. */
static double slowdown_of(const struct bench *bench, const struct take *take)
{
    return take->own_pins ? 1
                          : timing_plan_slowdown(take->module, resolution_of(bench, take),
                                                 bench->facts.firmware.hello.tick_ps);
}

static bool go_round(struct bench *bench, const struct stimulus *stimulus, struct take *take,
                     struct response *response, GError **error)
{
    g_autoptr(GByteArray) program = whole_program(bench, stimulus, take);
    if (program->len > LINK_WORKSPACE_SIZE) {
        return bench_error(error, "the case's steps take %u bytes, and the Pico has room for %d",
                           program->len, LINK_WORKSPACE_SIZE);
    }
    if (!link_load(&bench->link, program, error) ||
        !bench->backend->start_capture(bench->self, take, error) ||
        !run_program(bench, stimulus, program, &response->outcome, error)) {
        return false;
    }
    response->origins = take->origins;
    take->marked_us = response->outcome.marked_us;
    response->slowdown = slowdown_of(bench, take);
    response->capture = bench->backend->finish_capture(bench->self, take, error);
    if (take->read_against_dir) {
        notes_add(&response->notes, READ_AGAINST_DIR_TEXT);
    }
    return response->capture && (stimulus->stay_on || link_switch_off(&bench->link, error)) &&
           fetch_output(bench, response, error);
}

/* A Pico that does not come back would keep each of the remaining cases waiting in turn. */
static bool be_connected(struct bench *bench, GError **error)
{
    if (!bench->lost && !bench->connected && !connect_to_pico(bench, &bench->lost)) {
        bench_disconnect(bench);
    }
    return !bench->lost || bench_error(error, "%s", bench->lost->message);
}

/* Each slower rate is lower than the last, so this ends. */
static bool take_until_whole(struct bench *bench, const struct stimulus *stimulus,
                             struct response *response, GError **error)
{
    const struct program_edit *edit = stimulus->edit;
    uint64_t rate_hz = bench->facts.rate_hz;
    if (edit && edit->rate_hz > rate_hz && !bench->rate_given) {
        rate_hz = edit->rate_hz;
        notes_add(&response->notes, "sampled at %s, which the planted fault needs",
                  rate_text((double)rate_hz).text);
    }
    for (int retries = 0; be_connected(bench, error);) {
        struct take take = {&stimulus->bus->spec, rate_hz, .emulated = bench->facts.emulated,
                            .defects = edit ? edit->defect : NULL,
                            /* Planted faults drive the pins past the firmware's care. */
                            .level_shifted = stimulus->profile->level_shifted && !edit,
                            .own_pins = has_own_pins(bench, stimulus),
                            .follows_calls = stimulus->users_driver};
        g_autoptr(GError) cause = NULL;
        if (go_round(bench, stimulus, &take, response, &cause)) {
            bench->spoilt_cases = 0;
            return true;
        }
        if (take.slower_rate_hz) {
            rate_hz = take.slower_rate_hz;
            notes_add(&response->notes, "sampled at %s: %s", rate_text((double)rate_hz).text,
                      cause->message);
        } else if (retries++ < take.retries_allowed && !interrupt_requested()) {
            notes_add(&response->notes, "captured again: %s", cause->message);
        } else {
            if (take.retries_allowed && ++bench->spoilt_cases == SPOILT_CASES_TO_GIVE_UP) {
                bench->lost = g_error_copy(cause);
            }
            return bench_error(error, "%s", cause->message);
        }
        if (!link_switch_off(&bench->link, error)) {
            break;
        }
    }
    return false;
}

bool bench_run(struct bench *bench, const struct stimulus *stimulus, struct response *response,
               GError **error)
{
    if (!firmware_may_drive(&bench->facts.firmware, stimulus->profile, error)) {
        return false;
    }
    if (!take_until_whole(bench, stimulus, response, error)) {
        bench_disconnect(bench); /* the firmware takes that as the order to switch the module off */
        return false;
    }
    if (response->slowdown > 1) {
        notes_add(&response->notes, "the bus ran %.1f times slower, for the analyzer to follow it",
                  response->slowdown);
    }
    return true;
}

static bool disconnect_unless(bool succeeded, struct bench *bench)
{
    if (!succeeded) {
        bench_disconnect(bench);
    }
    return succeeded;
}

bool bench_keep_on(struct bench *bench, GError **error)
{
    struct firmware_facts facts;
    return (bench->connected || bench_error(error, "the module has been switched off")) &&
           disconnect_unless(link_hello(&bench->link, &facts, error), bench);
}

bool bench_switch_off(struct bench *bench, GError **error)
{
    return !bench->connected || disconnect_unless(link_switch_off(&bench->link, error), bench);
}

void response_clear(struct response *response)
{
    g_clear_pointer(&response->capture, g_bytes_unref);
    g_clear_pointer(&response->output, g_byte_array_unref);
    free(response->notes.items);
    *response = (struct response){0};
}

bool firmware_may_drive(const struct firmware_facts *facts, const struct profile *profile,
                        GError **error)
{
    return firmware_is_harmless(facts) || profile_check_harmless(profile, error);
}

bool firmware_image_facts(const char *path, struct firmware_facts *facts, GError **error)
{
    g_autoptr(bench_t) bench = bench_open(&(struct bench_choice){.firmware = path}, error);
    if (bench) {
        *facts = bench_facts(bench)->firmware;
    }
    return bench;
}
