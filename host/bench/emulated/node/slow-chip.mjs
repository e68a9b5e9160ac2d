// The delays of a real RP2040 that the emulator leaves out, guessed on the high side. A failure
// that they would cure is one that the emulator cannot vouch for.
import { FLASH, FLASH_ALIASES_END, ROM_END } from './faults.mjs';

/** @typedef {import('rp2040js').RP2040} Chip */

const [CACHE_LINES, LINE_BYTES] = [2048, 8];
const MISS_NS = 800; // about 400 on the chip, and as much again for the constants that code loads
const ROM_FACTOR = 8;
const EXCEPTION_NS = 250;
const DMA_WORD_NS = 16;
const UNPACED = 0x3f;
const UART_FRAME_BITS = 10;
const UART_FIFO_BYTES = 32;

export class SlowChip {
  #lines = new Int32Array(CACHE_LINES);
  #owedNs = 0;

  /**
   * @param {Chip} chip
   * @param {Chip['core'][]} cores
   */
  constructor(chip, cores) {
    for (const core of cores) {
      const enter = core.exceptionEntry.bind(core);
      core.exceptionEntry = (number) => {
        this.#owedNs += EXCEPTION_NS;
        enter(number);
      };
    }
    for (const uart of chip.uart) {
      const hear = uart.onByte;
      let emptyAtNs = 0;
      uart.onByte = (byte) => {
        const nowNs = chip.clock.nanos;
        const byteNs = uart.baudDivider ? (UART_FRAME_BITS * 1e9) / uart.baudRate : 0;
        emptyAtNs = Math.max(emptyAtNs, nowNs) + byteNs;
        this.#owedNs += Math.max(0, emptyAtNs - nowNs - UART_FIFO_BYTES * byteNs);
        hear?.(byte);
      };
    }
    for (const channel of chip.dma.channels) {
      const schedule = channel.scheduleTransfer.bind(channel);
      channel.scheduleTransfer = () =>
        channel.treq === UNPACED ? channel['transferAlarm'].schedule(DMA_WORD_NS) : schedule();
    }
  }

  /** @type {(pc: number, tookNs: number) => number} What the instruction there takes longer. */
  delayNs(pc, tookNs) {
    const line = (pc / LINE_BYTES) | 0;
    const misses =
      pc >= FLASH && pc < FLASH_ALIASES_END && this.#lines[line % CACHE_LINES] !== line;
    if (misses) this.#lines[line % CACHE_LINES] = line;
    const delayNs = this.#owedNs + (misses ? MISS_NS : pc < ROM_END ? ROM_FACTOR * tookNs : 0);
    this.#owedNs = 0;
    return delayNs;
  }
}
