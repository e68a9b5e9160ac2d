// Finds out whether a core only polls, and until when that must stay so. It tries the loop out,
// with the timer set forward if it reads that, and then puts everything back.
import { FLASH, FLASH_ALIASES_END, RAM, RAM_END, ROM_END } from './faults.mjs';

/** @typedef {import('rp2040js').RP2040} Chip */
/** @typedef {import('./watched-pico.mjs').Cpu} Cpu */
/** @typedef {{untilNs: number, polls: string, statuses: [number, number][]}} Spin */

const LONGEST_LOOP = 160; // instructions
const CLEARANCE_NS = 2000; // the last turns of a timed wait are really run
const [TIMER_HIGH, TIMER_LOW, TIMER_RAW_HIGH, TIMER_RAW_LOW] = [8, 0xc, 0x24, 0x28].map(
  (offset) => 0x40054000 + offset,
);

/** @type {[string, number[], (offset: number) => boolean][]} Reading these changes nothing. */
const STATUS_REGISTERS = [
  ['a pin', [0xd0000], (offset) => offset === 4],
  ['the other core', [0xd0000], (offset) => offset === 0x50],
  ['', [0xd0000], (offset) => offset === 0],
  ['the UART', [0x40034, 0x40038], (offset) => offset === 0x18],
  ['the SPI block', [0x4003c, 0x40040], (offset) => offset === 0xc],
  ['the I2C block', [0x40044, 0x40048], (offset) => [0x34, 0x70, 0x74, 0x78].includes(offset)],
  ['DMA', [0x50000], () => true],
  ['a PIO block', [0x50200, 0x50300], (offset) => offset < 0x10 || offset === 0x30],
];

/** @param {number} opcode BKPT, the hints but NOP, CPS, SVC, and the special registers. */
const isSpecial = (opcode) =>
  (opcode >> 9 === 0x5f && opcode !== 0xbf00) ||
  opcode >> 8 === 0xb6 ||
  opcode >> 8 === 0xdf ||
  (opcode >> 8 === 0xf3 && opcode !== 0xf3bf);

class Trial {
  polls = '';
  timed = false;
  /** @type {Map<number, number>} The status registers that it reads, with their values. */
  statuses = new Map();
  spoilt = false;
  /** @type {[number, number][]} Places in RAM, and the bytes that they held. */
  #undo = [];
  #chip;
  #cpu;
  #saved;

  /**
   * @param {Chip} chip
   * @param {Cpu} cpu
   */
  constructor(chip, cpu) {
    this.#chip = chip;
    this.#cpu = cpu;
    this.nowNs = chip.clock.nanos;
    const { core } = cpu;
    const { readUint32, readUint16, readUint8, writeUint32, writeUint16, writeUint8 } = core;
    const accessors = { readUint32, readUint16, readUint8, writeUint32, writeUint16, writeUint8 };
    const own = { ...accessors, APSR: core.APSR, BXWritePC: core.BXWritePC };
    this.#saved = { own, registers: core.registers.slice(), top: cpu.calls.top };
    // The return from an exception could not be undone.
    core.BXWritePC = (target) => (target >> 31 ? void this.#spoil() : own.BXWritePC(target));
    core.readUint32 = (at) => (this.#isMemory(at) ? readUint32(at) : this.#poll(at >>> 0));
    core.readUint16 = (at) => (this.#isMemory(at) ? readUint16(at) : this.#spoil());
    core.readUint8 = (at) => (this.#isMemory(at) ? readUint8(at) : this.#spoil());
    core.writeUint32 = (at, value) => this.#keep(at, 4) && writeUint32(at, value);
    core.writeUint16 = (at, value) => this.#keep(at, 2) && writeUint16(at, value);
    core.writeUint8 = (at, value) => this.#keep(at, 1) && writeUint8(at, value);
  }

  rewind() {
    for (const [offset, byte] of this.#undo.splice(0).reverse()) this.#chip.sram[offset] = byte;
    this.#cpu.core.registers.set(this.#saved.registers);
    this.#cpu.core.APSR = this.#saved.own.APSR;
    this.#cpu.calls.top = this.#saved.top;
    this.spoilt = false;
  }

  end() {
    this.rewind();
    Object.assign(this.#cpu.core, this.#saved.own);
  }

  /** Once round, back to the same place: a digest of the path, or NaN. */
  goRound() {
    const { core } = this.#cpu;
    const [start, sp] = [core.PC & ~1, core.SP];
    for (let count = 0, path = 0; count < LONGEST_LOOP && !this.spoilt; count++) {
      const pc = core.PC & ~1;
      if (count > 0 && pc === start && core.SP === sp) return path;
      if (pc < ROM_END || core.interruptsUpdated || isSpecial(this.#chip.readUint16(pc))) break;
      path = (Math.imul(path, 31) + pc) | 0;
      try {
        core.executeInstruction();
      } catch {
        break; // a fault, which the real run will meet in its time
      }
    }
    return NaN;
  }

  /** Its path, if going round once more changes nothing at all; else NaN. */
  settle() {
    const state = () => {
      const touched = new Map(this.#undo.map(([offset]) => [offset, this.#chip.sram[offset]]));
      return `${this.#cpu.core.registers} ${this.#cpu.core.APSR} ${[...touched]}`;
    };
    if (Number.isNaN(this.goRound() + this.goRound())) return NaN;
    const before = state();
    const path = this.goRound();
    return state() === before ? path : NaN;
  }

  #spoil() {
    this.spoilt = true;
    return 0;
  }

  /** @param {number} at */
  #isMemory(at) {
    return (at >= RAM && at < RAM_END) || (at >= FLASH && at < FLASH_ALIASES_END);
  }

  /** @type {(at: number, bytes: number) => boolean} */
  #keep = (at, bytes) => {
    this.spoilt ||= at < RAM || at >= RAM_END;
    for (let offset = at - RAM; !this.spoilt && offset < at - RAM + bytes; offset++) {
      this.#undo.push([offset, this.#chip.sram[offset]]);
    }
    return !this.spoilt;
  };

  /** @param {number} at */
  #poll(at) {
    const isLow = at === TIMER_LOW || at === TIMER_RAW_LOW;
    if (isLow || at === TIMER_HIGH || at === TIMER_RAW_HIGH) {
      this.timed = true;
      return (this.nowNs / 1000 / (isLow ? 1 : 2 ** 32)) >>> 0;
    }
    const found = STATUS_REGISTERS.find(
      ([, blocks, isStatus]) => blocks.includes(at >>> 12) && isStatus(at & 0xfff),
    );
    this.polls ||= found?.[0] ?? '';
    if (!found) return this.#spoil();
    const value = this.#chip.readUint32(at);
    this.statuses.set(at, value);
    return value;
  }
}

/** @type {(trial: Trial, path: number, limitNs: number) => number} */
function endOfTimedWait(trial, path, limitNs) {
  let [staysNs, leavesNs] = [trial.nowNs, limitNs];
  for (
    let triedNs = limitNs;
    leavesNs - staysNs > CLEARANCE_NS;
    triedNs = (staysNs + leavesNs) / 2
  ) {
    trial.rewind();
    trial.nowNs = triedNs;
    if (trial.settle() === path) staysNs = triedNs;
    else leavesNs = triedNs;
  }
  return staysNs;
}

/**
 * A loop that waits for a time is taken to wait for all earlier times too.
 * @type {(chip: Chip, cpu: Cpu, limitNs: number) => Spin | undefined} Of the active core.
 */
export function findSpin(chip, cpu, limitNs) {
  const trial = new Trial(chip, cpu);
  const path = trial.settle();
  const { timed, polls } = trial;
  const untilNs = timed && !Number.isNaN(path) ? endOfTimedWait(trial, path, limitNs) : limitNs;
  trial.end();
  if (Number.isNaN(path)) return undefined;
  return { untilNs, polls: timed ? 'the timer' : polls || 'memory', statuses: [...trial.statuses] };
}
