#include "tests/support/wave.h"

static struct wave *at_the_fastest_cycle(void)
{
    struct wave *wave = wave_new("pcog12864p", BUS_8080, NULL);
    wave->shape = (struct wave_shape){220, 180, 100, 100};
    return wave;
}

static void write_run(struct wave *wave, int page, int column, size_t count)
{
    uint8_t pixels[128];
    for (size_t i = 0; i < count; i++) {
        pixels[i] = (uint8_t)i;
    }
    wave_write(wave, false, BYTES(0xB0 | page, 0x10 | column >> 4, column & 0x0F));
    wave_write(wave, true, pixels, count);
}

Test(frames, writing_a_cell_again_begins_the_next_frame)
{
    struct wave *wave = at_the_fastest_cycle();
    for (int page = 0; page < 16; page++) {
        write_run(wave, page % 8, 0, page == 15 ? 127 : 128);
    }

    const struct frames *frames = &wave_judge(wave)->frames;

    cr_assert_eq(frames->count, 2);
    cr_assert(frames->items[0].full && frames->items[0].bytes == 1024);
    cr_assert(!frames->items[1].full && frames->items[1].bytes == 1023);
}

static size_t frames_with_pause(int64_t pause_ns, int next_page)
{
    struct wave *wave = at_the_fastest_cycle();
    write_run(wave, 0, 10, 5);
    int64_t last_byte_ns = wave->strobe_end_ns;
    wave_write(wave, false, BYTES(0xB0 | next_page, 0x10, 0x0A));
    wave_set(wave, LINE(CS), false, 0);
    wave->now_ns = last_byte_ns + pause_ns;
    wave_byte(wave, TRANSFER_WRITE, true, 0);
    return wave_judge(wave)->frames.count;
}

Test(frames, a_pause_ends_a_small_update_even_if_the_next_row_follows)
{
    cr_assert_eq(frames_with_pause(1000000, 4), 1);
    cr_assert_eq(frames_with_pause(1000010, 4), 2);
    cr_assert_eq(frames_with_pause(9000000, 1), 2);
}

Test(frames, efficiency_and_budget_go_by_the_pixel_bytes)
{
    struct wave *wave = at_the_fastest_cycle();
    wave->shape.gap_ns += 400;
    write_run(wave, 0, 0, 101);
    const int64_t duration_ps = (100 * 800 + 400) * PS_PER_NS;

    wave->setup.frame_budget_ps = duration_ps;
    const struct result *result = wave_judge(wave);
    cr_assert_eq(result->frames.items[0].duration_ps, duration_ps);
    cr_assert_float_eq(result->frames.items[0].efficiency, 101.0 / 201, 1e-9);
    assert_no_findings(result);

    wave->setup.frame_budget_ps--;
    assert_finding(wave_judge(wave), "frame-over-budget", SEVERITY_ERROR);
}
