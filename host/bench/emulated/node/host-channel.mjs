// The messages to and from the C side, which host/bench/emulated/pico.c describes. Every call
// blocks: emulated time stands still while the other side works, so a run is deterministic.
import { readSync, writeSync } from 'node:fs';

export const Message = { USB: 1, RUN: 2, PINS: 4, SAMPLE: 5, STOPPED: 6, DTR: 7, RESET: 8 };

const SOCKET_FD = 3;
const HEADER_BYTES = 8;
const RECORD_BYTES = 16;
const MAX_RECORDS = 4096;

const outgoing = Buffer.alloc(HEADER_BYTES + RECORD_BYTES * MAX_RECORDS);
const records = new DataView(outgoing.buffer, outgoing.byteOffset + HEADER_BYTES);
const inputs = Buffer.alloc(HEADER_BYTES + RECORD_BYTES);
let recordBytes = 0;

/** @param {Buffer} bytes */
function fill(bytes) {
  for (let done = 0; done < bytes.length;) {
    const count = readSync(SOCKET_FD, bytes, done, bytes.length - done, null);
    if (count === 0) {
      process.exit(0);
    }
    done += count;
  }
  return bytes;
}

/** @type {(type: number, message: Buffer, payloadBytes: number) => void} Fills in the header. */
function send(type, message, payloadBytes) {
  message.writeUInt32LE(type, 0);
  message.writeUInt32LE(payloadBytes, 4);
  for (let done = 0; done < HEADER_BYTES + payloadBytes;) {
    done += writeSync(SOCKET_FD, message, done, HEADER_BYTES + payloadBytes - done);
  }
}

export function receive() {
  const header = fill(Buffer.allocUnsafe(HEADER_BYTES));
  return { type: header.readUInt32LE(0), payload: fill(Buffer.alloc(header.readUInt32LE(4))) };
}

/** @param {Uint8Array} bytes */
export function sendUsb(bytes) {
  send(Message.USB, Buffer.concat([Buffer.alloc(HEADER_BYTES), bytes]), bytes.length);
}

/** @type {(type: number, atNs: number, value: number, driven: number) => void} PINS may wait. */
export function sendRecord(type, atNs, value, driven) {
  records.setFloat64(recordBytes, atNs, true);
  records.setInt32(recordBytes + 8, value, true);
  records.setInt32(recordBytes + 12, driven, true);
  recordBytes += RECORD_BYTES;
  if (type !== Message.PINS || recordBytes === RECORD_BYTES * MAX_RECORDS) {
    send(type, outgoing, recordBytes);
    recordBytes = 0;
  }
}

/** @param {number} atNs */
export function sampleInputs(atNs) {
  sendRecord(Message.SAMPLE, atNs, 0, 0);
  fill(inputs);
  const validUntilNs = inputs.readDoubleLE(HEADER_BYTES);
  return { validUntilNs, levels: inputs.readInt32LE(HEADER_BYTES + 8) };
}
