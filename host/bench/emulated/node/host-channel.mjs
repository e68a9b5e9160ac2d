// The messages to and from the C side, which host/bench/emulated/pico.c describes. Every call
// blocks: emulated time stands still while the other side works, so a run is deterministic.
import { readSync, writeSync } from 'node:fs';

export const Message = { USB: 1, RUN: 2, INPUTS: 3, PINS: 4, SAMPLE: 5, STOPPED: 6, DTR: 7 };

const SOCKET_FD = 3;
const HEADER_BYTES = 8;
const RECORD_BYTES = 16;
const RECORDS_IN_BATCH = 4096;

/** @param {number} size */
function readExactly(size) {
  const bytes = Buffer.allocUnsafe(size);
  for (let done = 0; done < size;) {
    const count = readSync(SOCKET_FD, bytes, done, size - done, null);
    if (count === 0) {
      process.exit(0);
    }
    done += count;
  }
  return bytes;
}

export class HostChannel {
  #batch = new DataView(new ArrayBuffer(RECORD_BYTES * RECORDS_IN_BATCH));
  #batchBytes = 0;
  /** @type {Uint8Array[]} */
  #unsent = [];

  /** @returns {{type: number, payload: Buffer}} */
  receive() {
    this.#flush();
    const header = readExactly(HEADER_BYTES);
    return { type: header.readUInt32LE(0), payload: readExactly(header.readUInt32LE(4)) };
  }

  /**
   * @param {number} type
   * @param {Uint8Array} payload
   */
  send(type, payload) {
    this.#closeBatch();
    this.#queue(type, payload);
  }

  /**
   * @param {number} type
   * @param {number} atNs
   * @param {number} value
   */
  sendRecord(type, atNs, value) {
    const record = Buffer.alloc(RECORD_BYTES);
    record.writeDoubleLE(atNs, 0);
    record.writeUInt32LE(value, 8);
    this.send(type, record);
  }

  /**
   * @param {number} atNs
   * @param {number} levels
   * @param {number} driven
   */
  sendPins(atNs, levels, driven) {
    this.#batch.setFloat64(this.#batchBytes, atNs, true);
    this.#batch.setUint32(this.#batchBytes + 8, levels, true);
    this.#batch.setUint32(this.#batchBytes + 12, driven, true);
    this.#batchBytes += RECORD_BYTES;
    if (this.#batchBytes === this.#batch.byteLength) {
      this.#flush();
    }
  }

  /**
   * @param {number} type
   * @param {Uint8Array} payload
   */
  #queue(type, payload) {
    const message = Buffer.allocUnsafe(HEADER_BYTES + payload.length);
    message.writeUInt32LE(type, 0);
    message.writeUInt32LE(payload.length, 4);
    message.set(payload, HEADER_BYTES);
    this.#unsent.push(message);
  }

  #closeBatch() {
    if (this.#batchBytes > 0) {
      this.#queue(Message.PINS, new Uint8Array(this.#batch.buffer, 0, this.#batchBytes));
      this.#batchBytes = 0;
    }
  }

  #flush() {
    this.#closeBatch();
    const bytes = Buffer.concat(this.#unsent);
    this.#unsent = [];
    for (let done = 0; done < bytes.length;) {
      done += writeSync(SOCKET_FD, bytes, done);
    }
  }
}
