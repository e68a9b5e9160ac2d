// Decodes the common Thumb instructions, by the ARMv6-M manual, into a few kinds of operation.

/** ZERO holds 0, NONE takes a result that is not kept, and literals count from POOL. */
export const Register = { SP: 13, LR: 14, PC: 15, ZERO: 16, NONE: 17, POOL: 18 };
/** The first row sets flags, and the second touches memory. */
// prettier-ignore
export const Kind = {
  ADDS: 1, SUBS: 2, ANDS: 3, BICS: 4, EORS: 5, ORRS: 6, LSLS: 7, LSRS: 8, MULS: 9,
  LDRH: 10, STRH: 11, LDR: 12, STR: 13, LDRB: 14, STRB: 15,
  ADD: 16, UXT: 17, PUSH: 18, POP: 19, B: 20, BX: 21, BL: 22, RARE: 23,
};
const { SP, LR, PC, ZERO, NONE, POOL } = Register;
const ALWAYS = 14;

/** @type {(field: number, bits: number) => number} */
const signed = (field, bits) => (field << (32 - bits)) >> (32 - bits);
/** @param {number} list */
const onesIn = (list) => list.toString(2).replaceAll('0', '').length;

/** @type {(condition: number, halfWords: number) => number[] | false} Rare if to itself. */
const branch = (condition, halfWords) =>
  halfWords !== -2 && [Kind.B, condition, ZERO, ZERO, halfWords];

/**
 * Each gives the kind, the destination, condition or count, the first operand's register, and the register
 * and constant whose sum is the second operand. The first match counts. False means rare.
 * @type {Record<string, (fields: Record<string, number>) => number[] | false>}
 */
const ENCODINGS = {
  '0000000000mmmddd': ({ m, d }) => [Kind.ORRS, d, m],
  '0000riiiiinnnddd': ({ r, i, n, d }) => i > 0 && [r ? Kind.LSRS : Kind.LSLS, d, n, ZERO, i],
  '000110smmmnnnddd': ({ s, m, n, d }) => [s ? Kind.SUBS : Kind.ADDS, d, n, m],
  '000111siiinnnddd': ({ s, i, n, d }) => [s ? Kind.SUBS : Kind.ADDS, d, n, ZERO, i],
  '00100dddiiiiiiii': ({ d, i }) => [Kind.ORRS, d, ZERO, ZERO, i],
  '00101nnniiiiiiii': ({ n, i }) => [Kind.SUBS, NONE, n, ZERO, i],
  '0011sdddiiiiiiii': ({ s, d, i }) => [s ? Kind.SUBS : Kind.ADDS, d, d, ZERO, i],
  '010000000xmmmddd': ({ x, m, d }) => [x ? Kind.EORS : Kind.ANDS, d, d, m],
  '01000010c0mmmnnn': ({ c, m, n }) => [c ? Kind.SUBS : Kind.ANDS, NONE, n, m],
  '0100001001mmmddd': ({ m, d }) => [Kind.SUBS, d, ZERO, m],
  '01000011c0mmmddd': ({ c, m, d }) => [c ? Kind.BICS : Kind.ORRS, d, d, m],
  '0100001101mmmddd': ({ m, d }) => [Kind.MULS, d, d, m],
  '01000101nmmmmnnn': ({ m, n }) => n < PC && m < PC && [Kind.SUBS, NONE, n, m],
  '010001v0dmmmmddd': ({ v, m, d }) =>
    d !== SP && d < PC && m < PC && [Kind.ADD, d, v ? ZERO : d, m],
  '01000111lmmmm000': ({ l, m }) => m < (l ? LR : PC) && [Kind.BX, l ? LR : NONE, m],
  '01001dddiiiiiiii': ({ d, i }) => [Kind.LDR, d, POOL, ZERO, 4 * i],
  '0101l00mmmnnnddd': ({ l, m, n, d }) => [l ? Kind.LDR : Kind.STR, d, n, m],
  '0101l01mmmnnnddd': ({ l, m, n, d }) => [l ? Kind.LDRH : Kind.STRH, d, n, m],
  '0101l10mmmnnnddd': ({ l, m, n, d }) => [l ? Kind.LDRB : Kind.STRB, d, n, m],
  '0110liiiiinnnddd': ({ l, i, n, d }) => [l ? Kind.LDR : Kind.STR, d, n, ZERO, 4 * i],
  '0111liiiiinnnddd': ({ l, i, n, d }) => [l ? Kind.LDRB : Kind.STRB, d, n, ZERO, i],
  '1000liiiiinnnddd': ({ l, i, n, d }) => [l ? Kind.LDRH : Kind.STRH, d, n, ZERO, 2 * i],
  '1001ldddiiiiiiii': ({ l, d, i }) => [l ? Kind.LDR : Kind.STR, d, SP, ZERO, 4 * i],
  '10101dddiiiiiiii': ({ d, i }) => [Kind.ADD, d, SP, ZERO, 4 * i],
  '10110000siiiiiii': ({ s, i }) => [Kind.ADD, SP, SP, ZERO, s ? -4 * i : 4 * i],
  '101100101bnnnddd': ({ b, n, d }) => [Kind.UXT, d, n, ZERO, b ? 8 : 16],
  '1011p10rrrrrrrrr': ({ p, r }) => [p ? Kind.POP : Kind.PUSH, onesIn(r), ZERO, ZERO, r],
  '1101cccciiiiiiii': ({ c, i }) => c < ALWAYS && branch(c, signed(i, 8)),
  '11100iiiiiiiiiii': ({ i }) => branch(ALWAYS, signed(i, 11)),
  '11110iiiiiiiiiii': ({ i }) => [Kind.BL, LR, ZERO, ZERO, signed(i, 11)],
};

/** @type {(opcode: number) => number} Four fields of 5 bits in the above order, and the constant. */
export function decode(opcode) {
  const bits = [...opcode.toString(2).padStart(16, '0')];
  const pattern = Object.keys(ENCODINGS).find((key) =>
    bits.every((bit, place) => key[place] > '1' || key[place] === bit),
  );
  /** @type {Record<string, number>} */
  const fields = {};
  [...(pattern ?? '')].forEach((key, place) => (fields[key] = (fields[key] << 1) | +bits[place]));
  const [kind = Kind.RARE, d = 0, n = 0, m = ZERO, constant = 0] =
    (pattern && ENCODINGS[pattern](fields)) || [];
  return kind | (d << 5) | (n << 10) | (m << 15) | (constant << 20);
}
