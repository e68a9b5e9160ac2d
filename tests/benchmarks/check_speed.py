"""Times whole processes on captures of SPI frames. Exits 1 if a goal is missed."""

import json
import os
import resource
import statistics
import subprocess
import sys
import tempfile
from pathlib import Path
from typing import List, NamedTuple

from captures import traffic, write_csv, write_sal, write_sigrok, write_vcd

# How each is written, and how many times as long as the .sr file it may take.
FORMATS = (
    ("`.sal`", write_sal, 4),
    ("VCD in picoseconds", write_vcd, 4),
    ("CSV of Logic 2", write_csv, 8),
)


class Cost(NamedTuple):
    cpu_s: float
    peak_mb: float
    output: bytes


def children_cpu_s() -> float:
    usage = resource.getrusage(resource.RUSAGE_CHILDREN)
    return usage.ru_utime + usage.ru_stime


def measure(words: List[str], repeats: int, folder: Path) -> Cost:
    """The median CPU time, and the greatest resident memory as GNU time sees it."""
    times, peaks = [], []
    output, memory = folder / "output", folder / "memory"
    for _ in range(repeats):
        with output.open("wb") as file:
            start = children_cpu_s()
            subprocess.run(["time", "-f", "%M", "-o", str(memory), *words], stdout=file, check=True)
            times.append(children_cpu_s() - start)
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


def show(job: str, cost: Cost, base: Cost) -> None:
    ratio = cost.cpu_s / base.cpu_s
    print(f"| {job} | {cost.cpu_s * 1000:,.0f} ms | {ratio:.1f} | {cost.peak_mb:.1f} MB |")


def is_flat(small: Cost, large: Cost) -> bool:
    return large.peak_mb < min(64, small.peak_mb + 1)  # runs of one job differ by less than 1 MB


def main(panelrig: str, folder: Path) -> int:
    four = write_sigrok(folder / "four.sr", traffic(4))
    listing = ["-P", "spi:clk=sck:mosi=mosi:cs=cs:cpol=1:cpha=1", "-A", "spi=mosi-data"]
    peer = measure(["sigrok-cli", "-i", str(four), *listing], 3, folder)
    short = check(panelrig, four, 4)
    long = check(panelrig, write_sigrok(folder / "forty.sr", traffic(40)), 40)
    if peer.output.count(b"\n") != json.loads(short.output)["writes"]:
        sys.exit("sigrok-cli and panelrig found different numbers of bytes")

    print(f"{processor()}\n\n| Job | CPU time | Ratio | Peak memory |\n|---|---|---|---|")
    show("`sigrok-cli` lists the bytes of 4 frames, `.sr`", peer, short)
    show("`panelrig check`, 4 frames, `.sr`", short, short)
    show("40 frames, `.sr`", long, short)
    met = peer.cpu_s >= 50 * short.cpu_s and long.cpu_s <= 12 * short.cpu_s and is_flat(short, long)
    for name, write, most_times in FORMATS:
        one = check(panelrig, write(folder / "capture", traffic(1)), 1)
        cost = check(panelrig, write(folder / "capture", traffic(4)), 4)
        show(f"1 frame, {name}", one, short)
        show(f"4 frames, {name}", cost, short)
        met &= cost.cpu_s <= most_times * short.cpu_s and is_flat(one, cost)
    sparse = check(panelrig, write_vcd(folder / "capture", traffic(4, 241_000_000)), 4)
    show("4 frames spread over 10 s, VCD in picoseconds", sparse, short)
    return 0 if met else 1


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as scratch:
        sys.exit(main(sys.argv[1], Path(scratch)))
