// Runs every opcode, and then stretches of random code, on the quick core and on that of rp2040js,
// from the same seeded states. Usage: core.mjs SHARED_EMULATOR_FOLDER
import assert from 'node:assert/strict';

const folder = process.argv[2];
/** @type {typeof import('rp2040js')} */
const { RP2040 } = await import(`${folder}/node_modules/rp2040js/dist/esm/index.js`);
/** @type {typeof import('../../host/bench/emulated/node/core.mjs')} */
const { runInstructions, shareState } = await import(`${folder}/core.mjs`);

const [RAM, RAM_END, FLASH, FLASH_END] = [0x20000000, 0x20042000, 0x10000000, 0x11000000];
const PLACES = [0, 0, RAM, RAM + 512, RAM_END, FLASH, FLASH_END, 0x40000000, 0x50000000, 2 ** 31];
const WINDOW_BYTES = 2048;

let seed = 1;
/** @param {number} limit */
function below(limit) {
  seed = (Math.imul(seed, 1664525) + 1013904223) >>> 0;
  return Math.floor((seed / 2 ** 32) * limit);
}
const anyWord = () => (below(4) ? PLACES[below(PLACES.length)] + below(17) - 8 : below(2 ** 32));

/** @param {boolean} isQuick Its peripherals only keep a log. */
function makeChip(isQuick) {
  const chip = new RP2040();
  /** @type {number[]} */
  const log = [];
  const block = {
    readUint32: (/** @type {number} */ offset) => log.push(offset),
    writeUint32Atomic: (/** @type {number[]} */ ...access) => log.push(...access),
  };
  if (isQuick) shareState(chip);
  return Object.assign(chip, {
    log,
    logger: { debug() {}, info() {}, warn() {}, error() {} },
    findPeripheral: (/** @type {number} */ address) => (address >>> 30 === 1 ? block : undefined),
  });
}
const [quick, plain] = [makeChip(true), makeChip(false)];

/** @param {typeof quick} chip Bit 0 of the PC means nothing. */
const stateOf = ({ core, log }) =>
  [...core.registers.slice(0, 15), core.PC >>> 1, core.xPSR, core.PM, ...log.splice(0)].join();

/** @type {(opcodes: number[], budget: number) => void} */
function compare(opcodes, budget) {
  const start = [RAM, FLASH][below(2)] + 1024 + 2 * below(2);
  const registers = Array.from({ length: 15 }, anyWord);
  const stack = [RAM + 512, RAM + 512, RAM, RAM_END, FLASH][below(5)] + 4 * (below(21) - 10);
  const stacked = Array.from({ length: 9 }, () => (below(8) ? anyWord() : 0xfffffff9));
  const mode = {
    currentMode: below(2),
    interruptsUpdated: false,
    APSR: below(16) << 28,
    PM: below(2) === 1,
  };
  for (const chip of [quick, plain]) {
    chip.core.registers.set(registers);
    Object.assign(chip.core, { SP: stack, PC: start }, mode);
    stacked.forEach((word, index) => chip.writeUint32(stack + 4 * index, word));
    opcodes.forEach((opcode, index) => chip.writeUint16(start + 2 * index, opcode));
  }
  const spent = runInstructions(quick, budget);
  let [expected, before] = [0, 0];
  do {
    [before, expected] = [expected, expected + plain.core.executeInstruction()];
  } while (expected < spent);
  const what = `opcodes ${opcodes.map((opcode) => opcode.toString(16))}`;
  assert.equal(`${spent}: ${stateOf(quick)}`, `${expected}: ${stateOf(plain)}`, what);
  assert.equal(quick.core.interruptsUpdated, plain.core.interruptsUpdated, what);
  assert.ok(before < budget, `${what} ran past the budget`);
  assert.ok(Buffer.compare(quick.sram, plain.sram) === 0, `${what} in RAM`);
  const [a, b] = [quick, plain].map((chip) => chip.flash.subarray(0, WINDOW_BYTES));
  assert.ok(Buffer.compare(a, b) === 0, `${what} in flash`);
}

console.warn = () => {}; // rp2040js warns of each stray address in the SIO
quick.flash.fill(0xff);
for (let opcode = 0; opcode <= 0xffff; opcode++) {
  compare([opcode, 0xf000 + below(0x1000)], 1);
}
for (const first of [0xf380, 0xf385, 0xf38d, 0xf3bf, 0xf3ef]) {
  // MSR, the barriers and MRS: their second halves lie here.
  for (let second = 0x8000; second < 0x9000; second++)
    compare([first, second, 0x3001], 1 + below(8));
}
for (let round = 0; round < 10000; round++) {
  // Half of them are arithmetic, which never ends a stretch.
  const opcodes = Array.from({ length: 12 }, () => below(below(2) ? 0x4400 : 0x10000));
  compare(opcodes, 1 + below(16));
}
console.log('the cores agree');
