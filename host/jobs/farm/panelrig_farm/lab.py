"""The lab, as lab_file.c has checked it and written it to lab.json."""
import json
from dataclasses import dataclass
from pathlib import Path
from typing import Optional

CONTROL_USER = "_control"  # no bench's name begins so


@dataclass(frozen=True)
class Bench:
    name: str
    file: Optional[str]  # None for an emulated one
    remote: bool
    program: str
    bus: Optional[str]
    modules: dict[str, str]  # by id: the id again, or its profile's path


@dataclass(frozen=True)
class Drivers:
    repository: str
    branch: str
    folder: str
    driver: str
    poll_s: float


@dataclass(frozen=True)
class Job:
    """All the modules of one bench, or one module on any bench that has it. Each is a builder."""
    name: str
    benches: list[str]
    module: Optional[str] = None


class Lab:
    def __init__(self, master_folder: Path) -> None:
        facts = json.loads((master_folder / "lab.json").read_bytes())
        self.folder = master_folder
        self.program: str = facts["program"]
        self.lab_folder: str = facts["lab_folder"]
        self.results: str = facts["results"]
        self.address: str = facts["address"]
        self.local_address: str = facts["local_address"]
        self.port: int = facts["port"]
        self.hour, self.minute = divmod(int(facts["nightly_minute"]), 60)
        self.patience_s: float = facts["patience_s"]
        self.waivers: Optional[str] = facts["waivers"]
        self.run_words: list[str] = facts["run_words"]
        self.report_words: list[str] = facts["report_words"]
        self.drivers = Drivers(**facts["drivers"]) if facts.get("drivers") else None
        self.benches = {bench["name"]: Bench(**bench) for bench in facts["benches"]}
        modules = sorted({module for bench in self.benches.values() for module in bench.modules})
        self.bench_jobs = [Job(f"bench {name}", [name]) for name in self.benches]
        self.module_jobs = [Job(f"module {module}", self.benches_with(module), module)
                            for module in modules]
        self.jobs = {job.name: job for job in self.bench_jobs + self.module_jobs}

    def benches_with(self, module: str) -> list[str]:
        return [name for name, bench in self.benches.items() if module in bench.modules]

    def password(self, user: str) -> str:
        return (self.folder / "passwords" / user).read_text().strip()

    def endpoint(self) -> str:
        """As Twisted describes a port to listen on."""
        return f"tcp:{self.port}:interface=" + self.address.replace(":", r"\:")
