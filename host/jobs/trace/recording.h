/* One run of a user's program on the emulator, and all that it left behind. */
#pragma once

#include "host/jobs/trace/users_board.h"

#define USUAL_TRACE_S 10
#define LONGEST_TRACE_S 600

struct recording_request {
    const char *image_path;
    struct wiring wiring;
    int64_t duration_ps; /* 0: until the picture has settled */
    bool slow;           /* see pico_watch */
    void (*show_progress)(int64_t now_ps, int64_t limit_ps, bool slow); /* optional */
};

/* The GPIOs' function selects. */
enum gpio_function {
    GPIO_SPI = 1,
    GPIO_UART,
    GPIO_I2C,
    GPIO_PWM,
    GPIO_SIO,
    GPIO_PIO0,
    GPIO_PIO1,
    GPIO_CLOCK,
    GPIO_USB
};

typedef struct recording {
    char *folder; /* temporary */
    char *capture_path;
    struct users_board *board;
    struct origins *origins;
    json_object *report; /* the last: see pico_report */
    enum pico_stop stop;
    int64_t end_ps;
    const char *ending; /* why it was ended then, as a clause */
    bool shown;         /* a picture has been on the glass */
    GString *output;    /* the end of what the program printed */
} recording_t;

struct recording *recording_make(const struct recording_request *request, GError **error);
void recording_free(struct recording *recording);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(recording_t, recording_free)

/* One of the report's arrays. */
size_t recording_count(const struct recording *recording, const char *key);
json_object *recording_item(const struct recording *recording, const char *key, size_t index);

enum gpio_function recording_function(const struct recording *recording, int gpio);
const char *gpio_function_name(enum gpio_function function); /* NULL for none */
