/* The emulated Pico as a bench has it: on the rig's wires, and behind a serial port. */
#include "host/bench/emulated/pico.h"

#include "host/base/text.h"

#define LONGEST_WAIT_MS 50

static void drive(void *wires, int64_t at_ps, pin_set levels, pin_set driven)
{
    wires_drive(wires, at_ps, levels, driven);
}

static pin_set sample(void *wires, int64_t at_ps, int64_t *valid_until_ps)
{
    return wires_sample(wires, at_ps, valid_until_ps);
}

static void advance(void *wires, int64_t to_ps)
{
    wires_advance(wires, to_ps);
}

struct pico *pico_start(const char *image_path, struct wires *wires, GError **error)
{
    return pico_start_on(image_path, (struct pico_board){drive, sample, advance, wires}, error);
}

static bool take_sound_turn(struct pico *pico, int64_t duration_ps, GError **error)
{
    static const char *const openings[] = {[PICO_RESET_BY_WATCHDOG] = "the driver hung, and",
                                           [PICO_CRASHED] = "the firmware crashed:",
                                           [PICO_REBOOTED] = "the firmware stopped:",
                                           [PICO_LEFT_THE_MODEL] = "the emulator does not model"};
    enum pico_stop stop = PICO_RUNS;
    if (!pico_take_turn(pico, duration_ps, &stop, error)) {
        return false;
    }
    if (stop == PICO_RUNS) {
        return true;
    }
    json_object *halt = json_object_object_get(pico_report(pico), "halt");
    g_autofree char *text = printable_text(json_text(halt, "text"));
    g_autofree char *located =
        origins_locate(pico_origins(pico), text, (uint32_t)json_integer(halt, "stack"));
    return bench_error(error, "%s %s", openings[stop], located);
}

bool pico_run_until(struct pico *pico, int64_t until_ps, GError **error)
{
    while (pico_now_ps(pico) < until_ps) {
        if (!take_sound_turn(pico, until_ps - pico_now_ps(pico), error)) {
            return false;
        }
    }
    return true;
}

static bool send_bytes(void *pico, const uint8_t *bytes, size_t size, GError **error)
{
    return pico_send(pico, bytes, size, error);
}

static bool receive_bytes(void *pico, GByteArray *bytes, int64_t timeout_ms, GError **error)
{
    size_t before = bytes->len;
    pico_take_received(pico, bytes);
    if (bytes->len == before &&
        !take_sound_turn(pico, MIN(timeout_ms, LONGEST_WAIT_MS) * PS_PER_MS, error)) {
        return false;
    }
    pico_take_received(pico, bytes);
    return true;
}

static int64_t now_ms(void *pico)
{
    return pico_now_ps(pico) / PS_PER_MS;
}

struct port pico_port(struct pico *pico)
{
    return (struct port){send_bytes, receive_bytes, now_ms, pico};
}
