/*
 * All that a conformance case needs. A case lists steps, has them run and captured, and asserts on
 * what was decoded:
 *
 *     Test(frame, stripes, RIG_CASE("Stripes arrive dot for dot"))
 *     {
 *         const struct picture *stripes = pattern_checkerboard(8);
 *         rig_start();
 *         rig_draw_frame(stripes);
 *         rig_expect_picture(stripes);
 *         cr_assert(rig_capture()->result->picture_state == PICTURE_MATCHES);
 *     }
 *
 * Beside its own assertions, every case is held to all timing limits and rules. A suite that is
 * named after a controller, or a family of them, applies to those alone. What these functions
 * return is freed when the case ends.
 */
#pragma once

#include <criterion/criterion.h>

#include "cases/harness/patterns.h"
#include "decoders/analysis/result.h"
#include "decoders/core/rules.h"
#include "host/judge/transcript.h"
#include "rig-fw/link/protocol.h"

struct case_needs {
    const char *about;
    uint32_t operations;   /* of enum driver_operation; skipped for a driver without them */
    signal_set probes;     /* skipped on a bench that does not see them */
    bool reference_driver; /* it goes past the driver, and relies on the state that ours leaves */
    bool (*applies)(const struct module_spec *module); /* if not, the case is not even listed */
    int rank;     /* cases run in this order, and then by name */
    bool pattern; /* it leaves a picture for an inspector to look at */
};

/* The runner stops a case that hangs. Criterion's timeout would count the bench's time too. */
#define RIG_CASE(...) \
    .data = &(struct case_needs){__VA_ARGS__}, .init = rig_begin_case, .fini = rig_end_case

/* For a case that writes to the bus itself. */
#define BUS_CASE(...) RIG_CASE(__VA_ARGS__, .reference_driver = true)

void rig_begin_case(void);
void rig_end_case(void);

/* For `applies`. */
bool bus_can_read(const struct module_spec *module);

const struct module_spec *rig_module(void);
bool rig_runs_reference_driver(void);
struct area rig_glass(void);

/* Steps for the rig. */
void rig_power_on(void); /* the logic supply, with reset held low */
void rig_power_off(void);
void rig_delay_us(uint32_t time_us);
void rig_start(void); /* power on, and have the driver initialise */

/* Steps for the driver. Pictures have the size of the glass. */
void rig_init(void);
void rig_draw_frame(const struct picture *picture);
void rig_draw_area(const struct picture *picture, struct area area);

/* A frame, or on a large glass only a corner of it. Returns what was drawn, the rest transparent.
 */
const struct picture *rig_draw_sample(const struct picture *picture);

void rig_sleep(void);
void rig_wake(void);
void rig_power_down(void);

/* Steps past the driver. */
void rig_write(bool dc, const uint8_t *bytes, size_t count);
void rig_poll(bool dc, uint8_t until_set, uint32_t timeout_us);
void rig_set_reset(bool level);
void rig_set_panel_supply(bool on);
void rig_wait_not_busy(uint32_t timeout_us);

#define BYTES(...) (const uint8_t[]){__VA_ARGS__}, sizeof((const uint8_t[]){__VA_ARGS__})

/* Steps that read. Each returns where its bytes will be in the capture's `output`. */
size_t rig_read_status(void); /* two bytes, the low one first */
size_t rig_read_area(struct area area);
size_t rig_read(bool dc, uint32_t count);
size_t rig_set_timing(const struct link_timing *timing); /* gives the timing that was achieved */

/* What the capture is also judged against. Transparent dots are not compared. */
void rig_expect_picture(const struct picture *picture);
void rig_expect_frame_budget(void);

/* For a case that breaks a rule on purpose: --strict then lets this one warning pass. */
void rig_allow_warning(const char *rule_id);

struct rig_capture {
    const struct result *result;
    const struct transcript *transcript;
    const uint8_t *output; /* what the firmware read */
};

/*
 * Runs the steps; once in a case. It does not return after a bench error, an error of the driver,
 * or a capture that cannot be decoded: assertions would only mislead then.
 */
const struct rig_capture *rig_capture(void);

/* What came of the steps, with nothing decoded. The output ends where a driver's error stopped
 * them. */
struct rig_response {
    const char *capture_path;
    const char *driver_error; /* or NULL */
    const uint8_t *output;
    size_t output_size;
};

/* In place of rig_capture, for a case that expects trouble. It does not return after a bench error.
 */
const struct rig_response *rig_response(void);

/* What the runner decoded from the capture of that response. Waived failures are left out. */
const struct rig_capture *rig_decode(void);

/* The dots that rig_read_area got, in an otherwise transparent picture. */
const struct picture *rig_area_read(const struct rig_capture *capture, size_t place,
                                    struct area area);

/* The timing of the first limit on a measure, or NULL if the module has none. */
const struct timing *rig_timing(const struct rig_capture *capture, enum measure measure);

/* The last frame of the capture. With none, the case fails. */
struct frame rig_last_frame(const struct rig_capture *capture);

/* Unverified is no failure: the capture's own verdict is then inconclusive. */
void assert_picture_matches(const struct rig_capture *capture);
