/*
 * Runs the common Thumb instructions, by the ARMv6-M manual and with the cycle counts of rp2040js.
 * It is built as WebAssembly, which Node.js runs at speed from the first instruction on.
 */
#include "host/bench/emulated/quick_core/machine.h"

#define ALWAYS 14

struct machine machine;

/* An odd condition is the opposite of the one before it. */
static bool holds(uint32_t condition)
{
    bool odd = condition & 1;
    // clang-format off
    switch (condition >> 1) {
    case 0: return (machine.z == 0) != odd;
    case 1: return (machine.c < 0) != odd;
    case 2: return (machine.n < 0) != odd;
    case 3: return (machine.v < 0) != odd;
    case 4: return (machine.c < 0 && machine.z != 0) != odd;
    case 5: return ((machine.n ^ machine.v) >= 0) != odd;
    case 6: return ((machine.n ^ machine.v) >= 0 && machine.z != 0) != odd;
    default: return true;
    }
    // clang-format on
}

/* A branch to itself is declined, so that the adapter sees it and lets the core sleep. */
static uint32_t branch(uint32_t condition, uint32_t half_words)
{
    if (!holds(condition)) {
        return 1;
    }
    machine.r[PC] += 2 + 2 * half_words;
    return half_words == -2U ? DECLINED : 2;
}

static void jump(uint32_t target, bool is_call)
{
    if (is_call) {
        machine.r[LR] = machine.r[PC] | 1;
    }
    machine.r[PC] = target;
    if (machine.follows_calls) {
        tell_of_jump(is_call);
    }
}

static uint32_t jump_to_register(uint32_t opcode)
{
    bool is_call = field(opcode, 7, 7);
    uint32_t m = field(opcode, 6, 3);
    if (field(opcode, 2, 0) || m >= (is_call ? LR : PC) || !is_thumb(machine.r[m])) {
        return DECLINED;
    }
    jump(machine.r[m], is_call);
    return 2;
}

/* A BL that goes further than 4 MB is rare. */
static uint32_t call(uint32_t opcode, uint32_t second_half)
{
    if (field(second_half, 15, 11) != 0x1F) {
        return DECLINED;
    }
    machine.r[PC] += 2;
    jump(machine.r[PC] + (sign_extended(opcode, 11) << 12) + 2 * field(second_half, 10, 0), true);
    return 3;
}

static uint32_t set_register(uint32_t number, uint32_t value)
{
    machine.r[number] = value;
    return 1;
}

static uint32_t execute_miscellaneous(uint32_t opcode)
{
    uint32_t bytes = 4 * field(opcode, 6, 0);
    // clang-format off
    switch (field(opcode, 11, 8)) {
    case 0x0: return set_register(SP, machine.r[SP] + (field(opcode, 7, 7) ? -bytes : bytes));
    case 0x2: return extend(opcode);
    case 0x4: case 0x5: return push(opcode);
    case 0x6: return change_state(opcode);
    case 0xC: case 0xD: return pop(opcode);
    default: return DECLINED;
    }
    // clang-format on
}

static uint32_t base_plus_constant(uint32_t opcode, uint32_t size)
{
    return machine.r[field(opcode, 5, 3)] + size * field(opcode, 10, 6);
}

static uint32_t base_plus_register(uint32_t opcode)
{
    return machine.r[field(opcode, 5, 3)] + machine.r[field(opcode, 8, 6)];
}

static uint32_t on_stack(uint32_t opcode)
{
    return machine.r[SP] + 4 * field(opcode, 7, 0);
}

static uint32_t in_pool(uint32_t opcode)
{
    return ((machine.r[PC] + 2) & ~3U) + 4 * field(opcode, 7, 0);
}

static uint32_t execute(const uint16_t *code)
{
    uint32_t opcode = code[0];
    uint32_t low = field(opcode, 2, 0); /* the two places that a destination may have */
    uint32_t high = field(opcode, 10, 8);
    uint32_t condition = field(opcode, 11, 8);
    // clang-format off
    switch (field(opcode, 15, 11)) {
    case 0x00: case 0x01: case 0x02: return shift_by_constant(opcode);
    case 0x03: return add_or_subtract(opcode);
    case 0x04: case 0x05: case 0x06: case 0x07: return calculate_with_constant(opcode);
    case 0x08: return high < 4 ? calculate_with_register(opcode)
                    : high < 7 ? use_high_register(opcode) : jump_to_register(opcode);
    case 0x09: return transfer(LDR, high, in_pool(opcode));
    case 0x0A: case 0x0B: return transfer(field(opcode, 11, 9), low, base_plus_register(opcode));
    case 0x0C: return transfer(STR, low, base_plus_constant(opcode, 4));
    case 0x0D: return transfer(LDR, low, base_plus_constant(opcode, 4));
    case 0x0E: return transfer(STRB, low, base_plus_constant(opcode, 1));
    case 0x0F: return transfer(LDRB, low, base_plus_constant(opcode, 1));
    case 0x10: return transfer(STRH, low, base_plus_constant(opcode, 2));
    case 0x11: return transfer(LDRH, low, base_plus_constant(opcode, 2));
    case 0x12: return transfer(STR, high, on_stack(opcode));
    case 0x13: return transfer(LDR, high, on_stack(opcode));
    case 0x14: return set_register(high, in_pool(opcode));
    case 0x15: return set_register(high, on_stack(opcode));
    case 0x16: case 0x17: return execute_miscellaneous(opcode);
    case 0x18: case 0x19: return transfer_many(opcode);
    case 0x1A: case 0x1B: return condition < ALWAYS ? branch(condition, sign_extended(opcode, 8)) : DECLINED;
    case 0x1C: return branch(ALWAYS, sign_extended(opcode, 11));
    case 0x1E: return code[1] < 0xC000 ? use_system(opcode, code[1]) : call(opcode, code[1]);
    default: return DECLINED;
    }
    // clang-format on
}

__attribute__((export_name("machineAddress"))) struct machine *machine_address(void)
{
    return &machine;
}

/* Starts no instruction after the budget, in cycles, is spent. Returns the cycles that they took.
 */
__attribute__((export_name("run"))) uint32_t run(int32_t budget)
{
    uint32_t spent = 0;
    machine.transfer = NO_TRANSFER;
    machine.may_have_unmasked = false;
    while ((int32_t)spent < budget && !machine.may_have_unmasked) {
        uint32_t pc = machine.r[PC] & ~1U;
        const uint16_t *code = (const uint16_t *)memory_at(pc, 2 * sizeof *code, true);
        machine.r[PC] = pc + 2;
        uint32_t cycles = code ? execute(code) : DECLINED;
        if (cycles == DECLINED) {
            machine.r[PC] = pc;
            break;
        }
        spent += cycles;
    }
    return spent;
}
