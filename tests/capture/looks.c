/* The glass of a check, on a terminal and on its page. */
#include "host/base/png_file.h"
#include "tests/support/command.h"
#include "tests/verdicts/script.h"

/* Three frames, with an unknown command between the second and the third. */
static const char *three_frames(const char *controller, const char *name)
{
    struct script *script = play(script_after(NULL, controller), "start on");
    for (int seed = 1; seed <= 3; seed++) {
        script_draw(script, (struct cells){0, 0, SCRIPT_COLUMNS, 8}, seed);
        play(script, seed == 2 ? "+30 FF +30" : "+60");
    }
    script->wave->setup.resolution.sample_period_ps = 50 * PS_PER_NS;
    return wave_save(script->wave, name);
}

static const char *on_terminal(const char *settings, const char *module, const char *path)
{
    const char *line = text_of("export TERM=xterm LC_ALL=C.UTF-8 COLORTERM=; unset NO_COLOR; %s; "
                               "'%s' check '%s' --module %s",
                               settings, panelrig_path(), path, module);
    return run_program(WORDS("script", "-qec", line, "/dev/null")).out;
}

Test(looks, a_terminal_gets_the_glass_as_large_as_fits_and_a_pipe_does_not)
{
    const char *mono = three_frames("st7565p", "mono");
    const char *colour = three_frames("ssd1353", "colour");

    /* The first cells of the last frame are 04h, 29h and 4Eh, with their lowest bits at the top. */
    assert_contains(on_terminal("stty cols 130", "pcog12864p", mono), "┐\r\n│ ▀▄");
    assert_contains(on_terminal("stty cols 129", "pcog12864p", mono), "┐\r\n│⢌");
    assert_contains(on_terminal("stty cols 130; LC_ALL=C", "pcog12864p", mono), "+\r\n| \"o");
    assert_contains(on_terminal("stty cols 162; COLORTERM=truecolor", "bl160128a", colour),
                    "\033[38;2;");
    assert_contains(on_terminal("stty cols 161", "bl160128a", colour), "Shown at 1/2");
    cr_assert(!strchr(on_terminal("export NO_COLOR=1", "bl160128a", colour), '\033'));
    cr_assert(!strstr(panelrig("check", mono, "--module", "pcog12864p").out, "┌"));
}

static json_object *item(json_object *object, const char *key, int64_t index)
{
    return json_object_array_get_idx(json_object_object_get(object, key), (size_t)index);
}

/* The first cell of the picture at a step. */
static int first_cell(json_object *data, json_object *step)
{
    gsize size = 0;
    guchar *bytes = g_base64_decode(
        json_object_get_string(item(data, "pictures", json_integer(step, "picture"))), &size);
    g_autoptr(GBytes) png = g_bytes_new_take(bytes, size);
    g_autoptr(picture_t) picture = png_decode(png, 128, 64, "step", NULL);
    int cell = 0;
    for (int y = 0; y < 8; y++) {
        cell |= (picture_get(picture, 0, y).red > 0) << y;
    }
    return cell;
}

Test(looks, the_page_steps_through_frames_and_findings_without_a_store)
{
    static const struct {
        const char *kind;
        int cell;
    } steps[] = {{"frames", 2}, {"frames", 3}, {"findings", 3}, {"frames", 4}, {"end", 4}};
    const char *path = three_frames("st7565p", "<img src=x>{{data}}");

    assert_status(panelrig("check", path, "--module", "pcog12864p", "--report", "page.html"),
                  EXIT_FAIL);

    const char *markup = file_text(scratch_path("page.html"), NULL);
    const char *start = strstr(markup, "page-data\">") + strlen("page-data\">");
    json_object *data = json_of(text_of("%.*s", (int)strcspn(start, "<"), start));
    cr_assert(!item(data, "steps", COUNT_OF(steps)), "%s", json_text(data, "steps"));
    for (size_t i = 0; i < COUNT_OF(steps); i++) {
        cr_expect_str_eq(json_text(item(data, "steps", (int64_t)i), "kind"), steps[i].kind);
        cr_expect_eq(first_cell(data, item(data, "steps", (int64_t)i)), steps[i].cell, "step %zu",
                     i);
    }
    cr_assert(!g_file_test(scratch_path("results"), G_FILE_TEST_EXISTS));
    json_object *page =
        json_of(run_program(WORDS("node", source_path("tests/reports/open-page.mjs"), "page.html",
                                  "--width", "400", "--click", "#back", "--click", "#back"))
                    .out);
    cr_assert(!item(page, "errors", 0) && !item(page, "requests", 0), "%s",
              json_text(page, "errors"));
    cr_assert(!json_integer(page, "too_wide") && json_integer(page, "pictures") == 1);
    assert_contains(json_text(page, "text"), "<img src=x>{{data}}");
    cr_assert(g_regex_match_simple("Next →\\s+\\S+-opcode at ", json_text(page, "text"), 0, 0),
              "%s", json_text(page, "text"));
    assert_refused(panelrig("check", path, "--module", "pcog12864p", "--report", "no/page.html"),
                   "no/page.html");
}
