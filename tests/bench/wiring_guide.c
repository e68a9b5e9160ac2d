/* The tables of docs/wiring.md, against the firmware's pin map. */
#include "host/bench/pin_map.h"
#include "host/judge/profile/profile.h"
#include "rig-fw/api/panelrig/board.h"
#include "tests/support/scratch.h"

static int pin_named(const char *name)
{
    enum signal signal = SIGNAL_MARK;
    if (g_str_has_prefix(name, "strap")) {
        return strcmp(name, "strap0") == 0 ? PANELRIG_PIN_STRAP0 : PANELRIG_PIN_STRAP1;
    }
    cr_assert(signal_from_name(name, &signal), "%s is no signal", name);
    return signal_pin(signal);
}

/* On the Pico's header, every fifth pin from the third is ground. */
static int header_pin(int gpio)
{
    return gpio + 1 + (gpio + 2) / 4;
}

static pin_set pins_in(const char *section)
{
    g_autoptr(GRegex) row =
        g_regex_new("\\| `(\\w+)` \\| (\\d+) \\| (\\d+) \\| (\\S+) \\|", 0, 0, NULL);
    g_autoptr(GMatchInfo) match = NULL;
    pin_set pins = 0;
    uint32_t channels = 0;
    for (g_regex_match(row, section, 0, &match); g_match_info_matches(match);
         g_match_info_next(match, NULL)) {
        g_auto(GStrv) cells = g_match_info_fetch_all(match);
        int pin = pin_named(cells[1]);
        uint32_t channel =
            g_ascii_isdigit(*cells[4]) ? 1U << g_ascii_strtoll(cells[4], NULL, 10) : 0;
        cr_expect_str_eq(cells[2], text_of("%d", pin), "%s", cells[0]);
        cr_expect_str_eq(cells[3], text_of("%d", header_pin(pin)), "%s", cells[0]);
        cr_expect(!(channels & channel), "%s", cells[0]);
        channels |= channel;
        pins |= 1U << pin;
    }
    return pins;
}

Test(wiring_guide, has_every_signal_of_every_module_on_its_pin)
{
    g_auto(GStrv) sections =
        g_strsplit(file_text(source_path("docs/wiring.md"), NULL), "\n## ", -1);
    g_auto(GStrv) ids = profile_installed_ids();
    for (size_t i = 0; ids[i]; i++) {
        g_autoptr(profile_t) profile = profile_load(ids[i], NULL);
        pin_set pins = 0;
        for (size_t k = 1; sections[k]; k++) {
            bool is_its = g_strstr_len(sections[k], (gssize)strcspn(sections[k], "\n"), ids[i]);
            pins |= is_its ? pins_in(sections[k]) : 0;
        }
        for (signal_set rest = module_signals(&profile->buses[0].spec); rest; rest &= rest - 1) {
            enum signal signal = (enum signal)__builtin_ctz(rest);
            cr_expect(pins & 1U << signal_pin(signal), "%s lacks %s", ids[i], signal_name(signal));
        }
    }
}
