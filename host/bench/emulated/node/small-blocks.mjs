// Registers that ordinary programs touch and rp2040js lacks, and a watch for those that stay missing.
import { afterWrite } from './hooks.mjs';

/** @typedef {import('rp2040js').RP2040} Chip */
/** @typedef {Chip['peripherals'][0]} Block */

const [XIP, CLOCKS, IO_QSPI, ROSC, REGULATOR] = [0x14000, 0x40008, 0x40018, 0x40060, 0x40064];
const [FC_SOURCE, FC_STATUS, FC_RESULT, FC_DONE] = [0x94, 0x98, 0x9c, 0x10];
const [PWM_INTERRUPTS, PWM_REQUESTS] = [0xa4, 3]; // the requests are 24 to 31
const SYSTEM_CONTROL = 0xd10;
const [ADC_START_BITS, DMA_TIMERS, SPI_OTHER_FORMATS, SPI_SLAVE] = [0xc, 0x42, 0x30, 4];
const [I2C_MASTER, I2C_TEN_BITS] = [1, 0x10];
const [JOIN_TX, JOIN_RX] = [1 << 30, 1 << 31];

/**
 * Makes registers keep what is written, since no setting of theirs bears on the pins.
 * @type {(block: Block, has: (offset: number) => boolean, reads?: Record<number, () => number>) => void}
 */
function remember(block, has, reads = {}) {
  /** @type {Record<number, number>} */
  const values = {};
  const [read, write] = [block.readUint32.bind(block), block.writeUint32.bind(block)];
  block.readUint32 = (at) => (has(at) ? (reads[at]?.() ?? values[at] ?? 0) : read(at));
  block.writeUint32 = (at, value) => (has(at) ? void (values[at] = value) : write(at, value));
}

/** @param {Chip} chip */
function countFrequencies(chip) {
  const clocks = chip.peripherals[CLOCKS];
  const [usb, crystal, ring] = [48e6, chip.xoscFreq, chip.roscFreq];
  const result = () => {
    const pll = chip.pllSys.frequency;
    // prettier-ignore
    const bySource = [0, pll, usb, ring, ring, crystal, 0, 0, crystal, chip.clkSys, chip.clkPeri,
      usb, usb, 46875];
    return ((bySource[clocks.readUint32(FC_SOURCE)] ?? 0) / 1000) * 32;
  };
  remember(clocks, (at) => at >= 0x80, { [FC_STATUS]: () => FC_DONE, [FC_RESULT]: result });
}

/** @param {Chip} chip */
export function joinPioFifos(chip) {
  for (const machine of chip.pio.flatMap((pio) => pio.machines)) {
    afterWrite(machine, () => {
      for (const fifo of [machine.txFIFO, machine.rxFIFO]) {
        const words = machine.shiftCtrl & (fifo === machine.txFIFO ? JOIN_TX : JOIN_RX) ? 8 : 4;
        if (fifo.size !== words) {
          Object.assign(fifo, { buffer: new Uint32Array(words), start: 0 });
          fifo.reset();
          machine['updateDMATx']();
        }
      }
    });
  }
}

/** @param {Chip} chip PWM reaches no pin, and a backlight's alarms would cut every sleep short. */
export function quietenPwm(chip) {
  /** @param {boolean} wraps */
  function listen(wraps) {
    for (const slice of chip.pwm.channels) {
      slice.alarmA.enable = slice.alarmB.enable = false;
      slice.alarmBottom.enable = wraps;
    }
  }
  let heard = false;
  /** @param {boolean} needs */
  const update = (needs) => listen((heard ||= needs));
  const read = chip.pwm.readUint32.bind(chip.pwm);
  chip.pwm.readUint32 = (at) => (update(at >= PWM_INTERRUPTS), read(at));
  afterWrite(chip.pwm, (at) => update(at >= PWM_INTERRUPTS));
  afterWrite(chip.dma, () => {
    if (!heard && chip.dma.channels.some(({ treq }) => treq >> 3 === PWM_REQUESTS)) update(true);
  });
}

/** @param {Chip} chip */
export function addSmallBlocks(chip) {
  let noise = 1;
  const randomBit = () => (noise = (Math.imul(noise, 1103515245) + 12345) | 0) >>> 31;
  const always = () => true;
  chip.peripherals[XIP] = Reflect.construct(chip.peripherals[ROSC].constructor, [chip, 'XIP_CTRL']);
  remember(chip.peripherals[XIP], (at) => at <= 8, { 8: () => 3 });
  remember(chip.peripherals[ROSC], always, { 0x18: () => 0x80001000, 0x1c: randomBit });
  remember(chip.peripherals[REGULATOR], always);
  remember(chip.peripherals[IO_QSPI], always);
  countFrequencies(chip);
}

/** @param {Chip['ppb']} bus Its one bit of use, to wake on any pending interrupt, is always on. */
export function addSystemControl(bus) {
  remember(bus, (at) => at === SYSTEM_CONTROL);
}

/**
 * For settings that rp2040js takes without a word, and then does not follow.
 * @type {(chip: Chip, note: (kind: string, text: string) => void) => void}
 */
export function watchUnmodelled(chip, note) {
  /** @type {(block: Block, text: string, test: (at: number, value: number) => unknown) => void} */
  const watch = (block, text, test) =>
    afterWrite(block, (at, value) => test(at, value) && note('unmodelled', text));
  for (const spi of chip.spi) {
    watch(spi, 'SPI in TI or Microwire format', (at, v) => at === 0 && v & SPI_OTHER_FORMATS);
    watch(spi, 'an SPI block as a slave', (at, v) => at === 4 && v & SPI_SLAVE);
  }
  for (const i2c of chip.i2c) {
    watch(i2c, 'I2C as a slave or with 10-bit addresses', (at, value) => {
      return at === 0 && (value & (I2C_MASTER | I2C_TEN_BITS)) !== I2C_MASTER;
    });
  }
  watch(chip.dma, "DMA's pacing timers", (at) => at >> 4 === DMA_TIMERS);
  afterWrite(chip.adc, (at, value) => {
    if (at === 0 && value & ADC_START_BITS)
      note('remark', 'the ADC has no input here, and reads 0');
  });
}
