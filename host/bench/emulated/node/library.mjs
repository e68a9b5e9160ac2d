// The parts of rp2040js that the adapter builds on. Node.js loads its CommonJS in half the time.
import { createRequire } from 'node:module';

/** @type {typeof import('rp2040js')} */
export const { RP2040, USBCDC } = createRequire(import.meta.url)('rp2040js');
