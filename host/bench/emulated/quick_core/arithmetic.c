/* The instructions that touch only registers and flags. */
#include "host/bench/emulated/quick_core/machine.h"

static uint32_t tested(uint32_t result)
{
    machine.n = machine.z = (int32_t)result;
    return result;
}

static uint32_t sum(uint32_t a, uint32_t b, uint32_t carry)
{
    uint32_t result = a + b + carry;
    machine.c = (int32_t)((a & b) | ((a | b) & ~result));
    machine.v = (int32_t)((a ^ result) & (b ^ result));
    return tested(result);
}

static uint32_t difference(uint32_t a, uint32_t b)
{
    return sum(a, ~b, 1);
}

uint32_t shift_by_constant(uint32_t opcode)
{
    enum {
        LSLS,
        LSRS,
        ASRS
    } kind = field(opcode, 12, 11);
    uint32_t places = field(opcode, 10, 6);
    uint32_t value = machine.r[field(opcode, 5, 3)];
    if (places == 0 && kind != LSLS) {
        return DECLINED; /* it stands for 32 */
    }
    if (kind != LSLS) {
        machine.c = (int32_t)(value << (32 - places));
        value = kind == LSRS ? value >> places : (uint32_t)((int32_t)value >> places);
    } else if (places > 0) {
        machine.c = (int32_t)(value << (places - 1));
        value <<= places;
    }
    machine.r[field(opcode, 2, 0)] = tested(value);
    return 1;
}

uint32_t add_or_subtract(uint32_t opcode)
{
    uint32_t a = machine.r[field(opcode, 5, 3)];
    uint32_t b = field(opcode, 10, 10) ? field(opcode, 8, 6) : machine.r[field(opcode, 8, 6)];
    machine.r[field(opcode, 2, 0)] = field(opcode, 9, 9) ? difference(a, b) : sum(a, b, 0);
    return 1;
}

uint32_t calculate_with_constant(uint32_t opcode)
{
    enum {
        MOVS,
        CMP,
        ADDS,
        SUBS
    } kind = field(opcode, 12, 11);
    uint32_t *d = &machine.r[field(opcode, 10, 8)];
    uint32_t constant = field(opcode, 7, 0);
    // clang-format off
    switch (kind) {
    case MOVS: *d = tested(constant); break;
    case CMP: difference(*d, constant); break;
    case ADDS: *d = sum(*d, constant, 0); break;
    case SUBS: *d = difference(*d, constant); break;
    }
    // clang-format on
    return 1;
}

uint32_t calculate_with_register(uint32_t opcode)
{
    enum {
        ANDS,
        EORS,
        ADCS = 5,
        SBCS,
        TST = 8,
        NEGS,
        CMP,
        CMN,
        ORRS,
        MULS,
        BICS,
        MVNS
    };
    uint32_t *d = &machine.r[field(opcode, 2, 0)];
    uint32_t m = machine.r[field(opcode, 5, 3)];
    // clang-format off
    switch (field(opcode, 9, 6)) {
    case ANDS: *d = tested(*d & m); break;
    case EORS: *d = tested(*d ^ m); break;
    case ADCS: *d = sum(*d, m, machine.c < 0); break;
    case SBCS: *d = sum(*d, ~m, machine.c < 0); break;
    case TST: tested(*d & m); break;
    case NEGS: *d = difference(0, m); break;
    case CMP: difference(*d, m); break;
    case CMN: sum(*d, m, 0); break;
    case ORRS: *d = tested(*d | m); break;
    case MULS: *d = tested(*d * m); break;
    case BICS: *d = tested(*d & ~m); break;
    case MVNS: *d = tested(~m); break;
    default: return DECLINED;
    }
    // clang-format on
    return 1;
}

uint32_t use_high_register(uint32_t opcode)
{
    enum {
        ADD,
        CMP,
        MOV
    } kind = field(opcode, 9, 8);
    uint32_t d = field(opcode, 7, 7) << 3 | field(opcode, 2, 0);
    uint32_t m = field(opcode, 6, 3);
    if (d == SP || d == PC || m == PC) {
        return DECLINED;
    }
    if (kind == CMP) {
        difference(machine.r[d], machine.r[m]);
    } else {
        machine.r[d] = machine.r[m] + (kind == ADD ? machine.r[d] : 0);
    }
    return 1;
}

uint32_t extend(uint32_t opcode)
{
    int bits = field(opcode, 6, 6) ? 8 : 16;
    uint32_t m = machine.r[field(opcode, 5, 3)];
    machine.r[field(opcode, 2, 0)] =
        field(opcode, 7, 7) ? field(m, bits - 1, 0) : sign_extended(m, bits);
    return 1;
}
