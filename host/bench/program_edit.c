#include "host/bench/program_edit.h"

#include "host/bench/program.h"

static void copy_step(GByteArray *program, const struct link_step *step)
{
    program_add(program, step->type, step->argument, step + 1, step->size);
}

static void add_script(GByteArray *program, const GByteArray *script,
                       const struct link_timing *planned)
{
    const struct link_step *step = NULL;
    for (size_t offset = 0; (step = program_next_step(script, &offset));) {
        if (step->type != STEP_TIMING) {
            copy_step(program, step);
            continue;
        }
        struct link_timing timing = *(const struct link_timing *)(step + 1);
        for (int i = 0; i < PHASE_COUNT; i++) {
            timing.phase_ns[i] = timing.phase_ns[i] ? timing.phase_ns[i] : planned->phase_ns[i];
        }
        program_add(program, STEP_TIMING, 0, &timing, sizeof timing);
    }
}

GByteArray *program_with_board_resets(const GByteArray *steps)
{
    static const uint32_t low_us = 10000;
    static const uint32_t recovery_us = 125000;
    GByteArray *program = g_byte_array_new();
    const struct link_step *step = NULL;
    for (size_t offset = 0; (step = program_next_step(steps, &offset));) {
        copy_step(program, step);
        if (step->type == STEP_POWER_ON) {
            program_add(program, STEP_DELAY, 0, &low_us, sizeof low_us);
            program_add(program, STEP_RESET, true, NULL, 0);
            program_add(program, STEP_DELAY, 0, &recovery_us, sizeof recovery_us);
        }
    }
    return program;
}

/* Whatever comes at the end needs the module on. */
static size_t end_of_powered_steps(const GByteArray *steps)
{
    size_t end = 0;
    const struct link_step *step = NULL;
    for (size_t offset = 0; (step = program_next_step(steps, &offset));) {
        end = step->type == STEP_POWER_OFF ? end : offset;
    }
    return end;
}

void program_add_edited(const struct program_edit *edit, const GByteArray *steps,
                        const struct link_timing *planned, GByteArray *program)
{
    GByteArray *const *scripts = edit->scripts;
    size_t end = end_of_powered_steps(steps);
    const struct link_step *step = NULL;
    for (size_t offset = 0; (step = program_next_step(steps, &offset));) {
        if (step->type == STEP_POWER_ON || step->type == STEP_INIT) {
            add_script(program, scripts[step->type == STEP_INIT ? BEFORE_INIT : BEFORE_POWER],
                       planned);
        }
        if (step->type == STEP_INIT && scripts[INSTEAD_OF_INIT]->len) {
            add_script(program, scripts[INSTEAD_OF_INIT], planned);
        } else {
            copy_step(program, step);
        }
        if (step->type == STEP_INIT) {
            add_script(program, scripts[AFTER_INIT], planned);
        }
        if (offset == end) {
            add_script(program, scripts[AT_END], planned);
        }
    }
}
