// The interrupts of IO bank 0, for both cores, from the levels that the pins really have.

/** @typedef {import('rp2040js').RP2040} Chip */

const IO_BANK0 = 0x40014;
const IRQ = 13;
const [RAW, FIRST_OF_CORES, END_OF_CORES, BYTES_PER_CORE] = [0xf0, 0x100, 0x160, 0x30];
const [ENABLE, FORCE, STATUS] = [0, 0x10, 0x20];
const [LOW, HIGH, FELL, ROSE] = [1, 2, 4, 8];
const EDGE_BITS = 0xcccccccc;
const SYNCHRONISER_NS = 17;

/**
 * @param {Chip} chip
 * @param {import('./pins.mjs').Pins} pins
 * @param {Chip['core'][]} cores
 */
export function raiseGpioInterrupts(chip, pins, cores) {
  /** Four bits a pin, eight pins a word, by the register's offset over 4. */
  const words = new Int32Array(END_OF_CORES / 4);
  let [watched, levels] = [0, 0];

  /** @type {(base: number, part: number) => number} */
  const statusOf = (base, part) =>
    (words[RAW / 4 + part] & words[(base + ENABLE) / 4 + part]) | words[(base + FORCE) / 4 + part];

  /** @param {number} wanted Asking the C side is slow, so only the watched pins are followed. */
  function look(wanted) {
    const isWired = (wanted & ~pins.floating) !== 0;
    const now = isWired ? pins.inputs() : pins.floatingLevels();
    for (let pin = 0; pin < chip.gpio.length; pin++) {
      const [at, shift, high] = [RAW / 4 + (pin >> 3), 4 * (pin & 7), (now >> pin) & 1];
      const moved = (((now ^ levels) & watched) >> pin) & 1;
      const events = high ? HIGH | (moved * ROSE) : LOW | (moved * FELL);
      words[at] = (words[at] & ~((LOW | HIGH) << shift)) | (events << shift);
    }
    [watched, levels] = [wanted, now];
    cores.forEach((core, n) => {
      const base = FIRST_OF_CORES + n * BYTES_PER_CORE;
      core.setInterrupt(
        IRQ,
        [0, 1, 2, 3].some((part) => statusOf(base, part) !== 0),
      );
    });
    if (isWired) alarm.schedule(pins.inputsValidUntilNs - chip.clock.nanos);
  }
  const alarm = chip.clock.createAlarm(() => look(watched));

  let due = false;
  const settle = chip.clock.createAlarm(() => {
    due = false;
    look(watched);
  });
  pins.afterChange = (changed) => {
    if (!due && (changed & watched || watched & ~pins.floating)) {
      due = true;
      settle.schedule(SYNCHRONISER_NS);
    }
  };

  /** @type {(offset: number, value: number) => number} */
  function pinsNamed(offset, value) {
    const named = [0, 1, 2, 3, 4, 5, 6, 7].filter((pin) => (value >> (4 * pin)) & 15);
    return named.reduce((set, pin) => set | (1 << (pin + 2 * (offset & 15))), 0);
  }

  const bank = /** @type {import('rp2040js').BasePeripheral} */ (chip.peripherals[IO_BANK0]);
  const [read, write] = [bank.readUint32.bind(bank), bank.writeUint32.bind(bank)];
  bank.readUint32 = (offset) => {
    if (offset < RAW || offset >= END_OF_CORES) return read(offset);
    const inCore = (offset - FIRST_OF_CORES) % BYTES_PER_CORE;
    return inCore >= STATUS ? statusOf(offset - inCore, (offset & 15) / 4) : words[offset / 4];
  };
  bank.writeUint32 = (offset, value) => {
    if (offset < RAW || offset >= END_OF_CORES) return write(offset, value);
    const isRaw = offset < FIRST_OF_CORES;
    const written = isRaw ? bank['rawWriteValue'] : value;
    words[offset / 4] = isRaw ? words[offset / 4] & ~(written & EDGE_BITS) : value;
    look(watched | pinsNamed(offset, written));
  };
}
