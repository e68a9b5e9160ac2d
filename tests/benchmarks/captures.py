"""Frames on SPI, written as each kind of capture file."""

import json
import random
import struct
import zipfile
from pathlib import Path
from typing import Iterator, List, Tuple

CS, DC, RES, SCK, MOSI = (1 << bit for bit in range(5))
NAMES = ("cs", "dc", "res", "sck", "mosi")
LOW_SAMPLES, HIGH_SAMPLES = 11, 16  # at 100 MS/s: a 3.7 MHz clock, near the module's fastest
FRAME_BYTES = 160 * 128 * 2
CHUNK_BYTES = 4 << 20  # as sigrok writes them
SAL_BLOCK_RUNS = 1 << 14  # even, so that every block begins at the same level
START_UP = ((0xA0, b"\x74"), (0xA8, b"\x7f"), (0xA1, b"\0"), (0xA2, b"\0"), (0xA4, b""))
DISPLAY_ON = 0xAF
WINDOW = ((0x15, b"\0\x9f"), (0x75, b"\0\x7f"))

Run = Tuple[int, int]  # levels, and for how many samples


def send(data: bytes, dc: int) -> Iterator[Run]:
    for byte in data:
        for bit in range(7, -1, -1):
            levels = RES | dc | (MOSI if byte >> bit & 1 else 0)
            yield levels, LOW_SAMPLES
            yield levels | SCK, HIGH_SAMPLES


def command(opcode: int, data: bytes) -> Iterator[Run]:
    yield RES | SCK, 20
    yield from send(bytes([opcode]), 0)
    yield from send(data, DC)
    yield RES | SCK | (DC if data else 0), 20
    yield RES | SCK | CS, 20


def traffic(frames: int, pause_samples: int = 0) -> Iterator[Run]:
    pixels = random.Random(1)
    yield from ((RES | SCK | CS, 101), (SCK | CS, 20_000), (RES | SCK | CS, 20_000))
    for opcode, parameters in START_UP:
        yield from command(opcode, parameters)
    yield from command(DISPLAY_ON, b"")
    for _ in range(frames):
        yield RES | SCK | CS, 1 + pause_samples
        for opcode, parameters in WINDOW:
            yield from command(opcode, parameters)
        yield from command(0x5C, pixels.randbytes(FRAME_BYTES))


def write_sigrok(path: Path, runs: Iterator[Run]) -> Path:
    probes = "".join(f"probe{number}={name}\n" for number, name in enumerate(NAMES, 1))
    device = "[device 1]\ncapturefile=logic-1\ntotal probes=5\nsamplerate=100 MHz\n"
    with zipfile.ZipFile(path, "w", zipfile.ZIP_DEFLATED) as archive:
        archive.writestr("version", "2")
        archive.writestr("metadata", f"{device}{probes}unitsize=1\n")
        chunk = bytearray()
        for levels, count in runs:
            if len(chunk) >= CHUNK_BYTES:
                archive.writestr(f"logic-1-{len(archive.filelist) - 1}", chunk)
                chunk.clear()
            chunk += bytes((levels,)) * count
        archive.writestr(f"logic-1-{len(archive.filelist) - 1}", chunk)
    return path


def write_vcd(path: Path, runs: Iterator[Run]) -> Path:
    with path.open("w") as file:
        file.write("$timescale 1 ps $end\n")
        file.writelines(f"$var wire 1 {name[0]} {name} $end\n" for name in NAMES)
        file.write("$enddefinitions $end\n")
        sample, before = 0, 0
        for levels, count in runs:
            changed = levels ^ before if sample else -1
            file.write(f"#{sample * 10_000}\n")
            for bit, name in enumerate(NAMES):
                if changed >> bit & 1:
                    file.write(f"{levels >> bit & 1}{name[0]}\n")
            sample, before = sample + count, levels
    return path


def write_csv(path: Path, runs: Iterator[Run]) -> Path:
    """As Logic 2 exports it: a row for each change, and one for the end."""
    cells = ["".join(f",{levels >> bit & 1}" for bit in range(5)) for levels in range(32)]
    with path.open("w") as file:
        file.write(f"Time [s],{','.join(NAMES)}\n")
        sample, before = 0, -1
        for levels, count in runs:
            if levels != before:
                file.write(f"{sample / 1e8:.9f}{cells[levels]}\n")
            sample, before = sample + count, levels
        file.write(f"{sample / 1e8:.9f}{cells[before]}\n")
    return path


def sal_run(length: int) -> bytes:
    rest, tail = length - 1, b""
    while rest >= 0x40:
        rest, tail = rest >> 7, bytes([rest & 0x7F | (0x80 if tail else 0)]) + tail
    return bytes([rest | (0x40 if tail else 0)]) + tail


def sal_channel(level: int, flips: List[int]) -> bytes:
    """`flips` begins with sample 0, and ends with the end."""
    blocks = []
    for first in range(0, len(flips) - 1, SAL_BLOCK_RUNS):
        part = flips[first:first + SAL_BLOCK_RUNS + 1]
        runs = b"".join(sal_run(end - begin) for begin, end in zip(part, part[1:]))
        blocks.append(struct.pack("<QQHQ", part[0], part[-1], level, len(runs)) + runs)
    header = struct.pack("<8siiBdQdBBQ", b"<SALEAE>", 2, 100, 1, 1e8, 0, 0, 0, 0, len(blocks))
    return header + b"".join(blocks)


def write_sal(path: Path, runs: Iterator[Run]) -> Path:
    start, sample = next(runs)
    flips = [[0] for _ in NAMES]
    before = start
    for levels, count in runs:
        for bit, samples in enumerate(flips):
            if (levels ^ before) >> bit & 1:
                samples.append(sample)
        sample, before = sample + count, levels
    rows = [
        {"name": name, "channel": {"type": "Digital", "deviceChannel": bit}}
        for bit, name in enumerate(NAMES)
    ]
    with zipfile.ZipFile(path, "w", zipfile.ZIP_DEFLATED) as archive:
        archive.writestr("meta.json", json.dumps({"data": {"rowsSettings": rows}}))
        for bit, samples in enumerate(flips):
            member = sal_channel(start >> bit & 1, samples + [sample])
            archive.writestr(f"digital-{bit}.bin", member)
    return path
