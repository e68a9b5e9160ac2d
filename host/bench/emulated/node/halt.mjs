// How a program comes to a stop that the C side must hear of.

export const Stop = { ORDINARY: 0, WATCHDOG: 1, CRASH: 2, ENDED: 3, UNMODELLED: 4 };

/** Thrown out of the instruction that causes it. */
export class Halt extends Error {
  /** @type {number | undefined} The instruction to blame, if the PC has left it. */
  address;

  /**
   * @param {number} reason
   * @param {string} text
   */
  constructor(reason, text) {
    super(text);
    this.reason = reason;
  }
}

/** @param {string} text */
export const hardFault = (text) => new Halt(Stop.CRASH, `hard fault: ${text}`);

/** @param {number} address */
export const hex = (address) => `0x${(address >>> 0).toString(16).padStart(8, '0')}`;
