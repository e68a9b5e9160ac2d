// Packs a flash image as a UF2 file for the RP2040. Usage: make-uf2.mjs IN.bin OUT.uf2
import { readFileSync, writeFileSync } from 'node:fs';
import uf2 from 'uf2';

const FLASH_ADDRESS = 0x10000000;
const PAGE_BYTES = 256;
const RP2040_FAMILY = 0xe48bff56;
const FAMILY_PRESENT = 0x2000;

const [imagePath, uf2Path] = process.argv.slice(2);
const image = readFileSync(imagePath);
const totalBlocks = Math.ceil(image.length / PAGE_BYTES);
const blocks = Array.from({ length: totalBlocks }, (_, blockNumber) => {
  // The boot ROM takes only whole pages.
  const payload = new Uint8Array(PAGE_BYTES);
  payload.set(image.subarray(blockNumber * PAGE_BYTES, (blockNumber + 1) * PAGE_BYTES));
  return uf2.encodeBlock({
    flags: FAMILY_PRESENT,
    flashAddress: FLASH_ADDRESS + blockNumber * PAGE_BYTES,
    payload,
    blockNumber,
    totalBlocks,
    boardFamily: RP2040_FAMILY,
  });
});
writeFileSync(uf2Path, Buffer.concat(blocks));
