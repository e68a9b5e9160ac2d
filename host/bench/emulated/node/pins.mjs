// The Pico's pins: tells the C side what they drive, and asks it what they read.
import { afterWrite } from './hooks.mjs';
import { Message, sampleInputs, sendRecord } from './host-channel.mjs';

export const PinFunction = { SPI: 1, I2C: 3, SIO: 5, PIO0: 6, PIO1: 7 };

const SPI_OUTPUTS = 0x0ccccccc; // clock and TX
const IO_BANK0 = 0x40014;
const SIO_LAST_GPIO_REGISTER = 0x2c;
const Override = { INVERT: 1, LOW: 2, HIGH: 3 };

/**
 * @param {number} bits
 * @param {Int32Array} pinsWith The pins that have each kind of override.
 */
function overridden(bits, pinsWith) {
  return ((bits ^ pinsWith[Override.INVERT]) & ~pinsWith[Override.LOW]) | pinsWith[Override.HIGH];
}

/** @this {{pins: Pins}} With a getter of its own, V8 would keep each later chip as a hash table. */
function inputsOfChip() {
  return this.pins.inputs();
}

export class Pins {
  #chip;
  #withFunction = new Int32Array(32);
  #withLevelOverride = new Int32Array(4);
  #withEnableOverride = new Int32Array(4);
  #blockLevels = new Int32Array(32);
  #levels = 0;
  #driven = 0;
  #inputs = 0;
  #inputsValidUntilNs = 0;

  /** @param {import('rp2040js').RP2040} chip */
  constructor(chip) {
    this.#chip = chip;
    afterWrite(chip.peripherals[IO_BANK0], () => this.#readMultiplexers());
    afterWrite(chip.sio, (offset) => offset <= SIO_LAST_GPIO_REGISTER && this.update());
    Object.defineProperty(Object.assign(chip, { pins: this }), 'gpioValues', { get: inputsOfChip });
    for (const pin of chip.gpio) {
      Object.defineProperty(pin, 'rawInputValue', {
        get: () => ((this.inputs() >> pin.index) & 1) === 1,
        set: () => {},
      });
      pin.checkForUpdates = () => {};
    }
  }

  /** @param {import('rp2040js').RPPIO} pio Most of its cycles change no pin. */
  updateFromPio(pio) {
    if (pio.pinValues !== pio.oldPinValues || pio.pinDirections !== pio.oldPinDirections) {
      pio.oldPinValues = pio.pinValues;
      pio.oldPinDirections = pio.pinDirections;
      this.update();
    }
  }

  /** Call whenever an output may have changed. */
  update() {
    const { sio, pio } = this.#chip;
    const of = this.#withFunction;
    const driven = overridden(
      (sio.gpioOutputEnable & of[PinFunction.SIO]) |
        (pio[0].pinDirections & of[PinFunction.PIO0]) |
        (pio[1].pinDirections & of[PinFunction.PIO1]) |
        (SPI_OUTPUTS & of[PinFunction.SPI]) |
        (~this.#blockLevels[PinFunction.I2C] & of[PinFunction.I2C]),
      this.#withEnableOverride,
    );
    const levels =
      driven &
      overridden(
        (sio.gpioValue & of[PinFunction.SIO]) |
          (pio[0].pinValues & of[PinFunction.PIO0]) |
          (pio[1].pinValues & of[PinFunction.PIO1]) |
          (this.#blockLevels[PinFunction.SPI] & of[PinFunction.SPI]),
        this.#withLevelOverride,
      );
    if (levels !== this.#levels || driven !== this.#driven) {
      this.#levels = levels;
      this.#driven = driven;
      this.forgetInputs();
      sendRecord(Message.PINS, this.#chip.clock.nanos, levels, driven);
    }
  }

  /**
   * What an SPI or I2C block does to the pins that it can reach, if they are switched to it.
   * @param {number} pinFunction
   * @param {number} pins
   * @param {boolean} high
   */
  setFromBlock(pinFunction, pins, high) {
    const levels = this.#blockLevels;
    levels[pinFunction] = high ? levels[pinFunction] | pins : levels[pinFunction] & ~pins;
    this.update();
  }

  /** @param {number} pinFunction */
  withFunction(pinFunction) {
    return this.#withFunction[pinFunction];
  }

  inputs() {
    const nowNs = this.#chip.clock.nanos;
    if (nowNs >= this.#inputsValidUntilNs) {
      ({ levels: this.#inputs, validUntilNs: this.#inputsValidUntilNs } = sampleInputs(nowNs));
    }
    return this.#inputs;
  }

  forgetInputs() {
    this.#inputsValidUntilNs = 0;
  }

  #readMultiplexers() {
    this.#withFunction.fill(0);
    this.#withLevelOverride.fill(0);
    this.#withEnableOverride.fill(0);
    for (const pin of this.#chip.gpio) {
      this.#withFunction[pin.functionSelect] |= 1 << pin.index;
      this.#withLevelOverride[pin.outputOverride] |= 1 << pin.index;
      this.#withEnableOverride[pin.outputEnableOverride] |= 1 << pin.index;
    }
    this.update();
  }
}
