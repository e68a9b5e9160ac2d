#include "rig-fw/app/program.h"

#include "rig-fw/app/deadline.h"
#include "rig-fw/app/steps.h"
#include "rig-fw/board/marker.h"

#include <string.h>
#include <tusb.h>

static uint8_t workspace[LINK_WORKSPACE_SIZE] __attribute__((aligned(4)));
static uint32_t loaded_size;
static struct output output;

bool program_load(uint32_t offset, const uint8_t *bytes, size_t size)
{
    if ((offset != 0 && offset != loaded_size) || size > sizeof workspace - offset) {
        return false;
    }
    memcpy(workspace + offset, bytes, size);
    loaded_size = offset + size;
    output = (struct output){0};
    return true;
}

/* A host that is interrupted closes the port, and then the rest of the program is of no use. */
static bool host_is_there(void)
{
    tud_task();
    return tud_cdc_connected();
}

static void run_steps(uint32_t size, uint32_t step_timeout_ms, struct link_outcome *outcome)
{
    for (uint32_t offset = 0; offset < size && outcome->stop == STOP_AT_END;) {
        const struct link_step *step = (const struct link_step *)(workspace + offset);
        offset += sizeof *step;
        if (offset > size || step->size > size - offset || !host_is_there()) {
            outcome->stop = STOP_BAD_STEP;
            return;
        }
        deadline_set_ms(step_timeout_ms);
        outcome->step_type = step->type;
        outcome->stop = step_run(step, &output, &outcome->error);
        offset += (step->size + 3) & ~3U;
    }
}

bool program_run(struct link_run order, struct link_outcome *outcome)
{
    uint32_t size = order.size;
    if (size == 0 || size != loaded_size || size % 4 != 0) {
        return false;
    }
    loaded_size = 0;
    output = (struct output){.bytes = workspace + size, .capacity = sizeof workspace - size};
    *outcome = (struct link_outcome){0};
    run_steps(size, order.step_timeout_ms, outcome);
    marker_set(false); /* a program that stops early still ends its capture */
    outcome->output_size = output.size;
    outcome->marked_us = marker_last_pulse_us();
    return true;
}

const uint8_t *program_output(struct link_span span)
{
    bool inside = span.offset <= output.size && span.size <= output.size - span.offset;
    return inside && output.bytes ? output.bytes + span.offset : NULL;
}
