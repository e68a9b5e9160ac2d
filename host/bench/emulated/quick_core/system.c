/* The barriers and the interrupt mask, which every lock in the SDK uses. */
#include "host/bench/emulated/quick_core/machine.h"

enum {
    CPSIE = 0xB662,
    CPSID = 0xB672,
    MSR = 0xF380,
    BARRIER = 0xF3BF,
    MRS = 0xF3EF
};

/* Second halves, without their register or option. */
enum {
    FROM_PRIMASK = 0x8010,
    TO_PRIMASK = 0x8810,
    DSB = 0x8F40,
    ISB = 0x8F60
};

uint32_t change_state(uint32_t opcode)
{
    if (opcode != CPSIE && opcode != CPSID) {
        return DECLINED;
    }
    machine.masks_interrupts = opcode == CPSID;
    machine.may_have_unmasked = opcode == CPSIE;
    return 1;
}

uint32_t use_system(uint32_t opcode, uint32_t second_half)
{
    uint32_t n = field(opcode, 3, 0);
    uint32_t d = field(second_half, 11, 8);
    if (opcode == MRS && second_half == (FROM_PRIMASK | d << 8) && d < SP) {
        machine.r[d] = machine.masks_interrupts;
    } else if (opcode == (MSR | n) && second_half == TO_PRIMASK && n < SP) {
        machine.masks_interrupts = machine.r[n] & 1;
        machine.may_have_unmasked = true;
    } else if (opcode != BARRIER || second_half < DSB || second_half > (ISB | 0xF)) {
        return DECLINED;
    }
    machine.r[PC] += 2;
    return 3;
}
