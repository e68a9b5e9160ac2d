/* Traffic for the SSD1603, with bytes in hex. */
#pragma once

#include "tests/controllers/page_checks.h"

#define MS INT64_C(1000000) /* in ns */
#define ROOM_DURATIONS "0C 0A 15 0A 0C"
#define ROOM_UPDATE_MS 1294

static inline void send(struct wave *wave, bool dc, const char *hex)
{
    const GByteArray *bytes = bytes_of_hex(hex);
    for (size_t i = 0; i < bytes->len; i++) {
        wave_write(wave, dc, &bytes->data[i], 1);
    }
}

static inline void commands(struct wave *wave, const char *hex)
{
    send(wave, false, hex);
}

static inline void set_durations(struct wave *wave, const char *codes)
{
    commands(wave, text_of("80 00 %s 40 40", codes));
}

static inline struct wave *lcd_after_reset(const char *setting)
{
    struct wave *wave = wave_new("g1206zdtrnfg", BUS_SPI, setting);
    wave_reset(wave);
    return wave;
}

static inline void start_pump(struct wave *wave)
{
    commands(wave, "32 32 A3 18 F6 40 E9 84 2F");
    wave->now_ns += 300 * MS;
}

/* Ready for an update at room temperature, with one lit dot in RAM, at the top left. */
static inline struct wave *ready_lcd(const char *setting)
{
    struct wave *wave = lcd_after_reset(setting);
    send(wave, true, "01");
    set_durations(wave, ROOM_DURATIONS);
    start_pump(wave);
    return wave;
}

static inline void begin_update(struct wave *wave)
{
    commands(wave, "31");
    wave_set(wave, LINE(BUSY), true, 0);
}

static inline void update_for(struct wave *wave, int64_t busy_ns)
{
    begin_update(wave);
    wave->now_ns += busy_ns;
    wave_set(wave, LINE(BUSY), false, 1000);
}

static inline void update(struct wave *wave)
{
    update_for(wave, ROOM_UPDATE_MS * MS);
}
