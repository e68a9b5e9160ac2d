/* `trace` on programs that crash, hang, or use more of the chip than its pins. */
#include "tests/trace/program.h"

struct incident_row {
    const char *scenario;
    const char *text;
    const char *mark; /* or NULL */
};

static void expect_incidents(enum exit_status status, const struct incident_row *rows, size_t count)
{
    for (const struct incident_row *row = rows; row < rows + count; row++) {
        json_object *document = traced(status, row->scenario, ON_LCD, "--for", "1.5");

        assert_contains(first_reason(document), row->text);
        if (row->mark) {
            assert_stack(first_incident(document), row->mark, "misbehave");
        }
    }
}

Test(trace, a_crash_fails_with_its_line)
{
    static const struct incident_row rows[] = {
        {"unaligned", "hard fault: unaligned 32-bit store to 0x2000", "unaligned"},
        {"unmapped", "hard fault: store to unmapped memory at 0x30000000", "unmapped"},
        {"null-call", "hard fault: call through a null pointer", "null-call"},
        {"panic", "panic: the glass has -7 pages, not 0x07", "panic"},
        {"assert", "assertion failed: !wants(\"assert\") || count < 0", "assert"},
        {"abort", "abort()", "abort"},
        {"watchdog", "watchdog", "hang-on-pin"}};
    expect_incidents(EXIT_FAIL, rows, COUNT_OF(rows));
}

Test(trace, a_hang_or_hardware_that_is_not_modelled_is_no_pass)
{
    static const struct incident_row rows[] = {
        {"hang-on-pin", "spins, polling a pin", "hang-on-pin"},
        {"hang-on-spi", "spins, polling the SPI block", "hang-on-spi"},
        {"unmodelled", "register 0xc of XIP_CTRL", "unmodelled"},
        {"pwm", "dc (GPIO 20) is switched to PWM"},
        {"undriven", "dc (GPIO 20) is not driven: it is not made an output"}};
    expect_incidents(EXIT_INCONCLUSIVE, rows, COUNT_OF(rows));
}

Test(trace, has_the_boot_rom_and_gpio_interrupts)
{
    json_object *document = traced(EXIT_PASS, "chip", ON_LCD);

    cr_assert_str_eq(json_text(json_object_object_get(document, "program"), "output"),
                     "float -6.500 1.581 -0.801 -2 2500000000 -21474836480 -5\r\n"
                     "double 0.479426 0.877583 2.677945 -0.693147 -5000000.0 0.167\r\n"
                     "bits 8 8 5 00800f00\r\n"
                     "edges 3 2, button 0 1\r\n"
                     "20 ticks in 20 ms\r\n"
                     "flash 34 ff\r\n"
                     "adc 0, clock 125000\r\n"
                     "waited 123456\r\n");
    assert_contains(json_text(first_incident(document), "message"), "ADC");
}
