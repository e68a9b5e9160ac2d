// Runs generators that change pins and yield the nanoseconds to wait before their next change.

/** @typedef {Generator<number, void, void>} Drawing */

/**
 * @param {import('rp2040js').RP2040} chip
 * @returns {(drawing: Drawing) => void} Starts a drawing. The one before may do so as its last act.
 */
export function makePlotter(chip) {
  /** @type {Drawing | undefined} */
  let current;
  const alarm = chip.clock.createAlarm(() => {
    const step = current?.next();
    if (step && !step.done) {
      alarm.schedule(step.value);
    }
  });
  return (drawing) => {
    current = drawing;
    alarm.schedule(0);
  };
}
