#include "host/jobs/trace/incidents.h"

#include "host/base/text.h"

static void add(GArray *incidents, enum incident_kind kind, json_object *place, const char *format,
                ...) PRINTF_LIKE(4);

static void add(GArray *incidents, enum incident_kind kind, json_object *place, const char *format,
                ...)
{
    va_list arguments;
    va_start(arguments, format);
    g_autofree char *text = g_strdup_vprintf(format, arguments);
    va_end(arguments);
    struct incident incident = {kind, printable_text(text), (uint32_t)json_integer(place, "stack")};
    g_array_append_val(incidents, incident);
}

static void add_stop(GArray *incidents, const struct traced_run *recording)
{
    json_object *halt = json_object_object_get(recording->report, "halt");
    const char *text = json_text(halt, "text");
    if (recording->stop == PICO_LEFT_THE_MODEL) {
        add(incidents, INCIDENT_DOUBT, halt, "the run ended early: the emulator does not model %s",
            text);
    } else if (recording->stop != PICO_RUNS) {
        add(incidents, recording->stop == PICO_REBOOTED ? INCIDENT_REMARK : INCIDENT_FAULT, halt,
            "%s", text);
    }
}

static void add_pins(GArray *incidents, const struct traced_run *recording, enum incident_kind kind)
{
    const struct wiring *wiring = &recording->board->wiring;
    signal_set undriven = users_board_undriven(recording->board);
    for (int signal = 0; signal < SIGNAL_COUNT; signal++) {
        const char *name = signal_name((enum signal)signal);
        int gpio = wiring->gpio_of[signal];
        enum gpio_function function = traced_run_function(recording, gpio);
        bool is_drawn = function != GPIO_UART && function != GPIO_PWM && function != GPIO_CLOCK;
        if (wiring->signals & SIGNAL_BIT(signal) && !is_drawn) {
            add(incidents, INCIDENT_UNSOUND, NULL,
                "%s (GPIO %d) is switched to %s, whose output the emulator does not model", name,
                gpio, gpio_function_name(function));
        } else if (undriven & SIGNAL_BIT(signal)) {
            add(incidents, kind, NULL, "%s (GPIO %d) is not driven: %s", name, gpio,
                function == GPIO_SIO ? "it is not made an output, as by gpio_set_dir"
                : gpio_function_name(function)
                    ? "its block puts nothing out on it"
                    : "the program does not set it up; leave --pins out to see which it uses");
        }
    }
}

static void add_notes(GArray *incidents, const struct traced_run *recording)
{
    for (size_t i = 0; i < traced_run_count(recording, "notes"); i++) {
        json_object *note = traced_run_item(recording, "notes", i);
        if (g_str_equal(json_text(note, "kind"), "unmodelled")) {
            add(incidents, INCIDENT_DOUBT, note,
                "the program uses %s, which the emulator does not model", json_text(note, "text"));
        } else {
            add(incidents, INCIDENT_REMARK, note, "%s", json_text(note, "text"));
        }
    }
}

/* With the bus at rest, such a block will never be ready. A pin or a flag may wait for the user. */
static bool is_block(const char *polled)
{
    return g_str_has_suffix(polled, "block") || g_str_equal(polled, "DMA");
}

static void add_core(GArray *incidents, const struct traced_run *recording, json_object *core,
                     bool has_picture)
{
    const char *polled = json_text(core, "polls");
    bool rests = recording->end_ps - recording->board->last_edge_ps >= REST_PS;
    g_autofree char *doing = json_integer(core, "sleeps") ? g_strdup("sleeps")
                             : !*polled || !rests         ? g_strdup("runs")
                             : g_str_equal(polled, "nothing")
                                 ? g_strdup("spins in an endless loop")
                                 : g_strconcat("spins, polling ", polled, NULL);
    const char *who = json_integer(core, "number") ? "core 1" : "the program";
    if (!has_picture) {
        add(incidents, INCIDENT_DOUBT, core,
            "no picture after %s: it hangs, or needs a longer --for; %s %s",
            duration_text(recording->end_ps).text, who, doing);
    } else if (rests && is_block(polled)) {
        add(incidents, INCIDENT_DOUBT, core, "a hang: %s %s", who, doing);
    } else {
        add(incidents, INCIDENT_REMARK, core, "at the end, %s %s", who, doing);
    }
}

static void clear_incident(void *incident)
{
    g_free(((struct incident *)incident)->text);
}

GArray *incidents_find(const struct traced_run *recording, bool has_picture)
{
    GArray *incidents = g_array_new(false, false, sizeof(struct incident));
    g_array_set_clear_func(incidents, clear_incident);
    add_stop(incidents, recording);
    bool ran_its_course = recording->stop == PICO_RUNS;
    add_notes(incidents, recording);
    for (size_t i = 0; ran_its_course && i < traced_run_count(recording, "cores"); i++) {
        add_core(incidents, recording, traced_run_item(recording, "cores", i), has_picture);
    }
    if (ran_its_course || recording->stop == PICO_REBOOTED) {
        add_pins(incidents, recording,
                 users_board_has_begun(recording->board) ? INCIDENT_UNSOUND : INCIDENT_DOUBT);
    }
    return incidents;
}

const char *incident_kind_name(enum incident_kind kind)
{
    static const char *const names[] = {"remark", "doubt", "unsound", "fault"};
    return names[kind];
}
