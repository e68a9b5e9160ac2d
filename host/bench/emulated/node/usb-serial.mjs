// The host's end of the USB serial port, with no limit on what may wait to be sent.
import { USBCDC } from './library.mjs';

const DTR_AND_RTS = 3;

export class UsbSerial {
  #port;
  #connected = false;
  #waiting = Buffer.alloc(0);
  #sentCount = 0;

  /**
   * @param {import('rp2040js').RP2040} chip
   * @param {(bytes: Uint8Array) => void} onData
   */
  constructor(chip, onData) {
    const controller = chip.usbCtrl;
    this.#port = new USBCDC(controller);
    this.#port.onSerialData = onData;
    this.#port.onDeviceConnected = () => {
      this.#connected = true;
      this.#topUp();
    };
    const read = controller.onEndpointRead;
    controller.onEndpointRead = (endpoint, size) => {
      read?.(endpoint, size);
      this.#topUp();
    };
  }

  /** @param {Uint8Array} bytes */
  send(bytes) {
    this.#waiting = Buffer.concat([this.#waiting.subarray(this.#sentCount), bytes]);
    this.#sentCount = 0;
    this.#topUp();
  }

  /** @param {boolean} on */
  setDtr(on) {
    this.#port['cdcSetControlLineState'](on ? DTR_AND_RTS : 0);
  }

  #topUp() {
    while (this.#connected && this.#sentCount < this.#waiting.length && !this.#port.txFIFO.full) {
      this.#port.sendSerialByte(this.#waiting[this.#sentCount++]);
    }
  }
}
