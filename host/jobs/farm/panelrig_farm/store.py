"""The lab's one store, through panelrig's own commands."""
import os
import shutil
import sqlite3
from contextlib import closing
from pathlib import Path
from typing import Any, Optional

from twisted.internet.utils import getProcessOutputAndValue

from .lab import Lab

BENCH_ERROR = "bench-error"
EXIT_BENCH_ERROR = 4


async def panelrig(lab: Lab, *words: str) -> tuple[str, str, int]:
    """Its output, what it said besides, and its exit status."""
    arguments = [word.replace("\0", "").encode() for word in (*words, "--results", lab.results)]
    try:
        out, said, status = await getProcessOutputAndValue(  # type: ignore[no-untyped-call]
            lab.program, arguments, env=os.environ, path=lab.lab_folder)
    except Exception as cause:
        return "", f"{lab.program} did not finish: {cause}", EXIT_BENCH_ERROR
    return out.decode(errors="replace"), said.decode(errors="replace").strip(), status


def take_run(upload: Path, may_be_baseline: bool) -> Optional[tuple[str, str, Optional[str]]]:
    """The bench, the verdict and the message of a job's one run, if it came to an end."""
    try:
        with closing(sqlite3.connect(upload / "results.db", isolation_level=None)) as database:
            if not may_be_baseline:
                database.execute("DELETE FROM kept_runs")
            run: Optional[tuple[str, str, Optional[str]]] = database.execute(
                "SELECT bench, verdict, message FROM runs WHERE verdict IS NOT NULL"
                " ORDER BY id DESC").fetchone()
            return run
    except sqlite3.Error:
        return None


async def merge(lab: Lab, due: Path) -> Optional[str]:
    """Merges the uploads in a folder, and returns why one had to stay. Twice does no harm."""
    fault = None
    for upload in sorted(due.iterdir()):
        _, said, status = await panelrig(lab, "merge", str(upload))
        if status == 0:
            # Out of the way first: half of it could never be merged, and would stay for good.
            spent = lab.folder / "spent"
            shutil.rmtree(spent, ignore_errors=True)
            shutil.rmtree(upload.rename(spent))
        else:
            fault = f"{upload} is not merged yet: {said}"
    return fault


async def record(lab: Lab, bench: str, option: str, message: str, label: str) -> None:
    """Stores a bench error in place of a run, so that the lab page has the reason."""
    driver = ["--driver", lab.drivers.driver] if lab.drivers else []
    await panelrig(lab, "nightly", "--bench-name", bench, "--label", label, *driver,
                   "--reports", str(lab.folder / "reports"), f"{option}={message}")


async def report(lab: Lab) -> dict[str, Any]:
    """Writes the lab page, and runs the user's command."""
    expected = [word for name in lab.benches for word in ("--expect", name)]
    oldest_hours = 24 + lab.patience_s / 3600  # the last night counts until this one must be in
    out, said, status = await panelrig(lab, "report", "--lab", *expected,
                                       "--max-age", f"{oldest_hours:.0f}", *lab.report_words)
    return {"status": status, "summary": f"{out}{said}".strip()}
