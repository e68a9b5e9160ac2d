// Runs a firmware image on rp2040js, for as long at a time as the C side asks. It knows only the
// Pico: the module, the wires and the analyzer are in C. Usage: main.mjs FIRMWARE.uf2
import { setFlagsFromString } from 'node:v8';
import { boot } from './boot.mjs';
import { runInstructions } from './core.mjs';
import { Message, receive, sendRecord, sendUsb } from './host-channel.mjs';
import { drawI2c } from './i2c-block.mjs';
import { Pins } from './pins.mjs';
import { clockPio } from './pio-clock.mjs';
import { drawSpi } from './spi-block.mjs';
import { UsbSerial } from './usb-serial.mjs';

const Stop = { ORDINARY: 0, WATCHDOG: 1, CRASH: 2 };
const WATCHDOG = 0x40058;
const WATCHDOG_CONTROL = 0;

const turn = { over: false, reason: Stop.ORDINARY };

// So that the loop in core.mjs takes in its helpers.
setFlagsFromString('--max-inlined-bytecode-size-cumulative=2000');

function endTurn(reason = turn.reason) {
  turn.over = true;
  turn.reason = reason;
}

function makePico() {
  const chip = boot(process.argv[2]);
  const pins = new Pins(chip);
  const usb = new UsbSerial(chip, (bytes) => {
    sendUsb(bytes);
    endTurn();
  });
  chip.pio.forEach((pio) => clockPio(pio, pins));
  for (const index of [0, 1]) {
    drawSpi(chip, index, pins);
    drawI2c(chip, index, pins);
  }
  chip.onBreak = () => endTurn(Stop.CRASH);
  const watchdog = chip.peripherals[WATCHDOG];
  Object.assign(watchdog, {
    onWatchdogTrigger() {
      endTurn(Stop.WATCHDOG);
      // Left enabled at a count of zero, it would fire again and again at this same instant.
      watchdog.writeUint32(WATCHDOG_CONTROL, 0);
    },
  });
  return { chip, pins, usb, timeUp: chip.clock.createAlarm(endTurn) };
}

/** @type {(pico: ReturnType<typeof makePico>, durationNs: number) => void} */
function run({ chip, pins, timeUp }, durationNs) {
  const { core } = chip;
  const clock = /** @type {import('rp2040js').Simulator['clock']} */ (chip.clock);
  Object.assign(turn, { over: false, reason: Stop.ORDINARY });
  pins.forgetInputs();
  timeUp.schedule(durationNs);
  while (!turn.over) {
    if (core.waiting) {
      // On silicon, unlike in rp2040js, a masked interrupt ends the wait too.
      core.waiting = (core.pendingInterrupts & core.enabledInterrupts) === 0;
      clock.tick(core.waiting ? clock.nanosToNextAlarm : 0);
    } else {
      const cyclesToAlarm = Math.ceil((clock.nanosToNextAlarm * chip.clkSys) / 1e9) | 0;
      clock.tick((runInstructions(chip, cyclesToAlarm) * 1e9) / chip.clkSys);
    }
  }
  sendRecord(Message.STOPPED, clock.nanos, turn.reason, 0);
}

for (let pico = makePico(); ;) {
  const { type, payload } = receive();
  if (type === Message.USB) {
    pico.usb.send(payload);
  } else if (type === Message.DTR) {
    pico.usb.setDtr(payload.readUInt32LE(8) !== 0);
  } else if (type === Message.RESET) {
    pico = makePico();
  } else {
    run(pico, payload.readDoubleLE(0));
  }
}
