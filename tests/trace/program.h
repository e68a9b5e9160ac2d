/* The program in tests/fixtures/program, with a scenario patched into it. */
#pragma once

#include "tests/support/command.h"

#define ON_LCD "--module", "pcog12864p", "--pins", "cs=17,sck=18,mosi=19,dc=20,res=21"
#define ON_OLED "--module", "tm128160-sub", "--pins", "SDA=GP4, scl=5", "--pins", "rst=21"

/* A copy in the test's folder, named app.elf or app.uf2. The scenario is a row of words. */
const char *program(const char *ending, const char *scenario);

/* The JSON of a trace of the ELF file, which must end with this status. */
#define traced(status, scenario, ...) \
    json_with_status(panelrig("trace", program("elf", scenario), "--json", __VA_ARGS__), status)
json_object *json_with_status(struct ran ran, enum exit_status status);

/* The picture that every scenario draws, as a PNG file. */
const char *drawn_picture(void);

const char *first_reason(json_object *document);
json_object *first_incident(json_object *document);

/* The frames under `key` begin at the line with the first mark, and go through those that follow.
 */
void assert_lines(json_object *item, const char *key, const char *const *marks);
#define assert_stack(item, ...) assert_lines(item, "stack", WORDS(__VA_ARGS__))
