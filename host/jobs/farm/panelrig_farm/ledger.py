"""What the master must remember beside Buildbot's database. `panelrig farm status` reads it too."""
import json
import os
from dataclasses import asdict, dataclass, field
from pathlib import Path
from typing import Any, Optional

Outcome = dict[str, Optional[str]]  # job, bench, verdict and message


@dataclass
class Ledger:
    # A round is a buildset. Until it is announced: the outcomes so far, by build request.
    rounds: dict[str, dict[str, Outcome]] = field(default_factory=dict)
    newest_round: int = 0
    out: dict[str, str] = field(default_factory=dict)  # by bench: what doctor said
    report: Optional[dict[str, Any]] = None

    # The present, which a new master finds out for itself.
    pid: int = 0
    port: int = 0
    connected: list[str] = field(default_factory=list)
    running: dict[str, str] = field(default_factory=dict)  # by bench: its job
    waiting: list[str] = field(default_factory=list)
    store_fault: Optional[str] = None

    @staticmethod
    def load(folder: Path) -> "Ledger":
        path = folder / "ledger.json"
        old = Ledger(**json.loads(path.read_bytes())) if path.exists() else Ledger()
        return Ledger(old.rounds, old.newest_round, old.out, old.report, os.getpid())

    def save(self, folder: Path) -> None:
        path, draft = folder / "ledger.json", folder / "ledger.draft"
        text = json.dumps(asdict(self), indent=1)
        if path.exists() and path.read_text() == text:
            return
        with draft.open("w") as file:
            file.write(text)
            file.flush()
            os.fsync(file.fileno())
        draft.replace(path)
