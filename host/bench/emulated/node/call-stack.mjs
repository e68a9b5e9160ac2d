// A shadow of one core's call stack, as a list that is never altered, so that a snapshot costs
// nothing. It needs no unwinding tables, and so serves a UF2 too.
import { sendFrame } from './host-channel.mjs';

/** @typedef {import('rp2040js').RP2040['core']} Core */
/**
 * @typedef {object} Frame A call, with the stack pointer and the arguments that it was made with.
 * @property {Frame | null} caller
 * @property {number} returnTo
 * @property {number} sp
 * @property {number} r0
 * @property {number} r1
 * @property {number} r2
 * @property {number} r3
 * @property {number} id 0 until the C side has been told of it.
 */

const MOST_FRAMES = 2 ** 20;
const DEEPEST = 200;
const USES_PROCESS_STACK = 4;

/** Numbers each stack, as an address on top of a shorter stack, and tells the C side of it once. */
export class StackTable {
  /** @type {Map<number, number>} */
  #ids = new Map();
  /** @type {Map<number, Frame | null>} By the address of the exception's frame: tasks move. */
  parked = new Map();

  /** @type {(below: number, address: number) => number} 0 once the table is full. */
  idOf(below, address) {
    const key = below * 2 ** 32 + address;
    let id = this.#ids.get(key) ?? 0;
    if (!id && this.#ids.size < MOST_FRAMES) {
      this.#ids.set(key, (id = this.#ids.size + 1));
      sendFrame(address, below);
    }
    return id;
  }

  /** @type {(frame: Frame | null, depth?: number) => number} */
  idOfCall(frame, depth = 0) {
    if (!frame || depth === DEEPEST) return 0;
    return (frame.id ||= this.idOf(this.idOfCall(frame.caller, depth + 1), frame.returnTo - 2));
  }
}

export class CallStack {
  /** @type {Frame | null} */
  top = null;
  /** @type {(call: Frame) => void} */
  onCall = () => {};
  #core;
  #table;

  /** @type {(core: Core, table: StackTable) => void} */
  #followExceptions = (core, { parked }) => {
    const [enter, leave] = [core.exceptionEntry.bind(core), core.exceptionReturn.bind(core)];
    /** @param {number} code */
    const frameAddress = (code) => (code & USES_PROCESS_STACK ? core.SPprocess : core.SPmain);
    core.exceptionEntry = (number) => {
      enter(number);
      parked.set(frameAddress(core.LR), this.top);
      this.top = null;
    };
    core.exceptionReturn = (code) => {
      this.top = parked.get(frameAddress(code)) ?? null;
      parked.delete(frameAddress(code));
      leave(code);
    };
  };

  /**
   * @param {Core} core
   * @param {StackTable} table
   */
  constructor(core, table) {
    this.#core = core;
    this.#table = table;
    this.#followExceptions(core, table);
    core.blTaken = () => this.called();
    const branch = core.BXWritePC.bind(core);
    core.BXWritePC = (target) => {
      branch(target);
      this.jumped();
    };
  }

  /** Calls that were made from this deep or deeper are over, however they ended. */
  called() {
    const r = this.#core.registers;
    const caller = this.#madeAbove(r[13] + 1);
    const returnTo = r[14] - 1;
    this.top = { caller, returnTo, sp: r[13], r0: r[0], r1: r[1], r2: r[2], r3: r[3], id: 0 };
    this.onCall(this.top);
  }

  jumped() {
    const r = this.#core.registers;
    const top = this.#madeAbove(r[13]);
    this.top = top && top.returnTo === (r[15] & ~1) ? top.caller : top;
  }

  /** @param {number} address Of the instruction at hand. */
  idAt(address) {
    const { SP, LR } = this.#core;
    const top = this.#madeAbove(SP);
    // The helpers of a switch statement are called, but go on to another address.
    const live = top && top.sp === SP && top.returnTo !== LR - 1 ? top.caller : top;
    return this.#table.idOf(this.#table.idOfCall(live), address >>> 0);
  }

  /** @param {number} sp */
  #madeAbove(sp) {
    let frame = this.top;
    while (frame && frame.sp < sp) frame = frame.caller;
    return frame;
  }
}
