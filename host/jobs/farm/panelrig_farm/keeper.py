"""Follows each round to its end: one outcome for each job, the merge, and the lab page.

Buildbot runs a job again whenever it loses the worker, even just after the upload. So the first
whole upload is the job's result, and a job that has one is never started again. All is worked out
from what is on the disk, so a master that was killed goes on where it was.
"""
import shutil
import time
from pathlib import Path
from typing import Any, Optional

from buildbot.process.results import CANCELLED, SUCCESS  # type: ignore[import]
from buildbot.util.service import BuildbotService  # type: ignore[import]
from twisted.internet.defer import Deferred, DeferredLock
from twisted.internet.task import LoopingCall
from twisted.logger import Logger

from . import history, store
from .lab import Job, Lab
from .ledger import Ledger

PATROL_S = 30
EVENTS = [("buildsets", None, None), ("buildrequests", None, None), ("builds", None, "new"),
          ("workers", None, None)]


class Keeper(BuildbotService):  # type: ignore[misc]
    name = "keeper"

    def __init__(self, lab: Lab) -> None:
        super().__init__()
        self.lab = lab
        self.ledger = Ledger.load(lab.folder)
        self.uploads = lab.folder / "uploads"  # still arriving
        self.inbox = lab.folder / "inbox"  # whole, by request
        self.due = lab.folder / "due"  # in the ledger, and to be merged
        self.onlookers: dict[int, Deferred[dict[str, Any]]] = {}
        self.lock = DeferredLock()
        self.is_patrol_due = False
        self.timer = LoopingCall(self.wake)
        self.consumers: list[Any] = []

    def startService(self) -> Deferred[None]:
        return Deferred.fromCoroutine(self.begin())

    async def begin(self) -> None:
        await super().startService()
        shutil.rmtree(self.uploads, ignore_errors=True)
        for folder in self.uploads, self.inbox, self.due:
            folder.mkdir(exist_ok=True)
        self.consumers = [await self.master.mq.startConsuming(self.wake, event) for event in EVENTS]
        self.timer.start(min(PATROL_S, self.lab.patience_s), now=False)

    def stopService(self) -> Deferred[Any]:
        self.timer.stop()
        for consumer in self.consumers:
            consumer.stopConsuming()
        return self.lock.run(super().stopService)

    def wake(self, *_event: object) -> None:
        if not self.is_patrol_due:
            self.is_patrol_due = True
            self.lock.run(lambda: Deferred.fromCoroutine(self.patrol())).addErrback(
                lambda failure: Logger().failure("while following the rounds", failure))

    def is_settled(self, round_number: int, request: int) -> bool:
        return (str(request) in self.ledger.rounds.get(str(round_number), {})
                or (self.inbox / str(request)).exists())

    def is_overdue(self, submitted_s: float) -> bool:
        return time.time() > submitted_s + self.lab.patience_s

    def may_start(self, builder: Any, slot: Any, request: Any) -> bool:
        """A bench that is out still gets its own job, whose doctor may let it in again."""
        return not (self.is_settled(request.bsid, request.id)
                    or self.is_overdue(request.submittedAt)
                    or (self.lab.jobs[builder.name].module is not None
                        and slot.worker.workername in self.ledger.out))

    def deliver(self, upload: Path, request: Any) -> None:
        if self.is_settled(request.bsid, request.id):
            shutil.rmtree(upload)
        else:
            upload.rename(self.inbox / str(request.id))
        self.wake()

    def note(self, round_number: int, request: int, job: str, bench: Optional[str], verdict: str,
             message: Optional[str]) -> None:
        self.ledger.rounds.setdefault(str(round_number), {})[str(request)] = {
            "job": job, "bench": bench, "verdict": verdict, "message": message}
        self.ledger.save(self.lab.folder)

    async def take_out(self, bench: str, fault: str, job: Job, request: Any) -> None:
        self.ledger.out[bench] = fault
        await store.record(self.lab, bench, "--taken-out", fault, request.reason)
        if not job.module:
            self.note(request.bsid, request.id, job.name, bench, store.BENCH_ERROR, fault)

    def let_in(self, bench: str) -> None:
        self.ledger.out.pop(bench, None)
        self.wake()

    async def patrol(self) -> None:
        self.is_patrol_due = False
        if not self.running:
            return
        while await self.master.data.get(("buildsets", self.ledger.newest_round + 1)):
            self.ledger.newest_round += 1
            self.ledger.rounds.setdefault(str(self.ledger.newest_round), {})
        rounds = {int(number): await history.requests_of_round(self.master, int(number))
                  for number in list(self.ledger.rounds)}
        self.look_around([request for requests in rounds.values() for request in requests])
        for number, requests in rounds.items():
            for request in requests:
                await self.settle(number, request)
        self.ledger.store_fault = await store.merge(self.lab, self.due)
        for number, requests in rounds.items():
            if all(request["complete"] for request in requests):
                await self.announce(number)
        self.ledger.save(self.lab.folder)

    def look_around(self, requests: list[dict[str, Any]]) -> None:
        workers = self.master.workers.workers
        self.ledger.connected = [name for name, worker in workers.items() if worker.conn]
        self.ledger.running = {build.workername: name
                               for name, builder in self.master.botmaster.builders.items()
                               for build in builder.building if build.workername}
        self.ledger.waiting = [request["job"] for request in requests if not request["claimed"]]
        self.ledger.save(self.lab.folder)

    def why_hopeless(self, request: dict[str, Any]) -> Optional[str]:
        job = self.lab.jobs.get(request["job"])
        if not job:
            return "it is no longer in the lab file"
        if job.module and all(bench in self.ledger.out for bench in job.benches):
            return "every bench that has the module is out"
        if self.is_overdue(request["submitted_at"].timestamp()):
            return f"no worker got it done within {self.lab.patience_s / 3600:.3g} hours"
        return None

    async def accept(self, number: int, request: dict[str, Any], upload: Path) -> None:
        """One module's run is no baseline for a bench that has others."""
        is_whole = any(job.name == request["job"] for job in self.lab.bench_jobs)
        run = store.take_run(upload, may_be_baseline=is_whole)
        if run:
            self.note(number, request["buildrequestid"], request["job"], *run)
            upload.rename(self.due / f"{time.time_ns()}-{upload.name}")
        else:
            await self.fail(number, request, None, "its upload holds no finished run")
            shutil.rmtree(upload)

    async def settle(self, number: int, request: dict[str, Any]) -> None:
        key = request["buildrequestid"]
        if (self.inbox / str(key)).exists():
            await self.accept(number, request, self.inbox / str(key))
        settled = self.is_settled(number, key)
        if request["complete"] and not settled:
            await self.fail(number, request, *await history.failure_of(self.master, request))
        elif not request["claimed"]:
            reason = None if settled else self.why_hopeless(request)
            updates = self.master.data.updates
            if (settled or reason) and await updates.claimBuildRequests([key]):
                if reason and not self.is_settled(number, key):
                    await self.fail(number, request, None, reason)
                await updates.completeBuildRequests([key], CANCELLED if reason else SUCCESS)

    async def fail(self, number: int, request: dict[str, Any], bench: Optional[str],
                   message: str) -> None:
        """A job that no bench had is held against all that could have taken it."""
        job = self.lab.jobs.get(request["job"])
        label = (await self.master.data.get(("buildsets", number)))["reason"]
        for name in [bench] if bench else job.benches if job else []:
            if name not in self.ledger.out:
                await store.record(self.lab, name, "--not-run", f"{request['job']}: {message}",
                                   label)
        self.note(number, request["buildrequestid"], request["job"], bench, store.BENCH_ERROR,
                  message)

    async def announce(self, number: int) -> None:
        self.ledger.report = await store.report(self.lab)
        jobs = sorted(self.ledger.rounds.pop(str(number)).values(), key=lambda job: str(job["job"]))
        self.ledger.save(self.lab.folder)
        if number in self.onlookers:
            self.onlookers.pop(number).callback(
                {"jobs": jobs, "lab": self.ledger.report, "store_fault": self.ledger.store_fault})
