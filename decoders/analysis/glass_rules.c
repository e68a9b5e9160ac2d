#include "decoders/analysis/glass_rules.h"

#include "decoders/core/rules.h"

static void draw(struct result *result, const struct model *model)
{
    const struct controller *controller = model->module->controller;
    result->glass = model->watch.view.glass;
    result->picture = picture_new(model->module->width, model->module->height);
    if (result->glass.state == GLASS_DARK && !controller->bistable) {
        picture_fill(result->picture, DOT_DARK);
    } else {
        result->picture_doubt = controller->render(model, result->picture);
    }
    if (!result->decoded) {
        result->glass = (struct glass){GLASS_UNKNOWN, "the capture cannot be decoded"};
    }
    if (!result->decoded || (result->glass.state == GLASS_UNKNOWN && result->glass.unasked)) {
        result->picture_doubt = result->picture_doubt ? result->picture_doubt : result->glass.cause;
    }
}

static void compare(struct result *result, const struct analysis_setup *setup, bool start_seen)
{
    const int *colour_bits = result->module->controller->colour_bits;
    struct picture_difference difference =
        picture_compare(setup->expected, result->picture, colour_bits);
    result->picture_difference = difference;
    if (result->glass.state == GLASS_DARK && !setup->darkness_expected) {
        result->picture_state = PICTURE_WRONG;
        return;
    }
    if (!result->picture_doubt && difference.compared == 0) {
        result->picture_doubt = "the expected picture is wholly transparent";
    }
    if (!result->picture_doubt && difference.wrong == 0 && difference.unwritten && !start_seen) {
        result->picture_doubt = "some dots were not written during the capture";
    }
    if (result->picture_doubt) {
        result->picture_state = PICTURE_UNVERIFIED;
    } else {
        bool same = difference.wrong + difference.unwritten == 0;
        result->picture_state = same ? PICTURE_MATCHES : PICTURE_WRONG;
    }
    if (result->picture_state == PICTURE_WRONG) {
        result->picture_cause = picture_cause_find(setup->expected, result->picture, colour_bits);
    }
}

/* Whoever expects just what the glass shows has meant the rest of RAM to stay off it. */
static bool is_meant(const struct result *result, const struct analysis_setup *setup,
                     const struct glass_watch *watch)
{
    if (result->picture_state != PICTURE_MATCHES) {
        return false;
    }
    if (result->glass.state == GLASS_DARK) {
        return watch->drawn == 0 && watch->wiped;
    }
    return watch->shown || setup->darkness_expected || picture_has_lit_dot(setup->expected);
}

static void report_loss(struct result *result, struct loss loss, const struct glass_watch *watch,
                        struct notes *doubts)
{
    const char *cause = loss.glass.cause;
    bool in_good_order = watch->shown && !loss.glass.unasked;
    if (loss.glass.state == GLASS_UNKNOWN) {
        notes_add(doubts, "it is not known whether the glass shows what was sent: %s", cause);
    } else if (loss.may_be_meant) {
        notes_add(doubts, "part of what was sent is not shown, which may be meant: %s", cause);
    } else if (watch->wiped && watch->drawn == 0 && watch->earlier_loss.glass.cause == NULL) {
        notes_add(doubts, "the glass ends dark, which may be meant: %s", cause);
    } else if (in_good_order && !loss.final) {
        notes_add(&result->unjudged, "the capture ends before the last picture is shown: %s",
                  cause);
    } else if (in_good_order && result->glass.state == GLASS_DARK) {
        notes_add(doubts, "the last picture was never shown, which may be meant: %s", cause);
    } else if (loss.final) {
        findings_add(&result->findings, &rule_glass_dark, loss.at_ps, "%s", cause);
    } else {
        notes_add(doubts,
                  "what was sent is not on the glass as the capture ends: %s; capture until the "
                  "bus has been quiet for a second",
                  cause);
    }
}

void judge_glass(struct result *result, const struct analysis_setup *setup,
                 const struct model *model, struct notes *doubts)
{
    const struct glass_watch *watch = &model->watch;
    draw(result, model);
    if (setup->expected) {
        compare(result, setup, model->start_seen);
    }
    if (!result->decoded) {
        return;
    }
    struct loss loss = glass_watch_loss(model, result->end_ps);
    if (!loss.glass.cause || is_meant(result, setup, watch)) {
        if (result->glass.state != GLASS_SHOWING && !watch->lit && watch->drawn == 0) {
            notes_add(&result->unjudged, "no picture was sent, and %s", result->glass.cause);
        }
        return;
    }
    report_loss(result, loss, watch, doubts);
    if (result->glass.state == GLASS_SHOWING && !loss.may_be_meant &&
        (loss.glass.unasked || loss.final)) {
        result->glass = loss.glass;
    }
    if (result->glass.state == GLASS_DARK && setup->expected && !setup->darkness_expected) {
        result->picture_state = PICTURE_WRONG;
    }
}
