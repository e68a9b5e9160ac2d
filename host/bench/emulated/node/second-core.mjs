// What rp2040js lacks of the second core: the core itself, the FIFOs between the two, and the boot
// ROM's part in starting it.
import { afterWrite } from './hooks.mjs';

/** @typedef {import('rp2040js').RP2040} Chip */
/** @typedef {import('./watched-pico.mjs').Cpu} Cpu */

const [CPUID, FIFO_STATUS, FIFO_WRITE, FIFO_READ] = [0, 0x50, 0x54, 0x58];
const [FIRST_PRIVATE, LAST_PRIVATE] = [0x60, 0xfc]; // the divider and the interpolators
const FIFO_WORDS = 8;
const FIRST_FIFO_IRQ = 15;
const [PSM, FORCE_OFF, PROCESSOR_1] = [0x40010, 4, 1 << 16];
const BACK_TO_ROM = 0x80000001; // no real address, so that the quick core leaves the return to us
const GREETING = [0, 0, 1];

/** @type {<T extends object>(thing: T, ...values: unknown[]) => T} Its class is not exported. */
const another = (thing, ...values) => Reflect.construct(thing.constructor, values);

/** @type {(chip: Chip, core: Chip['core']) => Chip['ppb']} An NVIC and SysTick of its own. */
export function privateBus(chip, core) {
  const { clock, clkSys, logger } = chip;
  const bus = another(chip.ppb, { core, clock, clkSys, logger }, 'PPB');
  chip.addClockListener((hertz) => (bus.systickTimer.frequency = hertz));
  return bus;
}

/** @param {Chip} chip */
export const newCore = (chip) => another(chip.core, chip);

/**
 * @param {Chip} chip
 * @param {Cpu[]} cpus
 */
export function joinCores(chip, cpus) {
  /** @type {number[][]} What waits for each core. */
  const inboxes = [[], []];
  /** @type {number[]} */
  let heard = [];
  let held = false;
  let inRom = true;

  function signal() {
    cpus.forEach(({ core }, n) => core.setInterrupt(FIRST_FIFO_IRQ + n, inboxes[n].length > 0));
  }

  /** @param {number} word The ROM echoes each, and waits for the greeting and three addresses. */
  function hearInRom(word) {
    inboxes[0].push(word);
    cpus[0].core.eventRegistered = true;
    heard = [...heard, word].slice(-GREETING.length - 3);
    if (heard.length === GREETING.length + 3 && GREETING.every((due, i) => heard[i] === due)) {
      const [VTOR, SP, entry] = heard.slice(GREETING.length);
      Object.assign(cpus[1].core, { VTOR, SP, PC: entry & ~1, LR: BACK_TO_ROM, waiting: false });
      cpus[1].running = true;
      cpus[1].calls.top = null;
      inRom = false;
    }
  }

  const { sio } = chip;
  const secondSio = another(sio, chip);
  const [read, write] = [sio.readUint32.bind(sio), sio.writeUint32.bind(sio)];
  /** @param {number} offset */
  const isSeconds = (offset) =>
    offset >= FIRST_PRIVATE && offset <= LAST_PRIVATE && chip.core === cpus[1].core;
  sio.readUint32 = (offset) => {
    const n = +(chip.core === cpus[1].core);
    if (offset === CPUID) return n;
    if (offset === FIFO_STATUS) {
      return +(inboxes[n].length > 0) | (+(inboxes[1 - n].length < FIFO_WORDS) << 1);
    }
    if (offset !== FIFO_READ)
      return isSeconds(offset) ? secondSio.readUint32(offset) : read(offset);
    const word = inboxes[n].shift() ?? 0;
    signal();
    return word;
  };
  sio.writeUint32 = (offset, value) => {
    if (offset === FIFO_WRITE) {
      const inbox = inboxes[+(chip.core === cpus[0].core)];
      if (inRom) hearInRom(value >>> 0);
      else if (inbox.length < FIFO_WORDS) inbox.push(value);
      signal();
    } else if (isSeconds(offset)) secondSio.writeUint32(offset, value);
    else if (offset !== FIFO_STATUS) write(offset, value);
  };

  function returnToRom() {
    [cpus[1].running, inRom, heard, inboxes[1]] = [false, true, [], []];
  }

  const branch = cpus[1].core.BXWritePC.bind(cpus[1].core);
  cpus[1].core.BXWritePC = (target) =>
    target >>> 0 === BACK_TO_ROM ? returnToRom() : branch(target);

  afterWrite(chip.peripherals[PSM], (offset, value) => {
    if (offset !== FORCE_OFF) return;
    if (value & PROCESSOR_1) {
      Object.assign(cpus[1].core, { enabledInterrupts: 0, PM: false, IPSR: 0, currentMode: 0 });
      returnToRom();
    } else if (held) {
      inboxes[0].push(0);
      signal();
    }
    held = (value & PROCESSOR_1) !== 0;
  });
}
