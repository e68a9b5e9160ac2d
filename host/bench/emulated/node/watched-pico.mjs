// Runs code that is not the rig's own: on two cores, with call stacks, and past its idle loops.
import { CallStack, StackTable } from './call-stack.mjs';
import { Causes } from './causes.mjs';
import { followCalls, runInstructions } from './core.mjs';
import { raiseGpioInterrupts } from './gpio-interrupts.mjs';
import { Halt, Stop } from './halt.mjs';
import { panicText } from './panic-text.mjs';
import { joinCores, newCore, privateBus } from './second-core.mjs';
import { SlowChip } from './slow-chip.mjs';
import { addSystemControl, joinPioFifos, quietenPwm } from './small-blocks.mjs';
import { findSpin } from './spin.mjs';

/** @typedef {import('rp2040js').RP2040} Chip */
/** @typedef {Chip['core']} Core */
/**
 * @typedef {object} Cpu
 * @property {Core} core
 * @property {Chip['ppb']} bus
 * @property {CallStack} calls
 * @property {() => number} stackNow
 * @property {boolean} running
 * @property {number} readyNs When its last instruction is over.
 * @property {string} polls What it was last found to poll, if it has done nothing else since.
 */

const [ALONE_CYCLES, SHARED_CYCLES] = [2048, 48]; // at a stretch
const [SOONEST_PROBE_NS, LATEST_PROBE_NS] = [2e3, 1e6];
const WORTH_SKIPPING_NS = 12e3;
const POLLS_A_BLOCK = /block|DMA/;
const [BRANCH_TO_ITSELF, WFE, WFI] = [0xe7fe, 0xbf20, 0xbf30];
const DEPTH_OF_EXIT = 3; // from the start-up code, once main has returned

export class WatchedPico {
  /** Time in which a core was really run. */
  workedNs = 0;
  #chip;
  #pins;
  #causes;
  #slow;
  #cpus;
  #active;
  #probeAtNs = 0;
  #probeEveryNs = SOONEST_PROBE_NS;

  /**
   * @param {Chip} chip
   * @param {import('./pins.mjs').Pins} pins
   * @param {(core: Core) => void} guard
   * @param {boolean} slow
   */
  constructor(chip, pins, guard, slow) {
    this.#chip = chip;
    this.#pins = pins;
    const cores = [chip.core, newCore(chip)];
    guard(cores[1]);
    const table = new StackTable();
    this.#cpus = cores.map((core) => this.#makeCpu(core, table));
    this.#active = this.#cpus[0];
    Object.assign(chip, { ppb: this.#active.bus });
    followCalls(this.#active.calls);
    chip.setInterrupt = (irq, level) => cores.forEach((core) => core.setInterrupt(irq, level));
    quietenPwm(chip);
    joinPioFifos(chip);
    joinCores(chip, this.#cpus);
    raiseGpioInterrupts(chip, pins, cores);
    this.#causes = new Causes(chip, pins);
    this.#slow = slow ? new SlowChip(chip, cores) : null;
  }

  /** @type {(core: Core, table: StackTable) => Cpu} */
  #makeCpu = (core, table) => {
    const calls = new CallStack(core, table);
    calls.onCall = (call) => {
      const text = panicText(this.#chip, call);
      if (text) throw new Halt(Stop.CRASH, text);
    };
    const bus = privateBus(this.#chip, core);
    addSystemControl(bus);
    const stackNow = () => calls.idAt((core.PC & ~1) - 2);
    const running = core === this.#chip.core;
    return { core, bus, calls, stackNow, running, readyNs: 0, polls: '' };
  };

  sendEvent() {
    for (const { core } of this.#cpus) {
      const wakes = core.waiting && this.#chip.readUint16((core.PC & ~1) - 2) === WFE;
      core.eventRegistered = !wakes;
      core.waiting &&= !wakes;
    }
  }

  /** @param {number} [address] */
  stackAt(address) {
    const { calls, stackNow } = this.#active;
    return address === undefined ? stackNow() : calls.idAt(address);
  }

  /** At a BKPT. The SDK's _exit is one in a loop, and only stops the core that gets there. */
  breakOrEnd() {
    const { core, calls } = this.#active;
    let depth = 0;
    for (let call = calls.top; call; call = call.caller) depth++;
    if (this.#chip.readUint16(core.PC & ~1) !== BRANCH_TO_ITSELF - 1) {
      throw new Halt(Stop.CRASH, 'hard fault: a breakpoint, with no debugger');
    }
    if (depth >= DEPTH_OF_EXIT && core.registers[0] !== 0) {
      throw new Halt(Stop.CRASH, `the program called abort() or exit(${core.registers[0] | 0})`);
    }
    this.#active.running = false;
  }

  /** What each core that runs is doing, and where. */
  activities() {
    const cpus = this.#cpus.filter((cpu) => cpu.running);
    return cpus.map((cpu) => {
      const pc = cpu.core.PC & ~1;
      const sleeps = cpu.core.waiting && [WFE, WFI].includes(this.#chip.readUint16(pc - 2));
      const polls = cpu.core.waiting ? (sleeps ? '' : 'nothing') : cpu.polls;
      const number = this.#cpus.indexOf(cpu);
      return { number, sleeps, polls, stack: cpu.calls.idAt(sleeps ? pc - 2 : pc) };
    });
  }

  /** @param {{over: boolean}} turn */
  run(turn) {
    const clock = /** @type {import('rp2040js').Simulator['clock']} */ (this.#chip.clock);
    const [first, second] = this.#cpus;
    while (!turn.over) {
      const [firstAwake, secondAwake] = [isAwake(first), isAwake(second)];
      const cpu = secondAwake && (!firstAwake || second.readyNs < first.readyNs) ? second : first;
      const alarmNs = clock.nanosToNextAlarm;
      if (!firstAwake && !secondAwake) {
        clock.tick(alarmNs);
      } else if (cpu.readyNs > clock.nanos) {
        clock.tick(Math.min(cpu.readyNs - clock.nanos, second.running ? alarmNs : Infinity));
      } else if (clock.nanos < this.#probeAtNs || !this.#skipSpins(turn)) {
        this.#step(cpu, clock.nanos, alarmNs, firstAwake && secondAwake);
      }
    }
  }

  /** @type {(cpu: Cpu, nowNs: number, alarmNs: number, shared: boolean) => void} */
  #step = (cpu, nowNs, alarmNs, shared) => {
    const chip = this.#chip;
    this.#activate(cpu);
    const cycleNs = 1e9 / chip.clkSys;
    const most = this.#slow ? 1 : shared ? SHARED_CYCLES : ALONE_CYCLES;
    const pc = cpu.core.PC;
    this.#causes.running = cpu.stackNow;
    const tookNs =
      cycleNs * runInstructions(chip, Math.min(most, Math.ceil(alarmNs / cycleNs)) | 0);
    this.#causes.running = null;
    this.workedNs += tookNs;
    cpu.readyNs = nowNs + tookNs + (this.#slow?.delayNs(pc, tookNs) ?? 0);
  };

  /** @param {Cpu} cpu The quick core has one set of registers, which the two take turns with. */
  #activate(cpu) {
    if (cpu !== this.#active) {
      const [shared, spare] = [this.#active.core.registers, cpu.core.registers];
      for (let i = 0; i < shared.length; i++) {
        const value = shared[i];
        shared[i] = spare[i];
        spare[i] = value;
      }
      /** @type {{registers: Uint32Array}[]} */
      const [leaving, coming] = [this.#active.core, cpu.core];
      leaving.registers = spare;
      coming.registers = shared;
      this.#active = cpu;
      const chip = /** @type {{core: Core, ppb: Chip['ppb']}} */ (this.#chip);
      chip.core = cpu.core;
      chip.ppb = cpu.bus;
      followCalls(cpu.calls);
    }
  }

  /** @param {{over: boolean}} turn Lets time pass, if all cores that are awake only poll. */
  #skipSpins(turn) {
    const clock = /** @type {import('rp2040js').Simulator['clock']} */ (this.#chip.clock);
    const awake = this.#cpus.filter(isAwake);
    const nowNs = clock.nanos;
    let untilNs = nowNs + clock.nanosToNextAlarm;
    let spin;
    for (const cpu of awake) {
      this.#activate(cpu);
      spin = findSpin(this.#chip, cpu, untilNs);
      cpu.polls = spin?.polls ?? '';
      untilNs = spin?.untilNs ?? nowNs;
    }
    const waits = awake.length === 1 && POLLS_A_BLOCK.test(spin?.polls ?? '');
    if (spin && waits) {
      this.#waitForBlock(spin.statuses, turn);
      untilNs = clock.nanos;
    } else if (this.#pins.inputsValidUntilNs > nowNs) {
      untilNs = Math.min(untilNs, this.#pins.inputsValidUntilNs);
    }
    const paid = untilNs - nowNs >= WORTH_SKIPPING_NS;
    this.#probeEveryNs = paid
      ? SOONEST_PROBE_NS
      : Math.min(2 * this.#probeEveryNs, LATEST_PROBE_NS);
    this.#probeAtNs = untilNs + this.#probeEveryNs;
    for (const cpu of awake) cpu.readyNs = Math.max(cpu.readyNs, untilNs);
    return waits || untilNs > nowNs;
  }

  /**
   * A block draws many edges for one change of its status.
   * @param {[number, number][]} statuses
   * @param {{over: boolean}} turn
   */
  #waitForBlock(statuses, turn) {
    const chip = this.#chip;
    const clock = /** @type {import('rp2040js').Simulator['clock']} */ (chip.clock);
    const isUndisturbed = (/** @type {Cpu} */ cpu) =>
      cpu === this.#active ? !cpu.core.interruptsUpdated : !isAwake(cpu);
    do {
      clock.tick(clock.nanosToNextAlarm);
    } while (
      !turn.over &&
      this.#cpus.every(isUndisturbed) &&
      statuses.every(([address, value]) => chip.readUint32(address) === value)
    );
  }
}

/** @param {Cpu} cpu On silicon, unlike in rp2040js, a masked interrupt or SysTick ends a wait. */
function isAwake({ core, running }) {
  core.waiting &&= !(core.pendingInterrupts & core.enabledInterrupts) && !core.pendingSystick;
  return running && !core.waiting;
}
