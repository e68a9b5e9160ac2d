"""Makes captures of SPI frames, and times whole processes on them. Exits 1 if a goal is missed."""

import json
import os
import random
import statistics
import subprocess
import sys
import tempfile
import time
import zipfile
from pathlib import Path
from typing import Iterator, List, NamedTuple, Tuple

CS, DC, RES, SCK, MOSI = (1 << bit for bit in range(5))
NAMES = ("cs", "dc", "res", "sck", "mosi")
LOW_SAMPLES, HIGH_SAMPLES = 11, 16  # at 100 MS/s: a 3.7 MHz clock, near the module's fastest
FRAME_BYTES = 160 * 128 * 2
CHUNK_BYTES = 4 << 20  # as sigrok writes them
START_UP = ((0xA0, b"\x74"), (0xA8, b"\x7f"), (0xA1, b"\0"), (0xA2, b"\0"), (0xA4, b""))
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


class Cost(NamedTuple):
    wall_s: float
    peak_mb: float
    output: bytes


def measure(words: List[str], repeats: int, folder: Path) -> Cost:
    """The median time, and the greatest resident memory as GNU time sees it."""
    times, peaks = [], []
    output, memory = folder / "output", folder / "memory"
    for _ in range(repeats):
        with output.open("wb") as file:
            start = time.perf_counter()
            subprocess.run(["time", "-f", "%M", "-o", str(memory), *words], stdout=file, check=True)
            times.append(time.perf_counter() - start)
        peaks.append(int(memory.read_text()) * 1024 / 1e6)
    return Cost(statistics.median(times), max(peaks), output.read_bytes())


def check(panelrig: str, capture: Path, frames: int) -> Cost:
    picture = str(capture.with_suffix(".png"))
    words = [panelrig, "check", str(capture), "--module", "bl160128a", "--json", "--picture"]
    cost = measure([*words, picture], 9, capture.parent)
    if json.loads(cost.output)["frame_count"] != frames:
        sys.exit(f"{capture.name}: panelrig did not find {frames} frames")
    return cost


def processor() -> str:
    lines = Path("/proc/cpuinfo").read_text().splitlines()
    names = (line.partition(": ")[2] for line in lines if line.startswith("model name"))
    return f"{next(names, os.uname().machine)}, {os.cpu_count()} cores"


def main(panelrig: str, folder: Path) -> int:
    four = write_sigrok(folder / "four.sr", traffic(4))
    listing = ["-P", "spi:clk=sck:mosi=mosi:cs=cs:cpol=1:cpha=1", "-A", "spi=mosi-data"]
    peer = measure(["sigrok-cli", "-i", str(four), *listing], 3, folder)
    short = check(panelrig, four, 4)
    long = check(panelrig, write_sigrok(folder / "forty.sr", traffic(40)), 40)
    dense = check(panelrig, write_vcd(folder / "dense.vcd", traffic(4)), 4)
    sparse = check(panelrig, write_vcd(folder / "sparse.vcd", traffic(4, 241_000_000)), 4)
    if peer.output.count(b"\n") != json.loads(short.output)["writes"]:
        sys.exit("sigrok-cli and panelrig found different numbers of bytes")

    print(f"{processor()}\n\n| Job | Time | Peak memory |\n|---|---|---|")
    for job, cost in (
        ("`sigrok-cli` lists the bytes of 4 frames, `.sr`", peer),
        ("`panelrig check`, 4 frames, `.sr`", short),
        ("`panelrig check`, 40 frames, `.sr`", long),
        ("`panelrig check`, 4 frames in 0.36 s, VCD in picoseconds", dense),
        ("`panelrig check`, 4 frames in 10 s, VCD in picoseconds", sparse),
    ):
        print(f"| {job} | {cost.wall_s * 1000:,.0f} ms | {cost.peak_mb:.1f} MB |")
    speed, growth = peer.wall_s / short.wall_s, long.wall_s / short.wall_s
    print(f"\n`check` is {speed:.0f} times as fast as `sigrok-cli`.", end=" ")
    print(f"Ten times the capture takes {growth:.1f} times as long.")
    flat = long.peak_mb < min(64, short.peak_mb + 1)  # runs of one job differ by less than 1 MB
    return 0 if speed >= 50 and growth <= 12 and flat else 1


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as scratch:
        sys.exit(main(sys.argv[1], Path(scratch)))
