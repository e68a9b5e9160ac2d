/*
 * Whether each byte came when the chip could take it. A status that reads as ready settles that.
 * Without one, the time since the last byte decides.
 */
#include "decoders/controllers/t6963c/t6963c.h"

#define STATUS_READY 0x03
#define STATUS_AUTO_READ_READY 0x04
#define STATUS_AUTO_WRITE_READY 0x08
#define STATUS_RUNNING 0x20
#define STATUS_OUTSIDE_GRAPHIC_AREA 0x40
#define STATUS_BLINK_SHOWN 0x80

#define BYTE_CLOCKS 16
#define COMMAND_CLOCKS 32
#define CLOCKS_PER_COLUMN 16 /* of a raster line */
#define SCREEN_COPY 0xE8

/* The virtual module's own figure: no source says how long the stall at a line's end is. */
#define LINE_END_CLOCKS 64

/* A status strobe or a pause of this length serves as a delay, whatever the status was. */
#define STATUS_STALE_PS (100 * PS_PER_US)

/* One or two may meet a stall at the end of a line. */
#define UNREADY_BYTES_OF_A_DEAD_CHIP 3

static const struct rule rule_busy = {"sent-while-busy", SEVERITY_ERROR,
                                      "the chip drops a byte unless its status shows it ready",
                                      "HTM240128A 9.3.1"};
static const struct rule rule_stale = {"busy-not-rechecked", SEVERITY_WARNING,
                                       "the status should be read until it shows the chip ready",
                                       "HTM240128A 9.3.1"};
static const struct rule rule_never_ready = {
    "never-ready", SEVERITY_ERROR,
    "the chip drops bytes until it is ready, so it is dead or the reads do not reach it",
    "HTM240128A 9.3.1"};
static const struct rule rule_unread = {
    "status-not-read", SEVERITY_WARNING,
    "the status should be read before every byte, and without it only their spacing is judged",
    "HTM240128A 9.3.1"};
static const struct rule rule_stall = {
    "stall-not-polled", SEVERITY_WARNING,
    "an opcode below 80h can stall at the end of a line, so no delay replaces the status",
    "HTM240128A 9.3.1, note 4"};
static const struct rule rule_too_soon = {
    "sent-too-soon", SEVERITY_WARNING, "the chip may still be busy, and would then drop the byte",
    "T6963C application notes, with the setting oscillator_khz"};

static const struct rule rule_lost = {"sent-too-soon", SEVERITY_ERROR,
                                      "the chip takes at most one byte in that time",
                                      "T6963C datasheet, with the setting oscillator_khz"};

static bool can_stall(int opcode)
{
    return opcode != UNKNOWN && opcode < 0x80;
}

/* The application notes give 32 clocks for 40h to 43h and 80h to BFh. */
static bool is_slow(int opcode)
{
    return opcode >= 0x40 && opcode < 0xC0;
}

/* The bus does not show which bits the host tested, and before B2h working drivers test either. */
static bool shows_ready(const struct t6963c *chip, uint8_t status, bool for_command)
{
    bool ready = (status & STATUS_READY) == STATUS_READY;
    switch (chip->flow) {
    case T6963C_COMMANDS:
        return ready;
    case T6963C_AUTO_WRITE:
        return status & STATUS_AUTO_WRITE_READY || (ready && for_command);
    case T6963C_AUTO_READ:
        return status & STATUS_AUTO_READ_READY || (ready && for_command);
    default:
        return ready || status & (STATUS_AUTO_WRITE_READY | STATUS_AUTO_READ_READY);
    }
}

/* No source says that the status is latched, so turning ready under a strobe is no slow access. */
static bool may_have_turned_ready(const struct t6963c *chip, const struct transfer *status)
{
    const struct t6963c_handshake *handshake = &chip->handshake;
    bool was_ready = handshake->byte_ps == NO_TIME ||
                     (handshake->polled && shows_ready(chip, handshake->status.byte, true));
    bool serves_as_delay = status->at_ps - status->start_ps >= STATUS_STALE_PS;
    return serves_as_delay || (!was_ready && shows_ready(chip, status->byte, true));
}

void t6963c_take_status(struct model *model, const struct transfer *status)
{
    struct t6963c *chip = model->state;
    struct t6963c_handshake *handshake = &chip->handshake;
    if (may_have_turned_ready(chip, status)) {
        model->measures->of[MEASURE_ACCESS] = handshake->access;
    }
    handshake->status = *status;
    handshake->polled = handshake->ever_polled = true;
    if (chip->outside_graphic_area != UNKNOWN && shows_ready(chip, status->byte, true)) {
        model_check_read(model, status, "the status",
                         chip->outside_graphic_area ? STATUS_OUTSIDE_GRAPHIC_AREA : 0,
                         STATUS_OUTSIDE_GRAPHIC_AREA);
    }
}

static void report_busy(struct model *model, const struct transfer *byte)
{
    struct t6963c *chip = model->state;
    const struct transfer *status = &chip->handshake.status;
    int64_t age_ps = byte->start_ps - status->start_ps;
    bool stale = age_ps >= STATUS_STALE_PS;
    findings_add(model->findings, stale ? &rule_stale : &rule_busy, byte->at_ps,
                 "%02Xh was transferred %s after the status read as %02Xh", byte->byte,
                 duration_text(age_ps).text, status->byte);
    if (!stale) {
        chip->ram_doubt = "a byte was sent while the chip was busy";
    }
    bool had_time = chip->handshake.byte_ps == NO_TIME ||
                    status->at_ps - chip->handshake.byte_ps > COMMAND_CLOCKS * chip->clock_ps;
    bool serves_as_delay = status->at_ps - status->start_ps >= STATUS_STALE_PS;
    if (had_time && !serves_as_delay &&
        ++chip->handshake.unready_bytes == UNREADY_BYTES_OF_A_DEAD_CHIP) {
        findings_add(model->findings, &rule_never_ready, byte->at_ps,
                     "before %d bytes in a row, the status never turned ready and read as %02Xh",
                     UNREADY_BYTES_OF_A_DEAD_CHIP, status->byte);
    }
}

static void report_unpolled(struct model *model, const struct transfer *byte)
{
    const struct t6963c_handshake *handshake = &((struct t6963c *)model->state)->handshake;
    if (handshake->ever_polled && can_stall(handshake->opcode)) {
        findings_add(model->findings, &rule_stall, byte->at_ps,
                     "the status was not read after %02Xh", handshake->opcode);
    } else {
        findings_add(model->findings, &rule_unread, byte->at_ps, "%s",
                     model->probed & LINE(RD)
                         ? "a byte followed another with no status read between them"
                         : "no status read was seen: RD is tied high, or has no probe");
    }
}

static void measure_spacing(struct model *model, const struct transfer *byte)
{
    const struct t6963c *chip = model->state;
    const struct t6963c_handshake *handshake = &chip->handshake;
    bool slow = is_slow(handshake->opcode);
    measures_record(model->measures, MEASURE_BYTE_PACE, handshake->byte_ps, byte->at_ps);
    if (slow) {
        measures_record(model->measures, MEASURE_COMMAND_WAIT, handshake->byte_ps, byte->at_ps);
    }
    int64_t spacing_ps = byte->at_ps - handshake->byte_ps;
    bool lost = !module_find_setting(model->module, "oscillator_khz")->assumed &&
                spacing_ps + model->uncertainty_ps <= BYTE_CLOCKS * chip->clock_ps;
    int clocks = slow && !lost ? COMMAND_CLOCKS : BYTE_CLOCKS;
    if (spacing_ps + model->uncertainty_ps <= clocks * chip->clock_ps) {
        findings_add(model->findings, lost ? &rule_lost : &rule_too_soon, byte->at_ps,
                     "a byte followed %s after %s, and %d clocks take %s",
                     slow ? "a command" : "another", duration_text(spacing_ps).text, clocks,
                     duration_text(clocks * chip->clock_ps).text);
    }
}

void t6963c_check_handshake(struct model *model, const struct transfer *byte)
{
    struct t6963c *chip = model->state;
    struct t6963c_handshake *handshake = &chip->handshake;
    bool vouched = handshake->polled && shows_ready(chip, handshake->status.byte, byte->dc);
    if (handshake->polled && !vouched) {
        report_busy(model, byte);
    }
    if (handshake->byte_ps != NO_TIME && !handshake->polled) {
        report_unpolled(model, byte);
    }
    if (handshake->byte_ps != NO_TIME && !vouched) {
        measure_spacing(model, byte);
    }
    handshake->unready_bytes *= !vouched;
    handshake->byte_ps = byte->at_ps;
    handshake->opcode = byte->dc ? byte->byte : UNKNOWN;
    handshake->polled = false;
}

static int64_t ready_from_ps(const struct model *model)
{
    const struct t6963c *chip = model->state;
    int opcode = chip->handshake.opcode;
    int64_t from_ps = chip->handshake.byte_ps;
    if (from_ps == NO_TIME) {
        return 0;
    }
    if (can_stall(opcode) || opcode == SCREEN_COPY) {
        int columns = (int)module_setting(model->module, "strapped_columns");
        int64_t line_ps = columns * CLOCKS_PER_COLUMN * chip->clock_ps;
        int64_t rest_ps = line_ps - from_ps % line_ps;
        if (opcode == SCREEN_COPY || rest_ps < LINE_END_CLOCKS * chip->clock_ps) {
            from_ps += rest_ps;
        }
    }
    return from_ps + (is_slow(opcode) ? COMMAND_CLOCKS : BYTE_CLOCKS) * chip->clock_ps;
}

/* STA0 and STA1 are invalid in auto mode, but drivers that test them before B2h do work. */
uint8_t t6963c_status_at(const struct model *model, int64_t at_ps)
{
    const struct t6963c *chip = model->state;
    uint8_t status = STATUS_RUNNING | STATUS_BLINK_SHOWN;
    if (at_ps < ready_from_ps(model)) {
        return status;
    }
    return status | STATUS_READY | (chip->flow == T6963C_AUTO_READ ? STATUS_AUTO_READ_READY : 0) |
           (chip->flow == T6963C_AUTO_WRITE ? STATUS_AUTO_WRITE_READY : 0) |
           (chip->outside_graphic_area == 1 ? STATUS_OUTSIDE_GRAPHIC_AREA : 0);
}
