/* One run of a user's program on the emulator, and all that it left behind. */
#pragma once

#include "host/jobs/trace/users_board.h"

#define USUAL_TRACE_S 10
#define LONGEST_TRACE_S 600

struct traced_run_request {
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

typedef struct traced_run {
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
} traced_run_t;

struct traced_run *traced_run_make(const struct traced_run_request *request, GError **error);
void traced_run_free(struct traced_run *recording);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(traced_run_t, traced_run_free)

/* One of the report's arrays. */
size_t traced_run_count(const struct traced_run *recording, const char *key);
json_object *traced_run_item(const struct traced_run *recording, const char *key, size_t index);

enum gpio_function traced_run_function(const struct traced_run *recording, int gpio);
const char *gpio_function_name(enum gpio_function function); /* NULL for none */
