// Stands in for the boot ROM. Each function is a lone return instruction, and its work is done
// here when the PC gets there.
import { FLASH, ROM_END } from './faults.mjs';
import { Halt, Stop } from './halt.mjs';
import { DOUBLE_TABLE, FLOAT_TABLE } from './rom-floats.mjs';

/** @typedef {import('rp2040js').RP2040} Chip */
/** @typedef {Chip['core']} Core */
/** @typedef {(r: Uint32Array, core: Core, chip: Chip) => void} Work */
/** @typedef {{work: Work, cycles: (r: Uint32Array) => number}} Routine */

const [HEADER, LOOK_UP_POINTER, VERSION] = [0x10, 0x18, 3];
const DATA = { SF: 0x100, SD: 0x200 };
const FIRST_ROUTINE = 0x400;
const [THUMB, BX_LR] = [1, 0x4770];
const FLASH_STALL_CYCLES = 50000;

// Times are guesses on the low side, so that none makes up a minimum that the chip would miss.
const QUICK = () => 4;
/** @param {Uint32Array} r */
const BY_WORDS = (r) => 4 + (r[2] >>> 1);

/** @type {Work} */
function copy([to, from, count], core) {
  for (let i = 0; i < count; i++) core.writeUint8(to + i, core.readUint8(from + i));
}

/** @type {Work} */
function fill([to, value, count], core) {
  for (let i = 0; i < count; i++) core.writeUint8(to + i, value & 0xff);
}

/** @type {Work} Programming only clears bits. */
function program([offset, from, count], core, chip) {
  for (let i = 0; i < count; i++) chip.flash[offset + i] &= core.readUint8(from + i);
}

/** @param {number} word */
const bitsOf = (word) => [...word.toString(2).padStart(32, '0')];

/** @type {Record<string, [Work, Routine['cycles']?]>} */
const FUNCTIONS = {
  MC: [copy, BY_WORDS],
  C4: [copy, BY_WORDS],
  MS: [fill, (r) => 4 + (r[2] >>> 2)],
  S4: [fill, (r) => 4 + (r[2] >>> 2)],
  L3: [(r) => (r[0] = Math.clz32(r[0]))],
  T3: [(r) => (r[0] = r[0] ? 31 - Math.clz32(r[0] & -r[0]) : 32)],
  P3: [(r) => (r[0] = bitsOf(r[0]).filter((bit) => bit === '1').length)],
  R3: [(r) => (r[0] = parseInt(bitsOf(r[0]).reverse().join(''), 2))],
  IF: [() => {}],
  EX: [() => {}],
  FC: [() => {}],
  CX: [() => {}],
  RE: [([at, count], _, chip) => chip.flash.fill(0xff, at, at + count), () => FLASH_STALL_CYCLES],
  RP: [program, () => FLASH_STALL_CYCLES],
  UB: [
    () => {
      throw new Halt(Stop.ENDED, 'the program rebooted to BOOTSEL');
    },
  ],
};

/** @type {Routine[]} */
const routines = [];
/** @type {Record<string, number>} */
const addresses = { ...DATA };

/** @type {(work: Work, cycles?: Routine['cycles']) => number} */
function place(work, cycles = QUICK) {
  return (FIRST_ROUTINE + 2 * (routines.push({ work, cycles }) - 1)) | THUMB;
}

/** @type {Work} */
function lookUp(r) {
  const code = String.fromCharCode(r[1] & 0xff, (r[1] >> 8) & 0xff);
  if (!(code in addresses)) {
    throw new Halt(Stop.UNMODELLED, `the boot ROM's entry ${JSON.stringify(code)}`);
  }
  r[0] = addresses[code];
}

function layOut() {
  const rom = Buffer.alloc(ROM_END);
  rom.writeUInt32LE(FLASH | THUMB, 4);
  rom.set([...Buffer.from('Mu'), 1, VERSION], HEADER);
  rom.writeUInt16LE(place(lookUp), LOOK_UP_POINTER);
  for (const [code, [work, cycles]] of Object.entries(FUNCTIONS)) {
    addresses[code] = place(work, cycles);
  }
  for (const table of [FLOAT_TABLE, DOUBLE_TABLE]) {
    const start = table === FLOAT_TABLE ? DATA.SF : DATA.SD;
    rom[start - 2] = table.length;
    table.forEach((work, index) =>
      rom.writeUInt32LE(
        place(work, () => 20),
        start + 4 * index,
      ),
    );
  }
  routines.forEach((_, index) => rom.writeUInt16LE(BX_LR, FIRST_ROUTINE + 2 * index));
  return new Uint32Array(rom.buffer, rom.byteOffset, ROM_END / 4);
}

export const ROM_WORDS = layOut();

/** @type {(chip: Chip, core: Core) => number} Its cycles, or -1 if the PC is at no function. */
export function runRom(chip, core) {
  const routine = routines[((core.PC & ~1) - FIRST_ROUTINE) / 2];
  if (!routine) return -1;
  const cycles = routine.cycles(core.registers);
  routine.work(core.registers, core, chip);
  return cycles;
}
