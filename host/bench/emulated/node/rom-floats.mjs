// The boot ROM's two tables of arithmetic, in the order of the SDK's sf_table.h. Values travel in
// r0 to r3. Results are JavaScript's, and so may be a last bit more exact than the chip's.

/** @typedef {(r: Uint32Array) => void} Work */
/**
 * @typedef {object} Type
 * @property {number} words
 * @property {(r: Uint32Array, at: number) => number} get
 * @property {(r: Uint32Array, at: number, value: number) => void} set
 */

const words = new Uint32Array(2);

/** @type {(view: Float32Array | Float64Array) => Type} */
function floating(view) {
  const count = view.BYTES_PER_ELEMENT / 4;
  return {
    words: count,
    get(r, at) {
      words[0] = r[at];
      words[1] = r[at + 1];
      return view[0];
    },
    set(r, at, value) {
      view[0] = value;
      for (let i = 0; i < count; i++) r[at + i] = words[i];
    },
  };
}

/** @type {(count: number, signed: boolean) => Type} A conversion to it rounds down, and clamps. */
function integer(count, signed) {
  const limit = 2 ** (32 * count - +signed);
  return {
    words: count,
    get(r, at) {
      const top = signed ? r[at + count - 1] | 0 : r[at + count - 1];
      return count === 1 ? top : top * 2 ** 32 + r[at];
    },
    set(r, at, value) {
      const whole = Math.max(Math.floor(value), signed ? -limit : 0);
      const bits = whole < limit ? BigInt(whole) : BigInt(limit) - 1n;
      for (let i = 0; i < count; i++)
        r[at + i] = Number(BigInt.asUintN(32, bits >> BigInt(32 * i)));
    },
  };
}

const FLOAT = floating(new Float32Array(words.buffer));
const DOUBLE = floating(new Float64Array(words.buffer));

/** @type {(from: Type, to: Type, sign: number) => Work} The next register may hold a point. */
const convert = (from, to, sign) => (r) =>
  to.set(r, 0, from.get(r, 0) * 2 ** (sign * (r[from.words] | 0)));

/** @type {(real: Type, other: Type) => Work[]} */
function tableFor(real, other) {
  /** @type {(calculate: (a: number, b: number) => number, result?: Type) => Work} */
  const of =
    (calculate, result = real) =>
    (r) =>
      result.set(r, 0, calculate(real.get(r, 0), real.get(r, real.words)));
  /** @type {Work} */
  const sineAndCosine = (r) => {
    const angle = real.get(r, 0);
    real.set(r, 0, Math.sin(angle));
    real.set(r, real.words, Math.cos(angle));
  };
  const compare = of((a, b) => +(a > b) - +(a < b), integer(1, true));
  /** @param {number} count */
  const kinds = (count) => [integer(count, true), integer(count, false)];
  /** @param {number} count */
  const toIntegers = (count) =>
    kinds(count).flatMap((type) => [convert(real, type, 0), convert(real, type, 1)]);
  /** @param {number} count */
  const fromIntegers = (count) =>
    kinds(count).flatMap((type) => [convert(type, real, 0), convert(type, real, -1)]);
  // prettier-ignore
  return [
    of((a, b) => a + b), of((a, b) => a - b), of((a, b) => a * b), of((a, b) => a / b),
    compare, compare, of(Math.sqrt), ...toIntegers(1), ...fromIntegers(1),
    of(Math.cos), sineAndCosine, of(Math.tan), sineAndCosine, of(Math.exp), of(Math.log),
    compare, of(Math.atan2), ...fromIntegers(2), ...toIntegers(2), convert(real, other, 0),
  ];
}

export const FLOAT_TABLE = tableFor(FLOAT, DOUBLE);
export const DOUBLE_TABLE = tableFor(DOUBLE, FLOAT);
