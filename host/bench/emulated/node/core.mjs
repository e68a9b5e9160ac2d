// Runs the common instructions, with the cycle counts of rp2040js. Its own core tries some eighty
// encodings in turn, so it is left only the rare instructions and the exceptions.
import { decode, Kind, Register } from './thumb.mjs';

/** @typedef {import('rp2040js').RP2040} Chip */

const { SP, LR, PC, NONE, POOL } = Register;
const { ADDS, SUBS, ANDS, BICS, EORS, ORRS, MULS, LSLS, LSRS, ADD, UXT } = Kind;
const { LDR, LDRH, LDRB, STR, STRH, STRB, PUSH, POP, B, BX, BL, RARE } = Kind;
const [RAM_ADDRESS, RAM_BYTES] = [0x20000000, 264 * 1024];
const [FLASH_ADDRESS, FLASH_BYTES] = [0x10000000, 16 * 1024 * 1024];
const DECLINED = 0; // in place of a count of cycles

// V8 makes much better code for arrays that are constants, so each chip in turn is given these.
const memory = new DataView(new ArrayBuffer(RAM_BYTES + FLASH_BYTES));
const r = new Int32Array(new ArrayBuffer(4 * 32));
const [N, Z, C, V] = [28, 29, 30, 31]; // Z is set if its word is 0, the others if it is negative
const operationOfOpcode = new Int32Array(0x10000);

/** @param {Chip} chip It must be new, and the chip before it is spoilt. */
export function shareState(chip) {
  const sram = new Uint8Array(memory.buffer, 0, RAM_BYTES).fill(0);
  const flashView = new DataView(memory.buffer, RAM_BYTES);
  const flash = new Uint8Array(memory.buffer, RAM_BYTES);
  Object.assign(chip, { sram, sramView: memory, flash, flashView });
  Object.assign(chip.core, { registers: new Uint32Array(r.fill(0).buffer, 0, 16) });
}

/** @type {(address: number) => number} Negative unless a whole word there is in RAM or flash. */
function offsetOf(address) {
  if ((address - RAM_ADDRESS) >>> 0 <= RAM_BYTES - 4) {
    return (address - RAM_ADDRESS) | 0;
  }
  const inFlash = (address - FLASH_ADDRESS) | 0;
  return inFlash >>> 0 <= FLASH_BYTES - 4 ? RAM_BYTES + inFlash : -1;
}

/** @type {(a: number, b: number, carry: number) => number} */
function add(a, b, carry) {
  const sum = (a + b + carry) | 0;
  r[C] = (a & b) | ((a | b) & ~sum);
  r[V] = (a ^ sum) & (b ^ sum);
  return sum;
}

/** @type {(kind: number, a: number, b: number) => number} */
function calculate(kind, a, b) {
  // prettier-ignore
  switch (kind) {
    case SUBS: return add(a, ~b, 1);
    case ORRS: return a | b;
    case ADDS: return add(a, b, 0);
    case LSLS: r[C] = a << (b - 1); return a << b;
    case LSRS: r[C] = a << (32 - b); return (a >>> b) | 0;
    case EORS: return a ^ b;
    case ANDS: return a & b;
    case BICS: return a & ~b;
    default: return Math.imul(a, b);
  }
}

/** @type {(kind: number, d: number, offset: number) => number} An odd half-word is rare. */
function transfer(kind, d, offset) {
  // prettier-ignore
  switch (offset < 0 || (kind <= STRH && offset & 1) ? RARE : kind) {
    case LDR: r[d] = memory.getInt32(offset, true); return 2;
    case LDRB: r[d] = memory.getUint8(offset); return 2;
    case STR: memory.setInt32(offset, r[d], true); return 2;
    case STRB: memory.setInt8(offset, r[d]); return 2;
    case LDRH: r[d] = memory.getUint16(offset, true); return 2;
    case STRH: memory.setInt16(offset, r[d], true); return 2;
    default: return DECLINED;
  }
}

/** @type {(isPop: boolean, count: number, list: number) => number} Bit 8 is PC or LR. */
function useStack(isPop, count, list) {
  const bottom = r[SP] - RAM_ADDRESS - (isPop ? 0 : 4 * count);
  const top = bottom + 4 * count;
  const returns = isPop && list > 0xff;
  if (bottom < 0 || top > RAM_BYTES || (returns && memory.getInt32(top - 4, true) < 0)) {
    return DECLINED; // an exception returns to a negative address
  }
  for (let rest = list, offset = bottom; rest; rest &= rest - 1, offset += 4) {
    const bit = 31 - Math.clz32(rest & -rest);
    if (isPop) r[bit < 8 ? bit : PC] = memory.getInt32(offset, true);
    else memory.setInt32(offset, r[bit < 8 ? bit : LR], true);
  }
  r[SP] = RAM_ADDRESS + (isPop ? top : bottom);
  return count + (returns ? 2 : +(list <= 0xff));
}

/** @param {number} condition An odd one is the opposite of the one before it. */
function holds(condition) {
  const zero = +(r[Z] === 0);
  // prettier-ignore
  switch (condition >> 1) {
    case 0: return zero ^ (condition & 1);
    case 1: return (r[C] >>> 31) ^ (condition & 1);
    case 2: return (r[N] >>> 31) ^ (condition & 1);
    case 3: return (r[V] >>> 31) ^ (condition & 1);
    case 4: return ((r[C] >>> 31) & ~zero) ^ (condition & 1);
    case 5: return (~(r[N] ^ r[V]) >>> 31) ^ (condition & 1);
    case 6: return ((~(r[N] ^ r[V]) >>> 31) & ~zero) ^ (condition & 1);
    default: return 1;
  }
}

/** @type {(link: number, target: number, cycles: number) => number} */
function jump(link, target, cycles) {
  r[link] = r[PC] | 1;
  r[PC] = target;
  return cycles;
}

/** @param {number} highBits BL has a second half-word, and one that goes far counts as rare. */
function call(highBits) {
  const second = memory.getUint16(offsetOf(r[PC] - 2) + 2, true);
  r[PC] += 2;
  return second < 0xf800 ? DECLINED : jump(LR, r[PC] + (highBits << 12) + 2 * (second & 0x7ff), 3);
}

/** @type {(chip: Chip, kind: number, d: number, address: number) => number} */
function transferOnBus(chip, kind, d, address) {
  if (kind === STR) chip.writeUint32(address, r[d] >>> 0);
  else r[d] = kind === LDR ? chip.readUint32(address) : chip.readUint8(address);
  return 1 + chip.core.cyclesIO(address, kind === STR);
}

/** @type {(chip: Chip, budget: number) => number} 0 if the first instruction is not common. */
function runCommon(chip, budget) {
  let spent = 0;
  for (let pc, codeAt; (codeAt = offsetOf((pc = r[PC] &= ~1))) >= 0 && spent < budget;) {
    const opcode = memory.getUint16(codeAt, true);
    const operation = (operationOfOpcode[opcode] ||= decode(opcode));
    r[PC] = pc + 2;
    r[POOL] = (pc + 4) & ~3;
    const kind = operation & 31;
    const d = (operation >> 5) & 31;
    const a = r[(operation >> 10) & 31];
    const b = (r[(operation >> 15) & 31] + (operation >> 20)) | 0;
    let cycles = 1;
    if (kind <= MULS) r[d] = r[N] = r[Z] = calculate(kind, a, b);
    else if (kind <= STRB) cycles = transfer(kind, d, offsetOf((a + b) | 0));
    else if (kind === B) cycles = holds(d) ? jump(NONE, pc + 4 + 2 * b, 2) : 1;
    else if (kind === ADD) r[d] = a + b;
    else if (kind === UXT) r[d] = a & ((1 << b) - 1);
    else if (kind === PUSH || kind === POP) cycles = useStack(kind === POP, d, b);
    else if (kind === BL) cycles = call(b);
    else cycles = kind === BX && a >= 0 ? jump(d, a, 2) : DECLINED;
    if (cycles === DECLINED) {
      // A peripheral must see the right time, and may set an alarm: its access stands alone.
      if (spent === 0 && (kind === LDR || kind === STR || kind === LDRB)) {
        return transferOnBus(chip, kind, d, (a + b) >>> 0);
      }
      r[PC] = pc;
      break;
    }
    spent = (spent + cycles) | 0;
  }
  return spent;
}

/**
 * Runs at least one instruction, and starts none after the budget, in cycles, is spent.
 * @type {(chip: Chip, budget: number) => number} The cycles that they took.
 */
export function runInstructions(chip, budget) {
  const { core } = chip;
  if (!core.interruptsUpdated) {
    r[N] = core.N ? -1 : 0;
    r[Z] = core.Z ? 0 : 1;
    r[C] = core.C ? -1 : 0;
    r[V] = core.V ? -1 : 0;
    const spent = runCommon(chip, budget);
    core.N = r[N] < 0;
    core.Z = r[Z] === 0;
    core.C = r[C] < 0;
    core.V = r[V] < 0;
    if (spent > 0) return spent;
  }
  const pc = r[PC];
  const sp = r[SP];
  const cycles = core.executeInstruction();
  // A branch to itself can only be left by an interrupt, so it need not be run.
  core.waiting ||= r[PC] === pc && r[SP] === sp;
  return cycles;
}
