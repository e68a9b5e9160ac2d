// The hard faults of a Cortex-M0+ in an RP2040, none of which rp2040js raises.
import { Halt, hardFault, hex, Stop } from './halt.mjs';

/** @typedef {import('rp2040js').RP2040} Chip */
/** @typedef {Chip['core']} Core */

export const ROM_END = 0x4000;
export const [FLASH, FLASH_ALIASES_END] = [0x10000000, 0x14000000];
export const [RAM, RAM_END] = [0x20000000, 0x20042000];
const NULL_PAGE_END = 0x40;

/** @type {(address: number, start: number, end: number) => boolean} */
const within = (address, start, end) => address >= start && address < end;

/** @type {[number, number, string][]} The chip has these, and rp2040js does not. */
const MISSING = [
  [0x15000000, 0x15004000, 'the XIP cache as RAM'],
  [0x21000000, 0x21040000, 'the unstriped view of RAM'],
  [0x50400000, 0x50404000, 'the XIP stream'],
];

/** @type {(chip: Chip, address: number) => boolean} */
const isMapped = (chip, address) =>
  within(address, RAM, RAM_END) ||
  within(address, 0xd0000000, 0xd0000180) ||
  address < ROM_END ||
  within(address, FLASH, FLASH_ALIASES_END) ||
  address >>> 12 === 0xe000e ||
  address >>> 12 === 0x50100 ||
  chip.findPeripheral(address) !== undefined;

/** @type {(chip: Chip, address: number, bytes: number, action: string) => void} */
function check(chip, address, bytes, action) {
  if (address & (bytes - 1)) {
    throw hardFault(`unaligned ${8 * bytes}-bit ${action} ${hex(address)}`);
  }
  if (!isMapped(chip, address)) {
    const missing = MISSING.find(([start, end]) => within(address, start, end));
    throw missing
      ? new Halt(Stop.UNMODELLED, `${missing[2]}, at ${hex(address)}`)
      : hardFault(`${action} unmapped memory at ${hex(address)}`);
  }
}

/** @param {number} target */
function badJump(target) {
  return target >>> 0 < NULL_PAGE_END
    ? hardFault('call through a null pointer')
    : hardFault(`jump to ${hex(target)}, which is no Thumb code`);
}

/** @type {(chip: Chip, core: Core, onLostStore: (address: number) => void) => void} */
function guardMemory(chip, core, onLostStore) {
  /** @type {(address: number, bytes: number) => boolean} */
  function mayStore(address, bytes) {
    check(chip, address, bytes, 'store to');
    if (address < FLASH_ALIASES_END) {
      onLostStore(address);
    }
    return address >= FLASH_ALIASES_END;
  }
  core.readUint32 = (at) => (check(chip, at >>> 0, 4, 'load from'), chip.readUint32(at));
  core.readUint16 = (at) => (check(chip, at >>> 0, 2, 'load from'), chip.readUint16(at >>> 0));
  core.readUint8 = (at) => (check(chip, at >>> 0, 1, 'load from'), chip.readUint8(at >>> 0));
  core.writeUint32 = (at, value) => mayStore(at >>> 0, 4) && chip.writeUint32(at, value);
  core.writeUint16 = (at, value) => mayStore(at >>> 0, 2) && chip.writeUint16(at >>> 0, value);
  core.writeUint8 = (at, value) => mayStore(at >>> 0, 1) && chip.writeUint8(at >>> 0, value);
}

/** @type {(chip: Chip, core: Core) => void} For the instruction that is about to run. */
function checkInstruction(chip, core) {
  const pc = core.PC & ~1;
  const opcode = chip.readUint16(pc);
  const target = core.registers[(opcode >> 3) & 15];
  if ((opcode & 0xff87) === 0x4780 && !(target & 1)) {
    throw badJump(target);
  }
  if (opcode >> 8 === 0xde || opcode >> 4 === 0xf7f) {
    throw hardFault('undefined instruction, as compilers put for a trap or a null pointer');
  }
}

/**
 * @param {Chip} chip
 * @param {Core} core
 * @param {(core: Core) => number} runRom Does a function's work; its cycles, or -1 for no function.
 * @param {(address: number) => void} onLostStore For ROM and flash, which ignore it.
 */
export function guardCore(chip, core, runRom, onLostStore) {
  guardMemory(chip, core, onLostStore);
  const branch = core.BXWritePC.bind(core);
  core.BXWritePC = (target) => {
    if (!(target & 1)) throw badJump(target);
    branch(target);
  };
  const execute = core.executeInstruction.bind(core);
  core.executeInstruction = () => {
    const pc = (core.PC & ~1) >>> 0;
    try {
      const isCode = within(pc, RAM, RAM_END) || within(pc, FLASH, FLASH_ALIASES_END);
      const romCycles = isCode ? 0 : runRom(core);
      if (romCycles < 0) throw badJump(pc);
      checkInstruction(chip, core);
      return romCycles + execute();
    } catch (halt) {
      if (halt instanceof Halt) halt.address ??= pc;
      throw halt;
    }
  };
}
