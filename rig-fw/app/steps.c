#include "rig-fw/app/steps.h"

#include "rig-fw/app/module.h"
#include "rig-fw/app/unpack.h"
#include "rig-fw/board/marker.h"
#include "rig-fw/board/power.h"
#include "rig-fw/faults/tamper.h"
#include "rig-fw/faults/wave_player.h"

#include <panelrig/board.h>
#include <panelrig/bus.h>
#include <pico/stdlib.h>
#include <string.h>

/* A step returns 0, an error of the driver or the bus, or this, which neither of them uses. */
#define REFUSED INT32_MIN

#define BUSY_POLL_US 200

struct call {
    uint16_t argument;
    const void *payload;
    uint32_t size;
    struct output *output;
    const struct panelrig_driver *driver;
};

static int done_if(bool done)
{
    return done ? 0 : REFUSED;
}

static uint8_t *reserve(struct output *output, uint32_t size)
{
    if (size > output->capacity - output->size) {
        return NULL;
    }
    output->size += size;
    return output->bytes + output->size - size;
}

static int put(struct output *output, const void *bytes, uint32_t size)
{
    uint8_t *room = reserve(output, size);
    if (room) {
        memcpy(room, bytes, size);
    }
    return done_if(room);
}

static uint32_t number_in(const struct call *call)
{
    return *(const uint32_t *)call->payload;
}

static int choose_module(const struct call *call)
{
    return done_if(module_choose(call->payload));
}

static int add_setting(const struct call *call)
{
    return done_if(module_add_setting(call->payload));
}

static int set_timing(const struct call *call)
{
    struct link_timing achieved;
    return module_set_timing(call->payload, &achieved)
               ? put(call->output, &achieved, sizeof achieved)
               : REFUSED;
}

static int set_mark(const struct call *call)
{
    marker_set(call->argument);
    return 0;
}

static int switch_on(const struct call *call)
{
    (void)call;
    return done_if(module_power_on());
}

static int switch_off(const struct call *call)
{
    (void)call;
    module_power_off();
    return 0;
}

static int delay(const struct call *call)
{
    board_wait_us(number_in(call));
    return 0;
}

static int init(const struct call *call)
{
    module_set_initialised(true);
    return call->driver->init();
}

static int draw_frame(const struct call *call)
{
    return call->driver->draw_frame(call->payload);
}

static struct panelrig_area area_in(const struct link_area *area)
{
    return (struct panelrig_area){area->x, area->y, area->width, area->height};
}

static int draw_area(const struct call *call)
{
    const struct link_area *area = call->payload;
    if (area->pixel_bytes != call->size - sizeof *area) {
        return REFUSED;
    }
    return call->driver->draw_area(area_in(area), (const uint8_t *)(area + 1));
}

static int draw_packed(const struct call *call)
{
    const struct link_area *area = call->payload;
    const struct output *output = call->output;
    uint32_t used_words = (output->size + 3) / 4;
    uint32_t words = area->pixel_bytes / 4 + (area->pixel_bytes % 4 != 0);
    uint32_t *room = (uint32_t *)output->bytes + used_words;
    if (words > output->capacity / 4 - used_words || !(call->argument || call->driver->draw_area) ||
        !unpack_words((const uint32_t *)(area + 1), (call->size - sizeof *area) / 4, room, words)) {
        return REFUSED;
    }
    return call->argument ? call->driver->draw_frame((const uint8_t *)room)
                          : call->driver->draw_area(area_in(area), (const uint8_t *)room);
}

static int go_to_sleep(const struct call *call)
{
    return call->driver->sleep();
}

static int wake(const struct call *call)
{
    return call->driver->wake();
}

static int power_down(const struct call *call)
{
    module_set_initialised(false);
    return call->driver->power_down();
}

static int read_status(const struct call *call)
{
    uint16_t status = 0;
    int error = call->driver->read_status(&status);
    return error ? error : put(call->output, &status, sizeof status);
}

static int read_area(const struct call *call)
{
    const struct link_area *area = call->payload;
    uint8_t *pixels = reserve(call->output, area->pixel_bytes);
    return pixels ? call->driver->read_area(area_in(area), pixels) : REFUSED;
}

static int write_bytes(const struct call *call)
{
    return panelrig_write(call->argument, call->payload, call->size);
}

static int read_bytes(const struct call *call)
{
    uint8_t *bytes = reserve(call->output, number_in(call));
    return bytes ? panelrig_read(call->argument, bytes, number_in(call)) : REFUSED;
}

static int poll(const struct call *call)
{
    const struct link_poll *wanted = call->payload;
    absolute_time_t deadline = make_timeout_time_us(wanted->timeout_us);
    do {
        uint8_t byte = 0;
        int error = panelrig_read(call->argument, &byte, 1);
        if (error || (byte & wanted->mask) == wanted->mask) {
            return error;
        }
    } while (!time_reached(deadline));
    return PANELRIG_ERROR_TIMEOUT;
}

static int set_reset(const struct call *call)
{
    panelrig_set_reset(call->argument);
    return 0;
}

static int set_panel_supply(const struct call *call)
{
    panelrig_set_panel_supply(call->argument);
    return 0;
}

static int wait_not_busy(const struct call *call)
{
    absolute_time_t deadline = make_timeout_time_us(number_in(call));
    do {
        sleep_us(BUSY_POLL_US);
    } while (board_is_busy() && !time_reached(deadline));
    return board_is_busy() ? PANELRIG_ERROR_TIMEOUT : 0;
}

static int flip_pins(const struct call *call)
{
    const struct link_flip *flip = call->payload;
    return done_if(power_flip_pins(flip->pins, flip->time_us));
}

static int drop_output(const struct call *call)
{
    bool possible = number_in(call) <= call->output->size;
    call->output->size -= possible ? number_in(call) : 0;
    return done_if(possible);
}

static int hold_pins(const struct call *call)
{
    power_hold_pins(*(const struct link_hold *)call->payload);
    return 0;
}

/* The wave is laid out in the room that the output has not yet taken. */
static int play_wave(const struct call *call)
{
    const struct output *output = call->output;
    uint32_t used_words = (output->size + 3) / 4;
    struct wave_room room = {(uint32_t *)output->bytes + used_words,
                             output->capacity / 4 - used_words};
    size_t part_count = (call->size - sizeof(struct link_wave)) / sizeof(struct link_wave_part);
    return done_if(wave_play(call->payload, part_count, call->argument, room));
}

static int add_edit(const struct call *call)
{
    bool added = tamper_add_edit(call->payload);
    module_apply_tampering();
    return done_if(added);
}

static int set_neglect(const struct call *call)
{
    tamper_set_neglect(call->payload);
    module_apply_tampering();
    return 0;
}

static const struct {
    int (*run)(const struct call *call);
    uint32_t min_size;
    bool needs_power;
    uint32_t needs_operations;
} kinds[STEP_TYPE_COUNT] = {
    [STEP_MODULE] = {choose_module, sizeof(struct link_module), false, 0},
    [STEP_SETTING] = {add_setting, sizeof(struct link_setting), false, 0},
    [STEP_TIMING] = {set_timing, sizeof(struct link_timing), false, 0},
    [STEP_MARK] = {set_mark, 0, false, 0},
    [STEP_POWER_ON] = {switch_on, 0, false, 0},
    [STEP_POWER_OFF] = {switch_off, 0, false, 0},
    [STEP_DELAY] = {delay, sizeof(uint32_t), false, 0},
    [STEP_INIT] = {init, 0, true, 0},
    [STEP_DRAW_FRAME] = {draw_frame, 1, true, 0},
    [STEP_DRAW_AREA] = {draw_area, sizeof(struct link_area), true, CAN_DRAW_AREA},
    [STEP_DRAW_PACKED] = {draw_packed, sizeof(struct link_area), true, 0},
    [STEP_SLEEP] = {go_to_sleep, 0, true, CAN_SLEEP},
    [STEP_WAKE] = {wake, 0, true, CAN_SLEEP},
    [STEP_POWER_DOWN] = {power_down, 0, true, CAN_POWER_DOWN},
    [STEP_READ_STATUS] = {read_status, 0, true, CAN_READ_STATUS},
    [STEP_READ_AREA] = {read_area, sizeof(struct link_area), true, CAN_READ_AREA},
    [STEP_WRITE] = {write_bytes, 0, true, 0},
    [STEP_READ] = {read_bytes, sizeof(uint32_t), true, 0},
    [STEP_POLL] = {poll, sizeof(struct link_poll), true, 0},
    [STEP_RESET] = {set_reset, 0, true, 0},
    [STEP_PANEL_SUPPLY] = {set_panel_supply, 0, true, 0},
    [STEP_WAIT_NOT_BUSY] = {wait_not_busy, sizeof(uint32_t), true, 0},
    [STEP_FLIP_PINS] = {flip_pins, sizeof(struct link_flip), false, 0},
    [STEP_DROP_OUTPUT] = {drop_output, sizeof(uint32_t), false, 0},
    [STEP_HOLD_PINS] = {hold_pins, sizeof(struct link_hold), false, 0},
    [STEP_WAVE] = {play_wave, sizeof(struct link_wave), true, 0},
    [STEP_EDIT] = {add_edit, sizeof(struct link_edit), false, 0},
    [STEP_NEGLECT] = {set_neglect, sizeof(struct link_neglect), false, 0},
};

enum link_stop step_run(const struct link_step *step, struct output *output, int32_t *error)
{
    if (step->type >= STEP_TYPE_COUNT || !kinds[step->type].run ||
        step->size < kinds[step->type].min_size) {
        return STOP_BAD_STEP;
    }
    const struct panelrig_driver *driver = module_driver();
    if (kinds[step->type].needs_power &&
        (!driver || kinds[step->type].needs_operations & ~driver_operations(driver))) {
        return STOP_BAD_STEP;
    }
    struct call call = {step->argument, step + 1, step->size, output, driver};
    *error = kinds[step->type].run(&call);
    if (*error == REFUSED) {
        return STOP_BAD_STEP;
    }
    return *error ? STOP_DRIVER_ERROR : STOP_AT_END;
}
