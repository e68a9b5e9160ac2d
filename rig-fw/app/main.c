/* Serves the host over USB, and switches the module off when the host goes away. */
#include "rig-fw/app/deadline.h"
#include "rig-fw/app/module.h"
#include "rig-fw/app/requests.h"
#include "rig-fw/board/power.h"

#include <pico/bootrom.h>
#include <pico/stdlib.h>
#include <tusb.h>

#define SEND_TIMEOUT_MS 500
#define BOOTLOADER_BAUD 1200 /* the customary way to ask a board for its bootloader */

static absolute_time_t host_lost_at;
static bool bootloader_wanted;

void tud_cdc_line_coding_cb(uint8_t itf, const cdc_line_coding_t *p_line_coding)
{
    (void)itf;
    bootloader_wanted = p_line_coding->bit_rate == BOOTLOADER_BAUD;
}

/* A reply that the host does not collect is dropped; it can tell by the sequence number. */
static void send(const struct link_frame *frame)
{
    static uint8_t encoded[FRAME_MAX_ENCODED];
    size_t size = frame_encode(frame, encoded);
    absolute_time_t give_up_at = make_timeout_time_ms(SEND_TIMEOUT_MS);
    for (size_t sent = 0; sent < size && !time_reached(give_up_at);) {
        sent += tud_cdc_write(encoded + sent, size - sent);
        tud_cdc_write_flush();
        tud_task();
    }
}

static void serve_requests(void)
{
    static struct frame_reader reader;
    uint8_t bytes[64];
    uint32_t count = tud_cdc_read(bytes, sizeof bytes);
    for (uint32_t i = 0; i < count; i++) {
        struct link_frame request;
        if (frame_reader_push(&reader, bytes[i], &request)) {
            struct link_frame reply = request_answer(&request);
            deadline_set_ms(SHUT_DOWN_DEADLINE_MS);
            send(&reply);
            host_lost_at = make_timeout_time_ms(LINK_SILENCE_MS);
        }
    }
}

/* With interrupts masked, one that comes after the check still ends the wait. */
static void sleep_until_interrupt(void)
{
    uint32_t interrupts = save_and_disable_interrupts();
    if (!tud_task_event_ready() && !tud_cdc_available()) {
        __wfi();
    }
    restore_interrupts(interrupts);
}

int main(void)
{
    power_init();
    deadline_init();
    tusb_init();
    for (;;) {
        deadline_set_ms(SHUT_DOWN_DEADLINE_MS);
        tud_task();
        serve_requests();
        bool host_gone = !tud_cdc_connected() || time_reached(host_lost_at);
        if (power_is_on() && (host_gone || bootloader_wanted)) {
            module_shut_down();
        }
        if (bootloader_wanted) {
            reset_usb_boot(0, 0);
        }
        sleep_until_interrupt();
    }
}
