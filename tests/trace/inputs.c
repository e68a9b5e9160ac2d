/* What `trace` refuses, and how it reads the rest. */
#include <elf.h>

#include "host/bench/emulated/image/image.h"
#include "host/jobs/trace/overtaking.h"
#include "host/jobs/trace/wiring.h"
#include "tests/trace/program.h"

#define UF2_FAMILY_AT 28
#define UF2_BLOCK_BYTES 512

static GByteArray *bytes_of(const char *ending)
{
    gsize size = 0;
    const char *text = file_text(program(ending, ""), &size);
    return keep(g_byte_array_append(g_byte_array_new(), (const uint8_t *)text, size),
                (GDestroyNotify)g_byte_array_unref);
}

static void put_word(GByteArray *bytes, size_t offset, uint32_t word)
{
    memcpy(bytes->data + offset, &word, sizeof word);
}

static const char *refusal(const GByteArray *bytes, size_t size)
{
    g_autoptr(GError) error = NULL;
    cr_assert_null(image_load(scratch_file("odd", bytes->data, (gssize)size), &error));
    cr_assert_eq(exit_status_of_error(error), EXIT_BAD_INPUT);
    assert_contains(error->message, "odd: ");
    return text_of("%s", error->message);
}

Test(image, another_chips_uf2_is_refused_by_name)
{
    GByteArray *uf2 = bytes_of("uf2");
    assert_contains(refusal(uf2, uf2->len - 1), "cut short");
    assert_contains(refusal(uf2, uf2->len - UF2_BLOCK_BYTES), "cut short");
    assert_contains(refusal(uf2, 0), "neither an ELF nor a UF2");
    for (size_t at = UF2_FAMILY_AT; at < uf2->len; at += UF2_BLOCK_BYTES) {
        put_word(uf2, at, 0xE48BFF59);
    }
    assert_contains(refusal(uf2, uf2->len), "built for the RP2350");
    put_word(uf2, UF2_FAMILY_AT, 0x68ED2B88);
    assert_contains(refusal(uf2, UF2_BLOCK_BYTES), "family 0x68ed2b88");
}

Test(image, another_chips_elf_is_refused_by_name)
{
    GByteArray *elf = bytes_of("elf");
    Elf32_Ehdr *header = (Elf32_Ehdr *)elf->data;
    Elf32_Phdr *segment = (Elf32_Phdr *)(elf->data + header->e_phoff);
    while (segment->p_type != PT_LOAD) {
        segment++;
    }
    assert_contains(refusal(elf, segment->p_offset + 1), "cut short");
    put_word(elf, segment->p_offset, 0);
    assert_contains(refusal(elf, elf->len), "no second-stage bootloader");
    put_word(elf, segment->p_offset + 0x138, 0xFFFFDED3);
    put_word(elf, segment->p_offset + 0x13C, 0x10210142);
    assert_contains(refusal(elf, elf->len), "built for the RP2350");
    segment->p_paddr = 0x08000000;
    assert_contains(refusal(elf, elf->len), "STM32");
    header->e_type = ET_REL;
    assert_contains(refusal(elf, elf->len), "object file");
    header->e_machine = EM_RISCV;
    assert_contains(refusal(elf, elf->len), "RISC-V");
}

Test(trace, refuses_bad_input_before_it_runs)
{
    const char *elf = program("elf", "");
    assert_refused(panelrig("trace", panelrig_path(), ON_LCD), "build it for the RP2040");
    assert_refused(panelrig("trace", elf, ON_LCD, "--for", "601"), "give seconds");
    assert_refused(panelrig("trace", elf, "--pins", "cs=1"), "--module is missing");
    assert_refused(panelrig("trace", elf, "--bus", "uart", "--for", "0.01"), "spi3");
}

static const char *wired(const char *pins, struct wiring *wiring)
{
    const struct profile *profile =
        keep(profile_load("pcog12864p", NULL), (GDestroyNotify)profile_free);
    g_autoptr(GError) error = NULL;
    wiring_parse((char *[]){(char *)pins, NULL}, profile, NULL, wiring, &error);
    return text_of("%s", error ? error->message : bus_name(wiring->module->bus));
}

Test(wiring, chooses_the_bus_or_says_what_is_wrong)
{
    static const char *const rows[][2] = {{"data=0,e=8,rw=9,dc=10", "6800"},
                                          {"clk=2,sda=3,a0=29,cs=none,", "spi"},
                                          {"sck=2,mosi=3,dc=30", "dc is past GPIO 29"},
                                          {"sck=2,mosi=3", "spi bus also needs dc"},
                                          {"data=0,wr=8", "8080 bus also needs dc"},
                                          {"sck=2,mosi=2,dc=4", "GPIO 2 is given to two"},
                                          {"sck=2,sck=3", "sck is given twice"},
                                          {"sck=2,busy=3", "has no 'busy' on spi"},
                                          {"sck=-2", "write SIGNAL=GPIO"},
                                          {"data=22,wr=8,dc=9", "8080"}};
    struct wiring wiring;
    for (size_t i = 0; i < COUNT_OF(rows); i++) {
        assert_contains(wired(rows[i][0], &wiring), rows[i][1]);
    }
    cr_assert_eq(wiring.gpio_of[SIGNAL_D7], 29);
}

/* One byte from the SPI block, with the CPU flipping a line before one of its clocks, or after. */
static uint64_t clocks_late(signal_set line, int before_clock)
{
    struct wiring wiring;
    wired("sck=2,mosi=3,dc=4", &wiring);
    struct overtaking watch = {wiring.module, .levels = LINE(RES)};
    int64_t at_ps = PS_PER_US;
    for (int edge = 0; edge <= 16; edge++) {
        if (edge == 2 * before_clock) {
            overtaking_follow(&watch, (struct edge){at_ps += PS_PER_US, watch.levels ^ line},
                              (struct cause){0, 1, AGENT_CPU});
        }
        if (edge < 16) {
            overtaking_follow(&watch, (struct edge){at_ps += PS_PER_US, watch.levels ^ LINE(SCK)},
                              (struct cause){PS_PER_US, 2, AGENT_SPI});
        }
    }
    uint64_t late = watch.findings.count
                        ? overtaking_behind(&watch, watch.findings.items)->most_clocks_late
                        : 0;
    findings_clear(&watch.findings);
    return late;
}

Test(overtaking, counts_until_the_last_clock_and_no_longer)
{
    for (int clock = 0; clock <= 8; clock++) {
        cr_assert_eq(clocks_late(LINE(DC), clock), (uint64_t)(8 - clock));
        cr_assert_eq(clocks_late(LINE(CS), clock), (uint64_t)(8 - clock));
    }
}
