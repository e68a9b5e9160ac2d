#include "rig-fw/faults/tamper.h"

#include <pico.h>
#include <string.h>

/* Only so much of a write is edited. It holds any I2C transfer, which must stay in one piece. */
#define HEAD_SIZE 160

static struct {
    struct link_edit edits[LINK_MAX_EDITS];
    bool spent[LINK_MAX_EDITS];
    size_t edit_count;
    struct link_neglect neglect;
    uint8_t last_byte;
    bool seems_busy;
} planted;

static const struct engine *sound_engine;

void tamper_forget(void)
{
    memset(&planted, 0, sizeof planted);
}

/* A case that initialises twice plants its fault twice. */
bool tamper_add_edit(const struct link_edit *edit)
{
    size_t place = 0;
    while (place < planted.edit_count && memcmp(&planted.edits[place], edit, sizeof *edit) != 0) {
        place++;
    }
    if (place == LINK_MAX_EDITS || edit->find_size > LINK_EDIT_SIZE ||
        edit->put_size > LINK_EDIT_SIZE) {
        return false;
    }
    planted.edits[place] = *edit;
    planted.spent[place] = false;
    planted.edit_count = MAX(planted.edit_count, place + 1);
    return true;
}

void tamper_set_neglect(const struct link_neglect *neglect)
{
    planted.neglect = *neglect;
}

static bool find_place(const struct link_edit *edit, const uint8_t *bytes, size_t count,
                       size_t *place)
{
    size_t needed = MAX(edit->find_size, edit->flags & EDIT_XOR ? edit->put_size : 0);
    for (*place = 0; *place + needed <= MIN(count, HEAD_SIZE); ++*place) {
        if (memcmp(bytes + *place, edit->find, edit->find_size) == 0) {
            return true;
        }
    }
    return false;
}

static int write_edited(const struct link_edit *edit, size_t place, bool dc, const uint8_t *bytes,
                        size_t count)
{
    uint8_t head[HEAD_SIZE + LINK_EDIT_SIZE];
    size_t taken = MIN(count, HEAD_SIZE);
    size_t removed = edit->flags & EDIT_XOR ? edit->put_size : edit->find_size;
    size_t size = taken - removed + edit->put_size;
    memcpy(head, bytes, place);
    for (size_t i = 0; i < edit->put_size; i++) {
        head[place + i] = edit->put[i] ^ (edit->flags & EDIT_XOR ? bytes[place + i] : 0);
    }
    memcpy(head + place + edit->put_size, bytes + place + removed, taken - place - removed);
    dc = edit->flags & EDIT_OTHER_DC ? !dc : dc;
    int error = size ? sound_engine->write(dc, head, size) : PANELRIG_OK;
    return error || taken == count ? error : sound_engine->write(dc, bytes + taken, count - taken);
}

/* The first edit that fits is the only one made. */
static int write_tampered(bool dc, const uint8_t *bytes, size_t count)
{
    uint8_t before = planted.last_byte;
    planted.last_byte = bytes[count - 1];
    for (size_t i = 0; i < planted.edit_count; i++) {
        const struct link_edit *edit = &planted.edits[i];
        size_t place = 0;
        if (!planted.spent[i] && dc == (bool)(edit->flags & EDIT_DC_HIGH) &&
            (!(edit->flags & EDIT_AFTER) || edit->after == before) &&
            find_place(edit, bytes, count, &place)) {
            planted.spent[i] = edit->flags & EDIT_ONCE;
            return write_edited(edit, place, dc, bytes, count);
        }
    }
    return sound_engine->write(dc, bytes, count);
}

static int read_tampered(bool dc, uint8_t *bytes, size_t count)
{
    uint32_t flags = planted.neglect.flags;
    int error = flags & NEGLECT_READ_STROBES ? PANELRIG_OK : sound_engine->read(dc, bytes, count);
    if (flags & (NEGLECT_READ_STROBES | NEGLECT_READ_VALUES)) {
        memset(bytes, 0xFF, count);
    }
    return error;
}

const struct engine *tamper_wrap(const struct engine *engine)
{
    static struct engine tampered;
    if (planted.edit_count == 0 && planted.neglect.flags == 0) {
        return engine;
    }
    sound_engine = engine;
    tampered = *engine;
    tampered.write = planted.edit_count ? write_tampered : engine->write;
    tampered.read = read_tampered;
    return &tampered;
}

/* Taking turns, it ends any wait at the second look. */
bool tamper_busy(bool busy)
{
    if (!(planted.neglect.flags & NEGLECT_BUSY)) {
        return busy;
    }
    planted.seems_busy = !planted.seems_busy;
    return planted.seems_busy;
}

uint32_t tamper_delay_us(uint32_t time_us)
{
    bool cut = planted.neglect.flags & NEGLECT_DELAYS;
    return cut ? MIN(time_us, planted.neglect.longest_delay_us) : time_us;
}
