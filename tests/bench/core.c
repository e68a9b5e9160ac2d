/* The emulator's quick core, against that of rp2040js. */
#include "host/base/files.h"
#include "tests/support/command.h"

Test(core, runs_any_code_as_rp2040js_does)
{
    g_autofree char *folder = shared_file_path("emulator");
    struct ran ran = run_program(WORDS("node", source_path("tests/bench/core.mjs"), folder));
    assert_status(ran, EXIT_PASS);
    assert_contains(ran.out, "the cores agree");
}
