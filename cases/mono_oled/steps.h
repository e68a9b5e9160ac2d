/* Bytes for an SSD1306 or an SH1106 on any of its buses. */
#pragma once

#include "cases/generic/shared_steps.h"

#define COMMAND(...) oled_send(false, BYTES(__VA_ARGS__))
#define DATA(...) oled_send(true, BYTES(__VA_ARGS__))

/* The three commands that address a dot of the upright glass. */
#define OLED_ADDRESS(page, x) 0xB0 | (page), 0x10 | oled_column_of(x) >> 4, oled_column_of(x) & 0x0F

static inline uint8_t oled_i2c_address(void)
{
    return case_setting("sa0") == 1 ? 0x7A : 0x78;
}

static inline void oled_send(bool dc, const uint8_t *bytes, size_t count)
{
    g_autoptr(GByteArray) all = g_byte_array_new();
    bool on_i2c = rig_module()->bus == BUS_I2C;
    if (on_i2c) {
        g_byte_array_append(all, BYTES(oled_i2c_address(), dc ? 0x40 : 0x00));
    }
    g_byte_array_append(all, bytes, (guint)count);
    rig_write(dc && !on_i2c, all->data, all->len);
}

static inline bool is_ssd1306(const struct module_spec *module)
{
    return controller_goes_by(module->controller, "ssd1306");
}

static inline int oled_segments(void)
{
    return is_ssd1306(rig_module()) ? 128 : PAGE_SEGMENTS;
}

static inline int oled_column_of(int x)
{
    return ram_column_of(x, oled_segments(), case_setting("upright_mirrored"));
}

/* The SSD1306's driver leaves it in horizontal addressing. */
static inline void oled_use_pages(void)
{
    if (is_ssd1306(rig_module())) {
        COMMAND(0x20, 0x02);
    }
}

/* A dark glass with one dot lit in each of these places. */
static inline struct picture *oled_dots(const struct cell *places, size_t count)
{
    struct picture *picture = pattern_filled(DOT_DARK);
    for (size_t i = 0; i < count; i++) {
        picture_set(picture, places[i].column, places[i].row, DOT_LIT);
    }
    return picture;
}

#define DOTS(...)                                 \
    oled_dots((const struct cell[]){__VA_ARGS__}, \
              sizeof((const struct cell[]){__VA_ARGS__}) / sizeof(struct cell))
