// Runs the PIO state machines in emulated time. rp2040js would run them from a JavaScript timer,
// with no regard for delays or the clock divider.
import { afterWrite } from './hooks.mjs';

const CTRL = 0;
const WAITING_FOR_PIN = 1;

/**
 * @param {import('rp2040js').StateMachine} machine
 * @param {import('./pins.mjs').Pins} pins
 * @returns {() => void} To be called when the machine may have been enabled or restarted.
 */
function clockMachine(machine, pins) {
  const chip = machine.rp2040;
  const finishWait = machine.checkWait.bind(machine);
  let ticking = false;
  let due = false;

  /** @param {number} cycles */
  function tickAfter(cycles) {
    const divider = (machine.clockDivInt || 0x10000) + machine.clockDivFrac / 0x100;
    due = true;
    alarm.schedule((cycles * divider * 1e9) / chip.clkSys);
  }

  const alarm = chip.clock.createAlarm(() => {
    due = false;
    // Or rp2040js would search its list for the alarm, which has left it.
    /** @type {{scheduled?: boolean}} */ (alarm).scheduled = false;
    const cyclesBefore = machine.cycles;
    ticking = true;
    if (machine.waiting) {
      machine.cycles++;
      finishWait();
    } else {
      machine.step();
    }
    ticking = false;
    pins.updateFromPio(machine.pio);
    if (!machine.waiting || machine.waitType === WAITING_FOR_PIN) {
      tickAfter(machine.cycles - cyclesBefore);
    }
  });

  function wake() {
    if (!machine.enabled) {
      alarm.cancel();
      due = false;
    } else if (!due) {
      tickAfter(1);
    }
  }

  // A stalled instruction completes on the machine's next cycle, not inside the FIFO access.
  machine.checkWait = () => {
    if (ticking) {
      finishWait();
    } else if (machine.waiting) {
      wake();
    }
  };
  return wake;
}

/**
 * @param {import('rp2040js').RPPIO} pio
 * @param {import('./pins.mjs').Pins} pins
 */
export function clockPio(pio, pins) {
  const wakers = pio.machines.map((machine) => clockMachine(machine, pins));
  pio.run = () => {};
  afterWrite(pio, (offset) => {
    if (offset === CTRL) {
      wakers.forEach((wake) => wake());
    }
    pins.updateFromPio(pio);
  });
}
