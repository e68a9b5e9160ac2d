#include "decoders/model/model.h"

/* So many different settings in one capture are a start-up, with or without a probe on reset. */
#define SETTINGS_OF_A_START_UP 5
/* Less, outside the part of RAM that is shown, is scratch data and no picture. */
#define WRITES_OF_A_PICTURE 64

void strips_add_range(struct strips *strips, int first, int last)
{
    for (int strip = first; strip <= last; strip++) {
        strips_add(strips, strip);
    }
}

struct glass glass_switched(int on, const char *cause_if_off)
{
    if (on == UNKNOWN) {
        return (struct glass){GLASS_UNKNOWN, "the capture does not show the display switched on"};
    }
    return on ? (struct glass){GLASS_SHOWING} : glass_dark(cause_if_off);
}

const char *glass_state_name(enum glass_state state)
{
    static const char *const names[] = {"unknown", "dark", "showing"};
    return names[state];
}

/* A capture that begins mid-stream is taken to be of a panel that is running. */
static bool may_be_showing(const struct model *model)
{
    struct glass glass = model->watch.view.glass;
    bool mid_stream = !model->start_seen && model->traffic.settings < SETTINGS_OF_A_START_UP;
    return glass.state == GLASS_SHOWING ||
           (glass.state == GLASS_UNKNOWN && !glass.unasked && mid_stream);
}

/* Once a picture has been shown, RAM beside the glass is not waiting for anything. */
static bool is_scratch(const struct glass_watch *watch, int strip)
{
    return watch->shown && !strips_have(&watch->view.seen, strip) &&
           !strips_have(&watch->view.withheld, strip);
}

static void mark_unseen(struct model *model, int64_t at_ps, int strip)
{
    struct glass_watch *watch = &model->watch;
    strips_add(&watch->unseen, strip);
    if (watch->waiting_from_ps == NO_TIME && !is_scratch(watch, strip)) {
        watch->waiting_from_ps = at_ps;
        watch->repaints_before = model->frames->repaints;
        watch->rested = false;
    }
}

void glass_watch_write(struct model *model, int64_t at_ps, int first, uint8_t strips_drawn)
{
    struct glass_watch *watch = &model->watch;
    model->traffic.ram_accesses++;
    watch->drawn += strips_drawn != 0;
    bool follows_ram = !model->module->controller->bistable && may_be_showing(model);
    for (int strip = first; strips_drawn; strip++, strips_drawn >>= 1) {
        if (strips_drawn & 1 && follows_ram && strips_have(&watch->view.seen, strip)) {
            watch->shown = true;
        } else if (strips_drawn & 1) {
            mark_unseen(model, at_ps, strip);
        }
    }
}

void glass_watch_activity(struct glass_watch *watch, int64_t at_ps)
{
    watch->rested |= at_ps - watch->active_ps >= REST_PS;
    watch->active_ps = at_ps;
}

/* Of the unseen strips. Since they were drawn on, they may have been cleared again. */
static bool any_holds_picture(const struct model *model, const struct strips *among)
{
    const struct strips *unseen = &model->watch.unseen;
    for (int strip = 0; strip <= UNKNOWN_STRIP; strip++) {
        if (strips_have(unseen, strip) && strips_have(among, strip) &&
            !is_scratch(&model->watch, strip) &&
            (strip == UNKNOWN_STRIP || model->module->controller->holds_picture(model, strip))) {
            return true;
        }
    }
    return false;
}

/* Returns whether anything new has come into view. */
static bool take_in_view(struct model *model)
{
    struct glass_watch *watch = &model->watch;
    uint8_t fresh = 0;
    for (size_t i = 0; i < sizeof watch->unseen.bits; i++) {
        fresh |= watch->unseen.bits[i] & watch->view.seen.bits[i];
    }
    if (!fresh) {
        return false;
    }
    watch->shown = watch->shown || any_holds_picture(model, &watch->view.seen);
    for (size_t i = 0; i < sizeof watch->unseen.bits; i++) {
        watch->unseen.bits[i] &= (uint8_t)~watch->view.seen.bits[i];
    }
    watch->waiting_from_ps =
        any_holds_picture(model, &watch->view.withheld) ? watch->waiting_from_ps : NO_TIME;
    return true;
}

/* Bistable glass needs neither the supply nor the chip to go on showing. */
static struct view view_of(const struct model *model)
{
    const struct controller *controller = model->module->controller;
    struct view view = {0};
    controller->look(model, &view);
    if (controller->bistable) {
        return view;
    }
    strips_add(&view.seen, UNKNOWN_STRIP);
    if (!(model->levels & LINE(VDD_EN))) {
        view.glass = glass_dark("the logic supply is off");
    } else if (!(model->levels & LINE(RES))) {
        view.glass = glass_dark("reset is held low");
    } else if (view.glass.state == GLASS_DARK && model->watch.wiped) {
        view.glass = glass_dark_unasked(
            "a second reset wiped the start-up, and nothing has turned the display on since");
    }
    return view;
}

void glass_watch_look(struct model *model, int64_t at_ps)
{
    struct glass_watch *watch = &model->watch;
    bool was_showing = may_be_showing(model);
    watch->view = view_of(model);
    if (watch->view.glass.state == GLASS_SHOWING) {
        watch->lit = true;
        watch->wiped = false;
    }
    if (!may_be_showing(model)) {
        return;
    }
    bool revealed = take_in_view(model);
    if (!was_showing) {
        frames_end(model->frames);
    } else if (revealed && !model->module->controller->bistable) {
        frames_flip(model->frames, at_ps);
    }
}

static struct loss loss_in_view(const struct model *model)
{
    const struct glass_watch *watch = &model->watch;
    struct glass glass = watch->view.glass;
    bool waits = any_holds_picture(model, &watch->unseen);
    if (!may_be_showing(model)) {
        bool lost = waits || glass.unasked || (watch->drawn > 0 && !watch->shown && !watch->lit);
        bool put_out = watch->shown && !waits && glass.state == GLASS_DARK &&
                       !model->module->controller->bistable;
        return (struct loss){lost && !put_out ? glass : (struct glass){0}};
    }
    if (any_holds_picture(model, &watch->view.withheld)) {
        return (struct loss){watch->view.withholding, .may_be_meant = watch->view.may_be_meant};
    }
    if (waits && !watch->shown && watch->drawn >= WRITES_OF_A_PICTURE &&
        model->traffic.ram_reads == 0) {
        return (struct loss){
            glass_dark_unasked("all of the picture lies outside the part of RAM that is shown")};
    }
    return (struct loss){0};
}

struct loss glass_watch_loss(const struct model *model, int64_t end_ps)
{
    const struct glass_watch *watch = &model->watch;
    struct loss loss = loss_in_view(model);
    if (!loss.glass.cause) {
        return watch->shown ? loss : watch->earlier_loss;
    }
    bool waiting = watch->waiting_from_ps != NO_TIME;
    loss.at_ps = waiting ? watch->waiting_from_ps : watch->active_ps;
    loss.final = model_has_rested(model, end_ps) ||
                 (waiting && (watch->rested || model->frames->repaints > watch->repaints_before));
    return loss;
}

void glass_watch_restart(struct model *model, int64_t at_ps)
{
    struct glass_watch *watch = &model->watch;
    if (watch->shown) {
        watch->earlier_loss = (struct loss){0};
    } else if (watch->drawn > 0) {
        watch->earlier_loss = glass_watch_loss(model, at_ps);
        watch->earlier_loss.final = true;
    }
    watch->wiped =
        model->levels & LINE(VDD_EN) && (watch->wiped || watch->view.glass.state == GLASS_SHOWING);
    watch->shown = watch->shown && model->module->controller->bistable;
    watch->lit = false;
    watch->drawn = 0;
    watch->waiting_from_ps = NO_TIME;
    watch->active_ps = at_ps;
}
