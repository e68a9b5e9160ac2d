#include "host/bench/bench.h"

#include <string.h>

#include "host/bench/backend.h"
#include "host/bench/program.h"
#include "host/bench/timing_plan.h"

/* So that the marker's edges lie well clear of the traffic, at any sample rate. */
#define MARKER_CLEARANCE_US 20
/* The firmware's watchdog ends a hung step this much after its timeout, at the latest. */
#define WATCHDOG_LAG_MS 2000

struct bench {
    const struct bench_backend *backend;
    void *self;
    struct bench_facts facts;
    struct link link;
    bool connected;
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
    return bench->connected;
}

struct bench *bench_open(const struct bench_choice *choice, GError **error)
{
    g_autoptr(bench_t) bench = g_new0(struct bench, 1);
    bench->backend = &emulated_backend;
    bench->self = bench->backend->create(choice, &bench->facts, error);
    return bench->self && connect_to_pico(bench, error) ? g_steal_pointer(&bench) : NULL;
}

void bench_close(struct bench *bench)
{
    if (bench && bench->self) {
        bench_disconnect(bench);
        bench->backend->destroy(bench->self);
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

static GByteArray *whole_program(const struct bench *bench, const struct stimulus *stimulus)
{
    const uint32_t clearance_us = MARKER_CLEARANCE_US;
    struct link_timing timing = timing_plan(&stimulus->bus->spec, bench->facts.resolution,
                                            bench->facts.firmware.hello.tick_ps);
    GByteArray *program = g_byte_array_new();
    program_add_setup(program, stimulus->profile, stimulus->bus, stimulus->driver, &timing);
    program_add(program, STEP_MARK, true, NULL, 0);
    program_add(program, STEP_DELAY, 0, &clearance_us, sizeof clearance_us);
    g_byte_array_append(program, stimulus->steps->data, stimulus->steps->len);
    program_add(program, STEP_DELAY, 0, &clearance_us, sizeof clearance_us);
    program_add(program, STEP_MARK, false, NULL, 0);
    return program;
}

static bool run_program(struct bench *bench, const struct stimulus *stimulus,
                        const GByteArray *program, struct link_outcome *outcome, GError **error)
{
    struct link_run order = {
        program->len, (uint32_t)profile_setting(stimulus->profile, STEP_TIMEOUT_SETTING)->value};
    int64_t timeout_ms = WATCHDOG_LAG_MS;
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

static bool go_round(struct bench *bench, const struct stimulus *stimulus,
                     const GByteArray *program, struct response *response, GError **error)
{
    if (!link_load(&bench->link, program, error) ||
        !bench->backend->start_capture(bench->self, stimulus, error) ||
        !run_program(bench, stimulus, program, &response->outcome, error)) {
        return false;
    }
    response->capture = bench->backend->finish_capture(bench->self, error);
    return response->capture && link_switch_off(&bench->link, error) &&
           fetch_output(bench, response, error);
}

bool bench_run(struct bench *bench, const struct stimulus *stimulus, struct response *response,
               GError **error)
{
    g_autoptr(GByteArray) program = whole_program(bench, stimulus);
    if (program->len > LINK_WORKSPACE_SIZE) {
        return bench_error(error, "the case's steps take %u bytes, and the Pico has room for %d",
                           program->len, LINK_WORKSPACE_SIZE);
    }
    if ((bench->connected || connect_to_pico(bench, error)) &&
        go_round(bench, stimulus, program, response, error)) {
        return true;
    }
    bench_disconnect(bench); /* the firmware takes that as the order to switch the module off */
    return false;
}

void response_clear(struct response *response)
{
    g_clear_pointer(&response->capture, g_bytes_unref);
    g_clear_pointer(&response->output, g_byte_array_unref);
    free(response->notes.items);
    *response = (struct response){0};
}
