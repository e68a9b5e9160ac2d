#include "cases/harness/steps.h"

#include "cases/harness/context.h"
#include "cases/harness/pixels.h"
#include "cases/harness/rig.h"
#include "host/bench/program.h"

struct case_steps case_steps;

static void add(enum step_type type, int argument)
{
    program_add(case_steps.program, type, argument, NULL, 0);
}

static void add_with_number(enum step_type type, int argument, uint32_t number)
{
    program_add(case_steps.program, type, argument, &number, sizeof number);
}

static size_t reserve_output(size_t size)
{
    case_steps.output_size += size;
    return case_steps.output_size - size;
}

static enum pixel_format pixel_format(void)
{
    return rig_module()->controller->pixel_format;
}

static struct link_area link_area_of(struct area area)
{
    return (struct link_area){(uint16_t)area.x, (uint16_t)area.y, (uint16_t)area.width,
                              (uint16_t)area.height, (uint32_t)pixels_size(pixel_format(), area)};
}

void rig_power_on(void)
{
    add(STEP_POWER_ON, 0);
}

void rig_power_off(void)
{
    add(STEP_POWER_OFF, 0);
}

void rig_delay_us(uint32_t time_us)
{
    add_with_number(STEP_DELAY, 0, time_us);
}

void rig_init(void)
{
    add(STEP_INIT, 0);
}

void rig_start(void)
{
    rig_power_on();
    rig_init();
}

void rig_draw_frame(const struct picture *picture)
{
    g_autoptr(GByteArray) pixels = pixels_pack(pixel_format(), picture, rig_glass());
    program_add(case_steps.program, STEP_DRAW_FRAME, 0, pixels->data, pixels->len);
}

void rig_draw_area(const struct picture *picture, struct area area)
{
    struct link_area header = link_area_of(area);
    g_autoptr(GByteArray) payload = pixels_pack(pixel_format(), picture, area);
    g_byte_array_prepend(payload, (const uint8_t *)&header, sizeof header);
    program_add(case_steps.program, STEP_DRAW_AREA, 0, payload->data, payload->len);
}

const struct picture *rig_draw_sample(const struct picture *picture)
{
    if (!module_has_large_glass(rig_module()) || !(case_context.operations & CAN_DRAW_AREA)) {
        rig_draw_frame(picture);
        return picture;
    }
    /* With a margin round the inner area. */
    struct area inner = pattern_inner_area();
    struct area corner = {0, 0, MIN(2 * inner.x + inner.width, picture->width),
                          MIN(2 * inner.y + inner.height, picture->height)};
    rig_draw_area(picture, corner);
    return pattern_patched(pattern_filled(DOT_UNWRITTEN), picture, corner);
}

void rig_sleep(void)
{
    add(STEP_SLEEP, 0);
}

void rig_wake(void)
{
    add(STEP_WAKE, 0);
}

void rig_power_down(void)
{
    add(STEP_POWER_DOWN, 0);
}

void rig_write(bool dc, const uint8_t *bytes, size_t count)
{
    program_add(case_steps.program, STEP_WRITE, dc, bytes, count);
}

void rig_poll(bool dc, uint8_t until_set, uint32_t timeout_us)
{
    struct link_poll poll = {until_set, timeout_us};
    program_add(case_steps.program, STEP_POLL, dc, &poll, sizeof poll);
}

void rig_set_reset(bool level)
{
    add(STEP_RESET, level);
}

void rig_set_panel_supply(bool on)
{
    add(STEP_PANEL_SUPPLY, on);
}

void rig_wait_not_busy(uint32_t timeout_us)
{
    add_with_number(STEP_WAIT_NOT_BUSY, 0, timeout_us);
}

size_t rig_read_status(void)
{
    add(STEP_READ_STATUS, 0);
    return reserve_output(sizeof(uint16_t));
}

size_t rig_read_area(struct area area)
{
    struct link_area header = link_area_of(area);
    program_add(case_steps.program, STEP_READ_AREA, 0, &header, sizeof header);
    return reserve_output(header.pixel_bytes);
}

size_t rig_set_timing(const struct link_timing *timing)
{
    program_add(case_steps.program, STEP_TIMING, 0, timing, sizeof *timing);
    return reserve_output(sizeof *timing);
}

size_t rig_read(bool dc, uint32_t count)
{
    add_with_number(STEP_READ, dc, count);
    return reserve_output(count);
}
