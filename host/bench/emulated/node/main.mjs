// Runs a firmware image on rp2040js, for as long at a time as the C side asks. It knows only the
// Pico: the module, the wires and the analyzer are in C. Usage: main.mjs FIRMWARE.uf2
import { boot } from './boot.mjs';
import { HostChannel, Message } from './host-channel.mjs';
import { drawI2c } from './i2c-block.mjs';
import { Pins } from './pins.mjs';
import { clockPio } from './pio-clock.mjs';
import { drawSpi } from './spi-block.mjs';
import { UsbSerial } from './usb-serial.mjs';

const Stop = { NOT_YET: -1, ORDINARY: 0, WATCHDOG: 1, CRASH: 2 };
const WATCHDOG = 0x40058;
const WATCHDOG_CONTROL = 0;

const chip = boot(process.argv[2]);
const clock = /** @type {import('rp2040js').Simulator['clock']} */ (chip.clock);
const channel = new HostChannel();
const pins = new Pins(chip, channel);
let stop = Stop.NOT_YET;

const usb = new UsbSerial(chip, (bytes) => {
  channel.send(Message.USB, bytes);
  stop = Math.max(stop, Stop.ORDINARY);
});
chip.pio.forEach((pio) => clockPio(pio, pins));
for (const index of [0, 1]) {
  drawSpi(chip, index, pins);
  drawI2c(chip, index, pins);
}
chip.onBreak = () => (stop = Stop.CRASH);
const watchdog = chip.peripherals[WATCHDOG];
Object.assign(watchdog, {
  onWatchdogTrigger() {
    stop = Stop.WATCHDOG;
    // Left enabled at a count of zero, it would fire again and again at this same instant.
    watchdog.writeUint32(WATCHDOG_CONTROL, 0);
  },
});
const timeUp = clock.createAlarm(() => (stop = Math.max(stop, Stop.ORDINARY)));

/** @param {number} durationNs */
function run(durationNs) {
  const { core } = chip;
  stop = Stop.NOT_YET;
  pins.forgetInputs();
  timeUp.schedule(durationNs);
  while (stop === Stop.NOT_YET) {
    if (core.waiting) {
      // On silicon, unlike in rp2040js, a masked interrupt ends the wait too.
      core.waiting = (core.pendingInterrupts & core.enabledInterrupts) === 0;
      clock.tick(core.waiting ? clock.nanosToNextAlarm : 0);
      continue;
    }
    const address = core.PC;
    clock.tick((core.executeInstruction() * 1e9) / chip.clkSys);
    // A branch to itself can only be left by an interrupt, so it need not be run.
    core.waiting ||= core.PC === address;
  }
  channel.sendRecord(Message.STOPPED, clock.nanos, stop);
}

for (;;) {
  const { type, payload } = channel.receive();
  if (type === Message.USB) {
    usb.send(payload);
  } else if (type === Message.DTR) {
    usb.setDtr(payload.readUInt32LE(8) !== 0);
  } else {
    run(payload.readDoubleLE(0));
  }
}
