// Tells the C side which code each change of a pin comes from. By the time that a word is on the
// pins the CPU is elsewhere, so its cause travels beside it through DMA and the FIFOs.
import { afterWrite } from './hooks.mjs';
import { sendCause } from './host-channel.mjs';
import { PinFunction } from './pins.mjs';

/** @typedef {import('rp2040js').RP2040} Chip */
/** @typedef {{stack: number, atNs: number}} Cause */
/** @typedef {{now: Cause, waiting: Cause[]}} Queue */

/** As enum agent in origins.h. */
const Agent = { CPU: 0, SPI: 1, I2C: 2, PIO: 3 };
const UNKNOWN = { stack: 0, atNs: 0 };
const PIO_CONTROL = 0;

/** @type {(fifo: import('rp2040js').FIFO, causeNow: () => Cause) => Queue} */
function followFifo(fifo, causeNow) {
  /** @type {Queue} */
  const queue = { now: UNKNOWN, waiting: fifo.items.map(() => UNKNOWN) };
  const [push, pull, reset] = [fifo.push.bind(fifo), fifo.pull.bind(fifo), fifo.reset.bind(fifo)];
  fifo.push = (word) => {
    if (!fifo.full) queue.waiting.push(causeNow());
    push(word);
  };
  fifo.pull = () => {
    queue.now = queue.waiting.shift() ?? queue.now;
    return pull();
  };
  fifo.reset = () => {
    queue.waiting = [];
    reset();
  };
  return queue;
}

/** @type {(machine: import('rp2040js').StateMachine, pin: number) => boolean} */
function reaches(machine, pin) {
  /** @type {(base: number, count: number) => boolean} */
  const covers = (base, count) => ((pin - base) & 31) < count;
  return (
    covers(machine.sidesetBase, machine.sidesetCount - +!!(machine.execCtrl & (1 << 30))) ||
    covers(machine.outBase, machine.outCount) ||
    covers(machine.setBase, machine.setBase ? machine.setCount : 0)
  );
}

export class Causes {
  /** @type {(() => number) | null} Gives the stack of the instruction that is running, if one is. */
  running = null;
  /** @type {Cause} */
  #ofDma = UNKNOWN;
  #sent = UNKNOWN;
  #chip;
  #pins;
  #spi;
  #i2c;
  #pio;

  /**
   * @param {Chip} chip
   * @param {import('./pins.mjs').Pins} pins
   */
  constructor(chip, pins) {
    const causeNow = () => this.#causeNow();
    this.#chip = chip;
    this.#pins = pins;
    this.#spi = chip.spi.map((block) => followFifo(block.txFIFO, causeNow));
    this.#i2c = chip.i2c.map((block) => this.#followI2c(block));
    this.#pio = chip.pio.map((pio) => this.#followPio(pio));
    chip.dma.channels.forEach((channel) => this.#followDma(channel));
    pins.beforeChange = (changed) => this.#explain(changed);
  }

  #causeNow() {
    return this.running ? { stack: this.running(), atNs: this.#chip.clock.nanos } : this.#ofDma;
  }

  /** @param {Chip['i2c'][0]} block START and the address belong to the byte that waits. */
  #followI2c(block) {
    const queue = followFifo(block['txFIFO'], () => this.#causeNow());
    const start = block.onStart;
    block.onStart = (repeated) => {
      queue.now = queue.waiting[0] ?? queue.now;
      start(repeated);
    };
    return queue;
  }

  /** @param {Chip['pio'][0]} pio Until it pulls a word, a machine works for whoever started it. */
  #followPio(pio) {
    const queues = pio.machines.map(({ txFIFO }) => followFifo(txFIFO, () => this.#causeNow()));
    afterWrite(pio, (offset) => {
      queues.forEach((queue, index) => {
        if (offset === PIO_CONTROL && queue.now === UNKNOWN && pio.machines[index].enabled) {
          queue.now = this.#causeNow();
        }
      });
    });
    return queues;
  }

  /** @param {Chip['dma']['channels'][0]} channel One that another starts takes over its cause. */
  #followDma(channel) {
    let cause = UNKNOWN;
    const start = channel.start.bind(channel);
    channel.start = () => {
      cause = channel.active ? cause : { ...this.#causeNow(), atNs: this.#chip.clock.nanos };
      start();
    };
    const alarm = channel['transferAlarm'];
    const transfer = alarm.callback;
    alarm.callback = () => {
      this.#ofDma = cause;
      transfer();
    };
  }

  /** @type {(pin: number) => [number, Cause]} */
  #ofBlock(pin) {
    const pinFunction = this.#chip.gpio[pin].functionSelect;
    if (pinFunction === PinFunction.SPI) return [Agent.SPI, this.#spi[(pin >> 3) & 1].now];
    if (pinFunction === PinFunction.I2C) return [Agent.I2C, this.#i2c[(pin >> 1) & 1].now];
    const index = pinFunction - PinFunction.PIO0;
    const machines = this.#chip.pio[index]?.machines ?? [];
    const found = machines.findIndex((machine) => machine.enabled && reaches(machine, pin));
    const chosen = found < 0 ? machines.findIndex((machine) => machine.enabled) : found;
    return [Agent.PIO, this.#pio[index]?.[chosen]?.now ?? this.#ofDma];
  }

  /** @param {number} changed */
  #explain(changed) {
    const heard = changed & ~this.#pins.floating || changed;
    const [agent, cause] = this.running
      ? [Agent.CPU, this.#causeNow()]
      : this.#ofBlock(31 - Math.clz32(heard));
    if (cause !== this.#sent) {
      this.#sent = cause;
      sendCause(cause.atNs, cause.stack, agent);
    }
  }
}
