/*
 * One way to drive every controller on each of its buses. A script is a list of words:
 *
 *     A4  A8:7F  07:0003   a command, with the bytes that go with it in the chip's own manner
 *     =F800                data
 *     +300                 a wait in milliseconds
 *     reset                a proper pulse
 *     set-up, on, off      the panel's own scripts; `start` is a reset and the set-up
 *     picture, blank       eight rows of cells at the top; `full` is all rows
 *     vcc-off, vcc-on      the panel supply
 *     busy:1294            BUSY is high for so many milliseconds
 *
 * The glass is narrowed to SCRIPT_COLUMNS cells, so that a full frame is quick to judge.
 */
#pragma once

#include "tests/support/i2c_wave.h"

#define SCRIPT_COLUMNS 16
#define NS_PER_MS INT64_C(1000000)

struct script;

struct cells {
    int column;
    int row;
    int columns;
    int rows;
};

struct panel {
    const char *controller;
    const char *module;
    unsigned buses;
    int dots_a_cell;
    int rows; /* of cells */
    const char *set_up;
    const char *on;
    const char *off;
    void (*command)(struct script *script, uint8_t opcode, const uint8_t *bytes, size_t count);
    void (*draw)(struct script *script, struct cells cells, int seed);
};

struct script {
    const struct panel *panel;
    enum bus bus;
    struct wave *wave;
    struct module_spec narrowed;
    int home;      /* where the T6963C's pictures go */
    GString *text; /* all that was played, for messages */
};

/* A new script for each bus of the controllers in the list, or of all for NULL. */
#define FOR_EACH_SCRIPT(each, controllers)                               \
    for (struct script * (each) = script_after(NULL, controllers); each; \
         (each) = script_after(each, controllers))
struct script *script_after(const struct script *before, const char *controllers);

/* An empty one for the same panel and bus. `setting` is KEY=VALUE, or NULL. */
struct script *script_like(const struct script *script, const char *setting);

struct script *play(struct script *script, const char *words);
void script_data(struct script *script, const uint8_t *bytes, size_t count);

/* Seed 0 draws blank cells, and each other one its own picture. */
void script_draw(struct script *script, struct cells cells, int seed);

/* Judges the script. One of the result's notes or findings must hold `says`, unless that is NULL.
 */
const struct result *expect_answer(const struct script *script, enum verdict verdict,
                                   const char *says);

#define expect_that(script, condition)                                          \
    cr_expect(condition, "%s on %s, '%s': not %s", (script)->panel->controller, \
              bus_name((script)->bus), (script)->text->str, #condition)

extern const struct panel script_panels[6];
