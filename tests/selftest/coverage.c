/* Every rule and every limit has a fault in the catalogue, or a reason here why it cannot. */
#include <fnmatch.h>
#include <glob.h>

#include "host/bench/emulated/defects.h"
#include "host/jobs/faults/fault.h"
#include "tests/support/scratch.h"

#define SERIAL "g1206zdtrnfg|tm128160-sub"
#define DCS "st77*|ili9341-*"
#define OLED "ssd1306-*|sh1106-*"
#define NO_I2C "!(tm128160-sub|" OLED ")"
#define NO_RESET_LIMIT "tm128160-*"

static const struct {
    const char *id;
    const char *modules; /* alternatives of a glob */
    const char *reason;
} exceptions[] = {
    {"tDH[68]", "pcog12864p", "data that leaves before the edge is a short set-up of other data"},
    {"tHD;DAT", "tm128160-sub", "SDA that changes before SCL falls is a START or a STOP"},
    {"tHD", "ssd1306-*", "the same"},
    {"THD:DATA", "sh1106-*", "the same"},
    {"forbidden-opcode", OLED, "these say foreign-opcode and unknown-opcode instead"},
    {"@(foreign-addressing|dc-dc-while-on)", "ssd1306-*", "it is a rule of the SH1106"},
    {"@(addressing-mode|window-*|*scroll*|vcomh-level)", "sh1106-*", "it is a rule of the SSD1306"},
    {"unknown-first-byte", "*", "it needs a capture that starts mid-stream, as no case's does"},
    {"read-write-overlap", SERIAL "|ssd1306-128x32", "the bus has no reads"},
    {"bus-contention", SERIAL "|ssd1306-128x32", "the bus has no reads"},
    {"read-mismatch", SERIAL "|ssd1306-128x32", "the bus has no reads"},
    {"partial-byte", "htm240128a|tm128160-main", "the bus has whole bytes only"},
    {"no-reset", "htm240128a|g1206zdtrnfg|tm128160-*", "the profile does not demand a reset"},
    {"driven-unpowered", "pcog12864p|bl160128a|htm240128a|" OLED, "the sheet does not forbid it"},
    {"reset-too-short", NO_RESET_LIMIT, "no source gives a limit"},
    {"traffic-after-reset", "!(pcog12864p|sh1106-*)", "no source gives a limit"},
    {"timing-advice", "sh1106-*|g1206zdtrnfg|tm128160-main", "the profile has no advised limit"},
    {"both-readings", "!(pcog12864p)", "no table of the profile has two readings"},
    {"data-without-write", "pcog12864p|" SERIAL "|" OLED, "data needs no write command"},
    {"forbidden-opcode", "htm240128a|g1206zdtrnfg|tm128160-main", "no opcode is forbidden"},
    {"unknown-opcode", "tm128160-*", "these say unknown-register and forbidden-opcode instead"},
    {"missing-parameter", "tm128160-main", "an index needs no value; half a value is half-word"},
    {"parameter-range", "tm128160-main", "no source forbids a value"},
    {"ignored-bits", "g1206zdtrnfg|tm128160-*", "the model does not use this rule"},
    {"no-acknowledge", NO_I2C, "the module has no I2C"},
    {"not-addressed", NO_I2C, "the module has no I2C"},
    {"control-byte", NO_I2C, "the module has no I2C"},
    {"@(no-reset|driven-unpowered|timing-advice)", DCS, "the sheets do not ask for it"},
    {"@(forbidden-opcode|parameter-range|ignored-bits)", DCS, "the model has rules of its own"},
    {"@(tSHW|tSLW|tSDH)", "st7789v-*", "7 ns is less than a tick of the rig"},
    {"tSCYCW", "st7789v-*", "16 ns is the rig's shortest cycle, of two ticks"},
    {"continue-without-start", "st7735s-*", "the chip has no 3Ch"},
    {"missing-offset", "ili9341-*", "wrong-offset on the ST7735S is the same fault"},
    {"past-last-column", "!(" SERIAL "|sh1106-*)", "the model does not use this rule"},
};

static bool is_excepted(const char *id, const char *module)
{
    for (size_t i = 0; i < COUNT_OF(exceptions); i++) {
        if (fnmatch(exceptions[i].id, id, FNM_EXTMATCH) == 0 &&
            fnmatch(text_of("@(%s)", exceptions[i].modules), module, FNM_EXTMATCH) == 0) {
            return true;
        }
    }
    return false;
}

static void expect_covered(const struct profile *profile, const GPtrArray *faults, unsigned buses,
                           const char *id)
{
    bool planted = false;
    for (size_t i = 0; i < faults->len; i++) {
        const struct fault *fault = faults->pdata[i];
        planted |= buses & 1U << fault->bus && strcmp(fault->caught_by, id) == 0;
    }
    cr_expect(planted != is_excepted(id, profile->id), "%s on %s %s", id, profile->id,
              planted ? "has a fault, so its exception must go"
                      : "needs a fault in cases/*/faults");
}

/* Rules are defined beside the code that reports them, so the sources are their only list. */
static size_t expect_rules_covered(const struct profile *profile, const GPtrArray *faults,
                                   const char *sources)
{
    g_autoptr(GRegex) definition = g_regex_new("struct rule \\w+ = {\\s*\"([^\"]+)\"", 0, 0, NULL);
    glob_t paths;
    size_t count = 0;
    cr_assert_eq(glob(source_path(sources), GLOB_BRACE, NULL, &paths), 0, "no %s", sources);
    for (size_t i = 0; i < paths.gl_pathc; i++) {
        g_autoptr(GMatchInfo) match = NULL;
        g_regex_match(definition, file_text(paths.gl_pathv[i], NULL), 0, &match);
        for (; g_match_info_matches(match); g_match_info_next(match, NULL), count++) {
            expect_covered(profile, faults, ~0U, keep(g_match_info_fetch(match, 1), g_free));
        }
    }
    globfree(&paths);
    return count;
}

static void for_each_module(void (*check)(const struct profile *profile, const GPtrArray *faults))
{
    g_auto(GStrv) ids = profile_installed_ids();
    cr_assert_geq(g_strv_length(ids), 6);
    for (size_t i = 0; ids[i]; i++) {
        g_autoptr(GError) error = NULL;
        g_autoptr(profile_t) profile = profile_load(ids[i], NULL);
        g_autoptr(GPtrArray) faults = faults_load(profile, &error);
        cr_assert(faults, "%s", error ? error->message : "");
        check(profile, faults);
    }
}

static void check_rules(const struct profile *profile, const GPtrArray *faults)
{
    static const char *const decoders[BUS_COUNT] = {[BUS_SPI] = "spi",
                                                    [BUS_8080] = "parallel",
                                                    [BUS_6800] = "parallel",
                                                    [BUS_I2C] = "i2c",
                                                    [BUS_SPI3] = "spi"};
    const char *own =
        text_of("decoders/controllers/%s/*.c", controller_family(profile->common.controller));
    cr_expect_gt(expect_rules_covered(profile, faults, own), 0);
    cr_expect_gt(expect_rules_covered(profile, faults, "decoders/{core,model,analysis}/*.c"), 0);
    for (size_t i = 0; i < profile->bus_count; i++) {
        expect_rules_covered(profile, faults,
                             text_of("decoders/buses/%s*.c", decoders[profile->buses[i].bus]));
    }
}

Test(catalogue, every_rule_has_a_fault_on_every_controller)
{
    for_each_module(check_rules);
}

static void check_limits(const struct profile *profile, const GPtrArray *faults)
{
    for (const struct profile_bus *bus = profile->buses; bus < profile->buses + profile->bus_count;
         bus++) {
        for (size_t i = 0; i < bus->spec.limit_count; i++) {
            const struct limit *limit = &bus->spec.limits[i];
            bool bounded = limit->min_ps != NO_TIME || limit->max_ps != NO_TIME;
            bool of_supplies = limit->measure == MEASURE_VCC_TO_VDD_OFF;
            if (bounded && limit->measure != MEASURE_NONE &&
                !measure_kind(limit->measure)->set_by_module) {
                expect_covered(profile, faults, of_supplies ? ~0U : 1U << bus->bus, limit->symbol);
            }
        }
    }
}

Test(catalogue, every_limit_that_the_host_can_break_has_a_fault_on_every_bus)
{
    for_each_module(check_limits);
}

static void check_names(const struct profile *profile, const GPtrArray *faults)
{
    for (size_t i = 0; i < faults->len; i++) {
        const struct fault *fault = faults->pdata[i];
        const struct fault *before = i ? faults->pdata[i - 1] : NULL;
        cr_expect(!before || before->bus != fault->bus || strcmp(before->name, fault->name) != 0,
                  "%s has %s twice", profile->id, fault->name);
        cr_expect(!g_strv_contains(defect_names, fault->name), "%s is also a defect", fault->name);
    }
}

Test(catalogue, a_name_stands_for_one_fault)
{
    for_each_module(check_names);
}
