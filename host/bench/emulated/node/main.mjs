// Runs an image on rp2040js, for as long at a time as the C side asks. It knows only the Pico: the
// module, the wires and the analyzer are in C.
import { setFlagsFromString } from 'node:v8';
import { Message, receive } from './host-channel.mjs';
import { Pico } from './pico.mjs';

// The core of rp2040js is one huge function. It runs seldom, yet V8 would optimise it again and
// again, at a greater cost than all the rest.
setFlagsFromString('--max-optimized-bytecode-size=4000');

/** @type {import('./boot.mjs').Image} */
const image = { parts: [], entry: 0 };

for (let pico; ;) {
  const { type, payload } = receive();
  if (type === Message.LOAD) {
    image.parts.push({ address: payload.readUInt32LE(0), bytes: payload.subarray(4) });
  } else if (type === Message.RESET) {
    pico = new Pico({ ...image, entry: payload.readUInt32LE(8) });
  } else if (type === Message.WATCH) {
    await pico?.watch(payload.readUInt32LE(8) !== 0, payload.readInt32LE(12));
  } else if (type === Message.USB) {
    pico?.usb.send(payload);
  } else if (type === Message.DTR) {
    pico?.usb.setDtr(payload.readUInt32LE(8) !== 0);
  } else {
    pico?.run(payload.readDoubleLE(0));
  }
}
