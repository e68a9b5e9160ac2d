// An RP2040 with a UF2 image in its flash, about to run its second-stage bootloader.
import { readFileSync } from 'node:fs';
import { RP2040 } from 'rp2040js';
import uf2 from 'uf2';
import { shareState } from './core.mjs';
import { afterWrite } from './hooks.mjs';

const FLASH_ADDRESS = 0x10000000;
const UF2_BLOCK_BYTES = 512;
const STACK_TOP = 0x20042000;

const PERIPHERAL_KEYS = 0x60000;
const SSI = 0x18000;
const SSI_DATA = 0x60;
const READ_UNIQUE_ID = 0x4b;
const COMMAND_AND_DUMMY_BYTES = 5;

const LOOK_UP_POINTER = 0x18;
const LOOK_UP_FUNCTION = 0x40;
const EMPTY_FUNCTION = LOOK_UP_FUNCTION + 2;
const THUMB = 1;
const MOVS_R0 = 0x2000;
const BX_LR = 0x4770;

/**
 * rp2040js comes without the boot ROM. The firmware needs it only to leave and enter execution
 * from flash, so every function that it looks up may just return.
 */
function stubRom() {
  const halfWords = new Uint16Array(0x40);
  halfWords[LOOK_UP_POINTER / 2] = LOOK_UP_FUNCTION | THUMB;
  halfWords[LOOK_UP_FUNCTION / 2] = MOVS_R0 | EMPTY_FUNCTION | THUMB;
  halfWords[EMPTY_FUNCTION / 2] = BX_LR;
  return new Uint32Array(halfWords.buffer);
}

/**
 * The flash chip's unique id becomes the board's. The host knows the emulator by it, even through
 * a serial port, and marks the results as emulated.
 * @param {RP2040} chip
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

/** @param {string} uf2Path */
export function boot(uf2Path) {
  const chip = new RP2040();
  // It logs every touch of a register that it does not model, and the SDK's start-up has many.
  const ignore = () => {};
  chip.logger = { debug: ignore, info: ignore, warn: ignore, error: ignore };
  // Every store looks its address up here, and V8 would hash the sparse keys of a plain object.
  Object.assign(chip, { peripherals: Object.assign(new Array(PERIPHERAL_KEYS), chip.peripherals) });
  shareState(chip);
  chip.loadBootrom(stubRom());
  answerUniqueId(chip);
  const image = readFileSync(uf2Path);
  for (let offset = 0; offset < image.length; offset += UF2_BLOCK_BYTES) {
    const block = uf2.decodeBlock(new Uint8Array(image.subarray(offset, offset + UF2_BLOCK_BYTES)));
    chip.flash.set(block.payload, block.flashAddress - FLASH_ADDRESS);
  }
  chip.core.SP = STACK_TOP;
  chip.core.LR = 0; // tells the second stage to go on to the image's vector table
  chip.core.PC = FLASH_ADDRESS;
  return chip;
}
