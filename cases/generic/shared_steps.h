/* What the cases of several controllers share. It is not in rig.h, lest users' names clash. */
#pragma once

#include "cases/harness/rig.h"

#define PAGE_SEGMENTS 132

static inline int case_setting(const char *name)
{
    return (int)module_setting(rig_module(), name);
}

/* The RAM column of a dot of the glass. Mirrored, column 0 is the chip's last segment. */
static inline int ram_column_of(int x, int segments, bool mirrored)
{
    int first = case_setting("first_column");
    return x + (mirrored ? segments - first - rig_module()->width : first);
}

static inline int page_column_of(int x)
{
    return ram_column_of(x, PAGE_SEGMENTS, case_setting("upright_mirrored"));
}

/* The three commands that address it. */
#define PAGE_ADDRESS(page, x) 0xB0 | (page), 0x10 | page_column_of(x) >> 4, page_column_of(x) & 0x0F

static inline const struct picture *start_with_noise(void)
{
    const struct picture *noise = pattern_noise(65);
    rig_start();
    rig_draw_frame(noise);
    return noise;
}

/* On the dark glass that the driver's start-up leaves. */
static inline struct picture *start_with_patch(struct area area)
{
    const struct picture *noise = pattern_noise(53);
    rig_start();
    rig_draw_area(noise, area);
    return pattern_patched(pattern_filled(DOT_DARK), noise, area);
}

static inline const struct picture *start_with_inner_patch(void)
{
    return start_with_patch(pattern_inner_area());
}

static inline const struct rig_capture *assert_shows(const struct picture *expected)
{
    rig_expect_picture(expected);
    const struct rig_capture *capture = rig_capture();
    assert_picture_matches(capture);
    return capture;
}

/* The step must turn the picture that `start` has `drawn` into the expected one. */
#define STEP_CASE(suite, name, start, step, expected, ...)     \
    Test(suite, name, BUS_CASE(__VA_ARGS__))                   \
    {                                                          \
        G_GNUC_UNUSED const struct picture *drawn = (start)(); \
        step;                                                  \
        assert_shows(expected);                                \
    }

static inline bool shows_all_lines(const struct module_spec *module)
{
    return module->height == 64;
}
