/* The state that the quick core shares with node/core.mjs, which knows this layout. */
#pragma once

#include <stdbool.h>
#include <stdint.h>

#define RAM_ADDRESS 0x20000000U
#define RAM_BYTES (264 * 1024U)
#define FLASH_ADDRESS 0x10000000U
#define FLASH_BYTES (16 * 1024 * 1024U)

/* In place of a count of cycles: nothing was done, and rp2040js must run the instruction. */
#define DECLINED 0

enum {
    SP = 13,
    LR,
    PC
};

/* Numbered as in the encoding with two registers. */
enum transfer {
    STR,
    STRH,
    STRB,
    LDRSB,
    LDR,
    LDRH,
    LDRB,
    LDRSH,
    NO_TRANSFER
};

struct machine {
    uint32_t r[16];
    int32_t n, z, c, v; /* Z is set if its word is 0, the others if theirs is negative */
    uint32_t masks_interrupts;
    uint32_t may_have_unmasked; /* this ends the run, so that an interrupt can be taken */
    uint32_t follows_calls;

    /* The load or store that was declined, if it was the first instruction. */
    enum transfer transfer;
    uint32_t transfer_register;
    uint32_t transfer_address;

    uint8_t memory[RAM_BYTES + FLASH_BYTES];
};

extern struct machine machine;

/* Bits `high` to `low` of an opcode. */
static inline uint32_t field(uint32_t opcode, int high, int low)
{
    return opcode >> low & ((2U << (high - low)) - 1);
}

static inline uint32_t sign_extended(uint32_t value, int bits)
{
    uint32_t sign = 1U << (bits - 1);
    return ((value & (2 * sign - 1)) ^ sign) - sign;
}

/* An exception returns to a negative address, and an even one faults. */
static inline bool is_thumb(uint32_t target)
{
    return (target & 0x80000001) == 1;
}

/* NULL unless all the bytes are in RAM, or else in flash and only to be read. */
static inline uint8_t *memory_at(uint32_t address, uint32_t size, bool reading)
{
    if (address - RAM_ADDRESS <= RAM_BYTES - size) {
        return machine.memory + (address - RAM_ADDRESS);
    }
    bool in_flash = reading && address - FLASH_ADDRESS <= FLASH_BYTES - size;
    return in_flash ? machine.memory + RAM_BYTES + (address - FLASH_ADDRESS) : 0;
}

/* In node/core.mjs. It hears of each call, and of each jump that may be a return. */
__attribute__((import_name("tellOfJump"))) void tell_of_jump(bool is_call);

/* Each takes the opcode, with the PC already past it, and returns the cycles or DECLINED. */
uint32_t shift_by_constant(uint32_t opcode);
uint32_t add_or_subtract(uint32_t opcode);
uint32_t calculate_with_constant(uint32_t opcode);
uint32_t calculate_with_register(uint32_t opcode);
uint32_t use_high_register(uint32_t opcode);
uint32_t extend(uint32_t opcode);
uint32_t push(uint32_t opcode);
uint32_t pop(uint32_t opcode);
uint32_t transfer_many(uint32_t opcode);
uint32_t change_state(uint32_t opcode);
uint32_t use_system(uint32_t opcode, uint32_t second_half);

uint32_t transfer(enum transfer kind, uint32_t number, uint32_t address);
