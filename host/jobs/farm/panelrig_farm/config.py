"""Buildbot's configuration for a lab."""
from pathlib import Path
from typing import Any

from buildbot.plugins import changes, schedulers, util, worker  # type: ignore[import]

from . import steps
from .demand import OnDemand
from .keeper import Keeper
from .lab import Lab

KEEPALIVE_S = 60  # a worker that has lost its power closes no connection


def on_commits(lab: Lab, config: dict[str, Any]) -> None:
    if lab.drivers:
        config["change_source"] = [changes.GitPoller(
            lab.drivers.repository, branches=[lab.drivers.branch], pollInterval=lab.drivers.poll_s,
            pollAtLaunch=True, buildPushesWithNoCommits=True)]
        # The timer makes one round of the commits that one look finds.
        config["schedulers"].append(schedulers.SingleBranchScheduler(
            name="commit", reason="commit", branch=lab.drivers.branch, treeStableTimer=2,
            builderNames=[job.name for job in lab.module_jobs]))


def configure(folder: Path) -> dict[str, Any]:
    lab = Lab(folder)
    keeper = Keeper(lab)
    config = {
        "title": "panelrig",
        "buildbotNetUsageData": None,
        "db": {"db_url": "sqlite:///state.sqlite"},
        "protocols": {"pb": {"port": lab.endpoint()}},
        "collapseRequests": False,
        "workers": [worker.Worker(name, lab.password(name), max_builds=1,
                                  keepalive_interval=KEEPALIVE_S) for name in lab.benches],
        # A bench's jobs share one folder, and so its checkout and its build of the firmware.
        "builders": [util.BuilderConfig(name=job.name, workernames=job.benches,
                                        builddir=f"jobs/{number}", workerbuilddir="work",
                                        factory=steps.factory(lab, job, keeper.uploads),
                                        canStartBuild=keeper.may_start)
                     for number, job in enumerate(lab.jobs.values())],
        "schedulers": [OnDemand(keeper),
                       schedulers.Nightly(name="nightly", reason="nightly", hour=lab.hour,
                                          minute=lab.minute,
                                          builderNames=[job.name for job in lab.bench_jobs])],
        "services": [keeper],
    }
    on_commits(lab, config)
    return config
