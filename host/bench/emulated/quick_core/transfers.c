/* Loads and stores in RAM and flash. Blocks' registers, faults and lost stores are declined. */
#include "host/bench/emulated/quick_core/machine.h"

#define LIST_HAS_LINK 0x100 /* LR in a push, and PC in a pop */

__attribute__((always_inline)) uint32_t transfer(enum transfer kind, uint32_t number,
                                                 uint32_t address)
{
    uint32_t size = kind == STR || kind == LDR                      ? 4
                    : kind == STRH || kind == LDRH || kind == LDRSH ? 2
                                                                    : 1;
    void *place = address % size == 0 ? memory_at(address, size, kind >= LDRSB) : 0;
    uint32_t *r = &machine.r[number];
    if (!place) {
        machine.transfer = kind;
        machine.transfer_register = number;
        machine.transfer_address = address;
        return DECLINED;
    }
    // clang-format off
    switch (kind) {
    case STR: *(uint32_t *)place = *r; return 2;
    case STRH: *(uint16_t *)place = (uint16_t)*r; return 2;
    case STRB: *(uint8_t *)place = (uint8_t)*r; return 2;
    case LDR: *r = *(uint32_t *)place; return 2;
    case LDRH: *r = *(uint16_t *)place; return 2;
    case LDRB: *r = *(uint8_t *)place; return 2;
    case LDRSH: *r = sign_extended(*(uint16_t *)place, 16); return 2;
    default: *r = sign_extended(*(uint8_t *)place, 8); return 2;
    }
    // clang-format on
}

static uint32_t count_of(uint32_t list)
{
    return (uint32_t)__builtin_popcount(list);
}

static uint32_t *words_at(uint32_t address, uint32_t list, bool reading)
{
    return address % 4 == 0 ? (uint32_t *)memory_at(address, 4 * count_of(list), reading) : 0;
}

static void store_list(uint32_t *word, uint32_t list)
{
    for (; list; list &= list - 1) {
        *word++ = machine.r[list == LIST_HAS_LINK ? LR : __builtin_ctz(list)];
    }
}

static void load_list(const uint32_t *word, uint32_t list)
{
    for (; list; list &= list - 1) {
        machine.r[list == LIST_HAS_LINK ? PC : __builtin_ctz(list)] = *word++;
    }
}

uint32_t push(uint32_t opcode)
{
    uint32_t list = field(opcode, 8, 0);
    uint32_t bottom = machine.r[SP] - 4 * count_of(list);
    uint32_t *words = words_at(bottom, list, false);
    if (!words) {
        return DECLINED;
    }
    store_list(words, list);
    machine.r[SP] = bottom;
    return 1 + count_of(list & ~LIST_HAS_LINK);
}

uint32_t pop(uint32_t opcode)
{
    uint32_t list = field(opcode, 8, 0);
    bool returns = list & LIST_HAS_LINK;
    const uint32_t *words = words_at(machine.r[SP], list, true);
    if (!words || (returns && !is_thumb(words[count_of(list) - 1]))) {
        return DECLINED;
    }
    load_list(words, list);
    machine.r[SP] += 4 * count_of(list);
    if (returns && machine.follows_calls) {
        tell_of_jump(false);
    }
    return 1 + count_of(list) + returns;
}

uint32_t transfer_many(uint32_t opcode)
{
    bool loads = field(opcode, 11, 11);
    uint32_t base = field(opcode, 10, 8);
    uint32_t list = field(opcode, 7, 0);
    uint32_t *words = words_at(machine.r[base], list, loads);
    if (!words || list >> base & 1) {
        return DECLINED;
    }
    if (loads) {
        load_list(words, list);
    } else {
        store_list(words, list);
    }
    machine.r[base] += 4 * count_of(list);
    return 1 + count_of(list);
}
