// Draws what an I2C block (a Synopsys DW_apb_i2c, as master) does on its two pins. The phases are
// those of the RP2040 datasheet, section 4.3.14, with edges that take no time.
import { makePlotter } from './drawing.mjs';
import { PinFunction } from './pins.mjs';

/** @typedef {import('./drawing.mjs').Drawing} Drawing */

const SDA_HOLD = 0x7c;
const [DMA_CONTROL, DMA_LEVELS_END, TX_DMA_ENABLED, FIRST_TX_REQUEST] = [0x88, 0x90, 2, 32];
const TX_EMPTY = 1 << 4;
const TX_EMPTY_AFTER_SHIFT = 1 << 8;
const HIGH_EXTRA_CYCLES = 7;
const LOW_EXTRA_CYCLES = 1;

const SDA_PINS = [0x11111111, 0x04444444];

class I2cPins {
  holdCycles = 1;
  #chip;
  #block;
  #pins;
  #sdaPins;

  /**
   * @param {import('rp2040js').RP2040} chip
   * @param {number} index
   * @param {import('./pins.mjs').Pins} pins
   */
  constructor(chip, index, pins) {
    this.#chip = chip;
    this.#block = chip.i2c[index];
    this.#pins = pins;
    this.#sdaPins = SDA_PINS[index];
    this.#setSda(true);
    this.#setScl(true);
  }

  /** @param {boolean} repeated */
  *start(repeated) {
    if (repeated) {
      yield* this.#untilHighEnds(true);
    } else {
      yield this.#ns(this.#block.sclLowPeriod + LOW_EXTRA_CYCLES);
    }
    this.#setSda(false);
    yield this.#highNs();
    this.#setScl(false);
  }

  *stop() {
    yield* this.#untilHighEnds(false);
    this.#setSda(true);
  }

  /**
   * Nine clocks, the last for the acknowledge. A 1 releases SDA.
   * @param {number} byte
   * @param {boolean} acknowledge
   * @returns {Generator<number, {byte: number, acknowledged: boolean}, void>} What SDA showed.
   */
  *transfer(byte, acknowledge) {
    const sent = (byte << 1) | (acknowledge ? 0 : 1);
    let seen = 0;
    for (let bit = 8; bit >= 0; bit--) {
      yield* this.#untilHighEnds(((sent >> bit) & 1) === 1);
      const mine = this.#sdaPins & this.#pins.withFunction(PinFunction.I2C);
      seen = (seen << 1) | (mine && !(this.#pins.inputs() & mine) ? 0 : 1);
      this.#setScl(false);
    }
    return { byte: seen >> 1, acknowledged: (seen & 1) === 0 };
  }

  /** @param {boolean} sda */
  *#untilHighEnds(sda) {
    yield this.#ns(this.holdCycles);
    this.#setSda(sda);
    yield this.#ns(Math.max(1, this.#block.sclLowPeriod + LOW_EXTRA_CYCLES - this.holdCycles));
    this.#setScl(true);
    yield this.#highNs();
  }

  #highNs() {
    return this.#ns(this.#block.sclHighPeriod + this.#block['spikelen'] + HIGH_EXTRA_CYCLES);
  }

  /** @param {number} cycles */
  #ns(cycles) {
    return (cycles * 1e9) / this.#chip.clkSys;
  }

  /** @param {boolean} high */
  #setSda(high) {
    this.#pins.setFromBlock(PinFunction.I2C, this.#sdaPins, high);
  }

  /** @param {boolean} high */
  #setScl(high) {
    this.#pins.setFromBlock(PinFunction.I2C, this.#sdaPins << 1, high);
  }
}

/**
 * @param {import('rp2040js').RP2040} chip
 * @param {number} index
 * @param {import('./pins.mjs').Pins} pins
 */
export function drawI2c(chip, index, pins) {
  const block = chip.i2c[index];
  const bus = new I2cPins(chip, index, pins);
  const plot = makePlotter(chip);
  let dmaControl = 0;

  function requestDma() {
    const wanted = dmaControl & TX_DMA_ENABLED && !block['txFIFO'].full;
    chip.dma[wanted ? 'setDREQ' : 'clearDREQ'](FIRST_TX_REQUEST + 2 * index);
  }

  /**
   * rp2040js reports an empty FIFO as a byte begins, and never after an abort. The SDK asks the
   * block to report it when the byte is out, and waits for that.
   * @template T
   * @param {Generator<number, T, void>} drawing
   * @param {(result: T) => void} complete
   * @returns {Drawing}
   */
  function* drawThen(drawing, complete) {
    if (block.control & TX_EMPTY_AFTER_SHIFT && block['txFIFO'].empty) {
      block['clearInterrupts'](TX_EMPTY);
    }
    const result = yield* drawing;
    const wasEmpty = block['txFIFO'].empty;
    complete(result);
    requestDma();
    if (wasEmpty || block.abortSource) {
      block['setInterrupts'](TX_EMPTY);
    }
  }

  /** @returns {Drawing} */
  function* drawStop() {
    yield* bus.stop();
    block.completeStop();
    requestDma();
  }

  block.onStart = (repeated) => plot(drawThen(bus.start(repeated), () => block.completeStart()));
  block.onStop = () => plot(drawStop());
  block.onConnect = (address, mode) =>
    plot(
      drawThen(bus.transfer((address << 1) | mode, false), (seen) =>
        block.completeConnect(seen.acknowledged),
      ),
    );
  block.onWriteByte = (byte) =>
    plot(drawThen(bus.transfer(byte, false), (seen) => block.completeWrite(seen.acknowledged)));
  block.onReadByte = (acknowledge) =>
    plot(drawThen(bus.transfer(0xff, acknowledge), (seen) => block.completeRead(seen.byte)));
  const write = block.writeUint32.bind(block);
  block.writeUint32 = (offset, value) => {
    if (offset === SDA_HOLD) bus.holdCycles = value & 0xffff;
    else if (offset === DMA_CONTROL) dmaControl = value;
    else if (offset < DMA_CONTROL || offset > DMA_LEVELS_END) write(offset, value);
    requestDma();
  };
}
