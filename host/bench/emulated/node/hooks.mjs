// rp2040js has few callbacks, so the adapter listens to register writes.

/**
 * @param {{writeUint32(offset: number, value: number): void}} block
 * @param {(offset: number, value: number) => void} listener
 */
export function afterWrite(block, listener) {
  const write = block.writeUint32.bind(block);
  block.writeUint32 = (offset, value) => {
    write(offset, value);
    listener(offset, value);
  };
}
