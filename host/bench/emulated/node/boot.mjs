// An RP2040 with an image in its memory, as the bootloaders would leave it.
import { shareState } from './core.mjs';
import { FLASH, RAM, RAM_END } from './faults.mjs';
import { afterWrite } from './hooks.mjs';
import { RP2040 } from './library.mjs';
import { ROM_WORDS } from './rom.mjs';

/** @typedef {{parts: {address: number, bytes: Uint8Array}[], entry: number}} Image */

const VECTORS = FLASH + 0x100; // after the second stage, which only sets the flash chip up

const PERIPHERAL_KEYS = 0x60000;
const SSI = 0x18000;
const SSI_DATA = 0x60;
const READ_UNIQUE_ID = 0x4b;
const COMMAND_AND_DUMMY_BYTES = 5;

/**
 * The flash chip's unique id becomes the board's. The host knows the emulator by it, even through
 * a serial port, and marks the results as emulated.
 * @param {Chip} chip
 */
function answerUniqueId(chip) {
  const flashPort = chip.peripherals[SSI];
  const read = flashPort.readUint32.bind(flashPort);
  /** @type {number[]} */
  let answers = [];
  afterWrite(flashPort, (offset, value) => {
    if (offset === SSI_DATA && value === READ_UNIQUE_ID) {
      answers = [...Buffer.alloc(COMMAND_AND_DUMMY_BYTES), ...Buffer.from('EMULATED')];
    }
  });
  flashPort.readUint32 = (offset) => (offset === SSI_DATA ? answers.shift() : null) ?? read(offset);
}

/** A reset erases 16 MB, which is wasted on the flash that the shared one is about to replace. */
class Chip extends RP2040 {
  reset() {
    if (this.flash.buffer === this.sram.buffer) super.reset();
  }
}

/** @param {Image} image An entry of 0 stands for the vector table in flash. */
export function boot({ parts, entry }) {
  const chip = new Chip();
  // Every store looks its address up here, and V8 would hash the sparse keys of a plain object.
  Object.assign(chip, { peripherals: Object.assign(new Array(PERIPHERAL_KEYS), chip.peripherals) });
  shareState(chip);
  chip.loadBootrom(ROM_WORDS);
  answerUniqueId(chip);
  for (const { address, bytes } of parts) {
    if (address >= RAM) chip.sram.set(bytes, address - RAM);
    else chip.flash.set(bytes, address - FLASH);
  }
  chip.core.VTOR = entry ? 0 : VECTORS;
  chip.core.SP = entry ? RAM_END : chip.readUint32(VECTORS);
  chip.core.PC = (entry || chip.readUint32(VECTORS + 4)) & ~1;
  return chip;
}
