// Draws what an SPI block (an Arm PL022, in Motorola format) sends on its clock and TX pins. A
// word leaves the FIFO only when the one before is out, so a driver can be caught not waiting.
import { makePlotter } from './drawing.mjs';
import { afterWrite } from './hooks.mjs';
import { PinFunction } from './pins.mjs';

const CONTROL0 = 0;
const IDLES_HIGH = 1 << 6;
const LATCHES_ON_SECOND_EDGE = 1 << 7;

const PINS_OF_BLOCK = [0x00ff00ff, 0x3f00ff00];
const CLOCK_PINS = 0x04444444;
const TX_PINS = 0x08888888;

/**
 * @param {import('rp2040js').RP2040} chip
 * @param {number} index
 * @param {import('./pins.mjs').Pins} pins
 */
export function drawSpi(chip, index, pins) {
  const block = chip.spi[index];
  const plot = makePlotter(chip);
  let control = 0;
  let lastWordEndNs = -1;

  /** @param {boolean} active */
  function setClock(active) {
    const high = active !== ((control & IDLES_HIGH) !== 0);
    pins.setFromBlock(PinFunction.SPI, CLOCK_PINS & PINS_OF_BLOCK[index], high);
  }

  /**
   * With the first edge latching, the block pulses its own frame signal between words, which
   * costs a clock and a half. With the second, words follow without a gap.
   * @param {number} word
   * @returns {import('./drawing.mjs').Drawing}
   */
  function* drawWord(word) {
    const halfNs = 0.5e9 / block.clockFrequency;
    const late = (control & LATCHES_ON_SECOND_EDGE) !== 0;
    if (!late || chip.clock.nanos > lastWordEndNs) {
      yield halfNs;
    }
    for (let bit = block.dataBits - 1; bit >= 0; bit--) {
      setClock(late);
      pins.setFromBlock(PinFunction.SPI, TX_PINS & PINS_OF_BLOCK[index], ((word >> bit) & 1) === 1);
      yield halfNs;
      setClock(!late);
      yield halfNs;
    }
    setClock(false);
    if (!late) {
      yield 2 * halfNs;
    }
    lastWordEndNs = chip.clock.nanos;
    block.completeTransmit(0);
  }

  block.onTransmit = (word) => plot(drawWord(word));
  afterWrite(block, (offset, value) => {
    if (offset === CONTROL0) {
      control = value;
      setClock(false);
    }
  });
}
