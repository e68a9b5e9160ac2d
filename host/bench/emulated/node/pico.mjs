// The emulated Pico as a whole, for a turn at a time.
import { boot } from './boot.mjs';
import { followCalls, runInstructions } from './core.mjs';
import { guardCore } from './faults.mjs';
import { Halt, hardFault, hex, Stop } from './halt.mjs';
import { Message, sendFrame, sendRecord, sendReport, sendUsb } from './host-channel.mjs';
import { drawI2c } from './i2c-block.mjs';
import { Pins } from './pins.mjs';
import { clockPio } from './pio-clock.mjs';
import { runRom } from './rom.mjs';
import { addSmallBlocks, addSystemControl, watchUnmodelled } from './small-blocks.mjs';
import { drawSpi } from './spi-block.mjs';
import { UsbSerial } from './usb-serial.mjs';

/** @typedef {import('rp2040js').RP2040['core']} Core */

const [WATCHDOG, WATCHDOG_CONTROL] = [0x40058, 0];
const MOST_NOTES = 16;
const MOST_UART_BYTES = 4096; // of a turn: the last ones

/** What rp2040js complains of that bears on nothing: the flash port, and blocks' idle settings. */
const HARMLESS = /^(SSI|USB|BUSCTRL|SYSCFG|SYSINFO|XOSC|PLL|UART|WATCHDOG.* 0x2c\b)|clkDivRestart/;

export class Pico {
  /** @type {import('./watched-pico.mjs').WatchedPico | undefined} */
  #watched;
  #turn = { over: false, reason: Stop.ORDINARY, text: '', stack: 0 };
  /** @type {Map<string, {kind: string, text: string, stack: number}>} */
  #notes = new Map();
  /** @type {number[]} */
  #uartBytes = [];
  #chip;
  #pins;
  #timeUp;

  /** @param {import('./boot.mjs').Image} image */
  constructor(image) {
    const chip = (this.#chip = boot(image));
    const pins = (this.#pins = new Pins(chip));
    this.usb = new UsbSerial(chip, (bytes) => {
      sendUsb(bytes);
      this.#turn.over = true;
    });
    chip.pio.forEach((pio) => clockPio(pio, pins));
    for (const index of [0, 1]) {
      drawSpi(chip, index, pins);
      drawI2c(chip, index, pins);
    }
    addSmallBlocks(chip);
    addSystemControl(chip.ppb);
    followCalls(null);
    this.#guard(chip.core);
    this.#listenToChip();
    this.#timeUp = chip.clock.createAlarm(() => (this.#turn.over = true));
  }

  /**
   * @param {boolean} slow
   * @param {number} floatingPins
   */
  async watch(slow, floatingPins) {
    if (this.#watched) return;
    const { WatchedPico } = await import('./watched-pico.mjs'); // most runs start sooner without
    this.#pins.floating = floatingPins;
    this.#watched = new WatchedPico(this.#chip, this.#pins, (core) => this.#guard(core), slow);
    watchUnmodelled(this.#chip, (kind, text) => this.#note(kind, text));
  }

  /** @param {number} durationNs */
  run(durationNs) {
    const turn = Object.assign(this.#turn, { over: false, reason: Stop.ORDINARY });
    this.#pins.forgetInputs();
    this.#timeUp.schedule(durationNs);
    try {
      if (this.#watched) this.#watched.run(turn);
      else this.#runOneCore();
    } catch (halt) {
      if (!(halt instanceof Halt)) throw halt;
      this.#stop(halt);
    }
    if (this.#watched || turn.reason !== Stop.ORDINARY) this.#report();
    sendRecord(Message.STOPPED, this.#chip.clock.nanos, turn.reason, 0);
  }

  #runOneCore() {
    const [chip, turn] = [this.#chip, this.#turn];
    const { core } = chip;
    const clock = /** @type {import('rp2040js').Simulator['clock']} */ (chip.clock);
    while (!turn.over) {
      if (core.waiting) {
        // On silicon, unlike in rp2040js, a masked interrupt ends the wait too.
        core.waiting = (core.pendingInterrupts & core.enabledInterrupts) === 0;
        clock.tick(core.waiting ? clock.nanosToNextAlarm : 0);
      } else {
        const cyclesToAlarm = Math.ceil((clock.nanosToNextAlarm * chip.clkSys) / 1e9) | 0;
        clock.tick((runInstructions(chip, cyclesToAlarm) * 1e9) / chip.clkSys);
      }
    }
  }

  /** @param {Core} core An interrupt is taken when the core next runs, and never while masked. */
  #guard(core) {
    const chip = this.#chip;
    const lose = (/** @type {number} */ address) =>
      this.#note('remark', `a store to ROM or flash, at ${hex(address)}, has no effect`, 'store');
    guardCore(chip, core, () => runRom(chip, core), lose);
    core.setInterrupt = (irq, level) => {
      core.interruptsUpdated ||= level && !(core.pendingInterrupts & (1 << irq));
      core.pendingInterrupts = (core.pendingInterrupts & ~(1 << irq)) | (+level << irq);
    };
  }

  #listenToChip() {
    const chip = this.#chip;
    const ignore = () => {};
    chip.logger = {
      debug: ignore,
      error: ignore,
      info: (_, text) => text === 'SEV' && this.#watched?.sendEvent(),
      warn: (block, text) => this.#hearWarning(block, text),
    };
    chip.onBreak = () => {
      if (!this.#watched) throw new Halt(Stop.CRASH, 'a panic in the SDK, or a breakpoint');
      this.#watched.breakOrEnd();
    };
    for (const uart of chip.uart) {
      uart.onByte = (byte) => this.#watched && this.#uartBytes.push(byte);
    }
    const watchdog = chip.peripherals[WATCHDOG];
    Object.assign(watchdog, {
      onWatchdogTrigger: () => {
        const halt = new Halt(Stop.WATCHDOG, "the Pico's watchdog reset it");
        this.#stop(Object.assign(halt, { address: chip.core.PC & ~1 }));
        // Left enabled at a count of zero, it would fire again and again at this same instant.
        watchdog.writeUint32(WATCHDOG_CONTROL, 0);
      },
    });
  }

  /** @type {(block: string, text: string) => void} */
  #hearWarning = (block, text) => {
    if (text.startsWith('Warning: Instruction')) throw hardFault('undefined instruction');
    const register = /peripheral (?:read from|write to) (0x\w+)/.exec(text)?.[1];
    if (!HARMLESS.test(`${block} ${text}`)) {
      const name = block.replace(/_BASE$/, '');
      this.#note('unmodelled', register ? `register ${register} of ${name}` : `${name}: ${text}`);
    }
  };

  /** @type {(kind: string, text: string, key?: string) => void} Only the first of each counts. */
  #note = (kind, text, key = text) => {
    if (this.#watched && !this.#notes.has(key) && this.#notes.size < MOST_NOTES) {
      this.#notes.set(key, { kind, text, stack: this.#watched.stackAt() });
    }
  };

  /** @param {Halt} halt */
  #stop({ reason, message, address }) {
    if (!this.#watched) sendFrame(address ?? (this.#chip.core.PC & ~1) - 2, 0);
    const stack = this.#watched?.stackAt(address) ?? 1;
    Object.assign(this.#turn, { over: true, reason, text: message, stack });
  }

  #report() {
    const { text, stack } = this.#turn;
    sendReport({
      halt: { text, stack },
      cores: this.#watched?.activities() ?? [],
      worked_ns: Math.round(this.#watched?.workedNs ?? 0),
      notes: [...this.#notes.values()],
      functions: this.#chip.gpio.map((pin) => pin.functionSelect),
      uart: Buffer.from(this.#uartBytes.splice(0).slice(-MOST_UART_BYTES)).toString(),
    });
  }
}
