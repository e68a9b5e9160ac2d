// Draws what an SPI block (an Arm PL022, in Motorola format) sends on its CS, clock and TX
// pins. A word leaves the FIFO only when the one before is out, so a driver can be caught not waiting.
import { makePlotter } from './drawing.mjs';
import { afterWrite } from './hooks.mjs';
import { PinFunction } from './pins.mjs';

const [CONTROL0, CONTROL1] = [0, 4];
const IDLES_HIGH = 1 << 6;
const LATCHES_ON_SECOND_EDGE = 1 << 7;

const PINS_OF_BLOCK = [0x00ff00ff, 0x3f00ff00];
const SELECT_PINS = 0x22222222;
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

  const selectPins = SELECT_PINS & PINS_OF_BLOCK[index];
  pins.setFromBlock(PinFunction.SPI, selectPins, true);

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
    const selects = (selectPins & pins.withFunction(PinFunction.SPI)) !== 0;
    if (selects) pins.setFromBlock(PinFunction.SPI, selectPins, false);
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
    lastWordEndNs = chip.clock.nanos;
    if (selects && (!late || block.txFIFO.empty)) {
      yield halfNs;
      pins.setFromBlock(PinFunction.SPI, selectPins, true);
      yield late ? 0 : halfNs;
    } else if (!late) {
      yield 2 * halfNs;
    }
    block.completeTransmit(0);
  }

  block.onTransmit = (word) => plot(drawWord(word));
  // Words wait in the FIFO until the block is enabled.
  const transmit = block['doTX'].bind(block);
  block['doTX'] = () => block.enabled && transmit();
  afterWrite(block, (offset, value) => {
    if (offset === CONTROL0) {
      control = value;
      setClock(false);
    } else if (offset === CONTROL1) {
      block['doTX']();
    }
  });
}
