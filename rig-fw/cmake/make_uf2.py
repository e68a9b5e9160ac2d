"""Packs a flash image as a UF2 file for the RP2040. Usage: make_uf2.py IN.bin OUT.uf2"""
import struct
import sys
from pathlib import Path

FLASH_ADDRESS = 0x10000000
PAGE_BYTES = 256  # the boot ROM takes only whole pages
RP2040_FAMILY = 0xE48BFF56
FAMILY_PRESENT = 0x2000
BLOCK = struct.Struct("<4s7I476sI")
SECOND_MAGIC = 0x9E5D5157
LAST_MAGIC = 0x0AB16F30


def pack(image: bytes) -> bytes:
    offsets = range(0, len(image), PAGE_BYTES)
    return b"".join(
        BLOCK.pack(b"UF2\n", SECOND_MAGIC, FAMILY_PRESENT, FLASH_ADDRESS + offset, PAGE_BYTES,
                   number, len(offsets), RP2040_FAMILY, image[offset:offset + PAGE_BYTES],
                   LAST_MAGIC)
        for number, offset in enumerate(offsets))


if __name__ == "__main__":
    Path(sys.argv[2]).write_bytes(pack(Path(sys.argv[1]).read_bytes()))
