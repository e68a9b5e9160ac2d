// Has the quick core (../quick_core) run the common instructions. That of rp2040js tries some eighty
// encodings in turn, so it is left only the rare instructions and the exceptions.
import { readFileSync } from 'node:fs';

/** @typedef {import('rp2040js').RP2040} Chip */
/** @typedef {{called(): void, jumped(): void} | null} Listener */
/** @typedef {{memory: WebAssembly.Memory, machineAddress(): number, run(budget: number): number}} QuickCore */

// The words of struct machine, and those of its transfers that may reach a block.
const [SP, PC, N, Z, C, V, MASKS, MAY_HAVE_UNMASKED] = [13, 15, 16, 17, 18, 19, 20, 21];
const [FOLLOWS_CALLS, TRANSFER, TRANSFER_REGISTER, TRANSFER_ADDRESS, WORDS] = [22, 23, 24, 25, 26];
const [STR, LDR, LDRB] = [0, 4, 6];
const [RAM_BYTES, FLASH_BYTES] = [264 * 1024, 16 * 1024 * 1024];
const [FIRST_BLOCK, SIO_PAGE] = [0x40000000, 0xd00000];

/** @type {Listener} */
let calls = null;

function loadQuickCore() {
  const code = new WebAssembly.Module(readFileSync(new URL('quick-core.wasm', import.meta.url)));
  const tellOfJump = (/** @type {number} */ isCall) => (isCall ? calls?.called() : calls?.jumped());
  return /** @type {QuickCore} */ (new WebAssembly.Instance(code, { env: { tellOfJump } }).exports);
}

const { memory, machineAddress, run } = loadQuickCore();
const r = new Int32Array(memory.buffer, machineAddress(), WORDS);

/** @param {Listener} listener Hears of each call, and of each jump that may be a return. */
export function followCalls(listener) {
  calls = listener;
  r[FOLLOWS_CALLS] = listener ? 1 : 0;
}

/** @param {Chip} chip It must be new, and the chip before it is spoilt. */
export function shareState(chip) {
  const { buffer } = memory;
  const ramAt = r.byteOffset + r.byteLength;
  Object.assign(chip, {
    sram: new Uint8Array(buffer, ramAt, RAM_BYTES).fill(0),
    sramView: new DataView(buffer, ramAt, RAM_BYTES),
    flash: new Uint8Array(buffer, ramAt + RAM_BYTES, FLASH_BYTES),
    flashView: new DataView(buffer, ramAt + RAM_BYTES, FLASH_BYTES),
  });
  Object.assign(chip.core, { registers: new Uint32Array(buffer, r.byteOffset, 16).fill(0) });
}

/** @param {Chip} chip It comes alone: a block must see the right time, and may set an alarm. */
function transferOnBus(chip) {
  const kind = r[TRANSFER];
  const d = r[TRANSFER_REGISTER];
  const address = r[TRANSFER_ADDRESS] >>> 0;
  r[PC] += 2;
  // The core's accessors look for faults, which a block's register or a pin's cannot cause.
  const isRegister = address >>> 8 === SIO_PAGE || chip.findPeripheral(address) !== undefined;
  if (isRegister && kind !== LDRB && (address & 3) === 0 && address >= FIRST_BLOCK) {
    if (kind === STR) chip.writeUint32(address, r[d] >>> 0);
    else r[d] = chip.readUint32(address);
  } else if (kind === STR) chip.core.writeUint32(address, r[d] >>> 0);
  else r[d] = kind === LDR ? chip.core.readUint32(address) : chip.core.readUint8(address);
  return 1 + chip.core.cyclesIO(address, kind === STR);
}

/** @type {(core: Chip['core'], budget: number) => number} 0 if it declines the first instruction. */
function runQuickly(core, budget) {
  r[N] = core.N ? -1 : 0;
  r[Z] = core.Z ? 0 : 1;
  r[C] = core.C ? -1 : 0;
  r[V] = core.V ? -1 : 0;
  r[MASKS] = core.PM ? 1 : 0;
  const spent = run(budget);
  core.N = r[N] < 0;
  core.Z = r[Z] === 0;
  core.C = r[C] < 0;
  core.V = r[V] < 0;
  core.PM = r[MASKS] !== 0;
  core.interruptsUpdated ||= r[MAY_HAVE_UNMASKED] !== 0;
  return spent;
}

/**
 * Runs at least one instruction, and starts none after the budget, in cycles, is spent.
 * @type {(chip: Chip, budget: number) => number} The cycles that they took.
 */
export function runInstructions(chip, budget) {
  const { core } = chip;
  while (core.interruptsUpdated && core.checkForInterrupts()) core.waiting = false;
  const spent = runQuickly(core, budget);
  if (spent > 0) return spent;
  const kind = r[TRANSFER];
  if (kind === LDR || kind === STR || kind === LDRB) return transferOnBus(chip);
  const pc = r[PC];
  const sp = r[SP];
  const cycles = core.executeInstruction();
  // A branch to itself can only be left by an interrupt, so it need not be run.
  core.waiting ||= r[PC] === pc && r[SP] === sp;
  return cycles;
}
