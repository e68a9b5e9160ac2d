// Knows the SDK's panic and assert by the first thing that each prints. That needs no symbols, and
// no stdio for the text to come out of.
import { FLASH, FLASH_ALIASES_END, RAM, RAM_END } from './faults.mjs';

/** @typedef {import('rp2040js').RP2040} Chip */
/** @typedef {import('./call-stack.mjs').Frame} Frame */

const PANIC = '\n*** PANIC ***';
const ASSERTION = 'assertion "%s" failed';
const [PANIC_START, ASSERTION_START] = [PANIC, ASSERTION].map((text) => text.charCodeAt(0));
const LONGEST_TEXT = 200;

/** @param {number} address */
const isMemory = (address) =>
  (address >= FLASH && address < FLASH_ALIASES_END) || (address >= RAM && address < RAM_END);

/** @type {(chip: Chip, address: number) => string} */
function textAt(chip, address) {
  const bytes = [];
  for (let at = address; isMemory(at) && chip.readUint8(at) && at < address + LONGEST_TEXT; at++) {
    bytes.push(chip.readUint8(at));
  }
  return Buffer.from(bytes).toString();
}

/** @type {(chip: Chip, call: Frame) => string} A conversion that is not known stays as it is. */
function printed(chip, call) {
  const values = [call.r1, call.r2, call.r3];
  let next = 0;
  const take = () => values[next++] ?? chip.readUint32(call.sp + 4 * (next - 1 - values.length));
  const conversion = /%(0?)(\d*)(?:hh?|l|z)?([diuxXpcs%])/g;
  return textAt(chip, call.r0).replace(conversion, (_, zero, width, kind) => {
    const value = kind === '%' ? 0 : take();
    /** @type {Record<string, () => string>} */
    const forms = {
      '%': () => '%',
      s: () => textAt(chip, value),
      c: () => String.fromCharCode(value & 0xff),
      u: () => `${value}`,
      x: () => value.toString(16),
      X: () => value.toString(16).toUpperCase(),
      p: () => `0x${value.toString(16)}`,
    };
    return (forms[kind]?.() ?? `${value | 0}`).padStart(Math.min(+width, 32), zero || ' ');
  });
}

/** @type {(chip: Chip, call: Frame) => string | undefined} If this call begins such a report. */
export function panicText(chip, call) {
  const first = isMemory(call.r0) && chip.readUint8(call.r0);
  if (first !== PANIC_START && first !== ASSERTION_START) return undefined;
  const text = textAt(chip, call.r0);
  if (text.startsWith(ASSERTION)) return `assertion failed: ${textAt(chip, call.r1)}`;
  return text.startsWith(PANIC) && call.caller
    ? `panic: ${printed(chip, call.caller).trim() || 'with no text'}`
    : undefined;
}
