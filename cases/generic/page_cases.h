/* What the cases of the page-addressed controllers share. */
#pragma once

#include "cases/harness/rig.h"

#define PAGE_SEGMENTS 132

static inline int case_setting(const char *name)
{
    return (int)module_setting(rig_module(), name);
}

/* The RAM column of a dot of the upright glass. */
static inline int page_column_of(int x)
{
    int first = case_setting("first_column");
    return x +
           (case_setting("upright_mirrored") ? PAGE_SEGMENTS - first - rig_module()->width : first);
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

static inline bool shows_all_lines(const struct module_spec *module)
{
    return module->height == 64;
}
