"""Starts a round when `panelrig farm run` asks, on the workers' port and with its own password."""
import json
from typing import Any

from buildbot.pbutil import NewCredPerspective  # type: ignore[import]
from buildbot.schedulers.base import BaseScheduler  # type: ignore[import]
from twisted.internet.defer import Deferred

from .keeper import Keeper
from .lab import CONTROL_USER


class Caller(NewCredPerspective):  # type: ignore[misc]
    def __init__(self, scheduler: "OnDemand") -> None:
        self.scheduler = scheduler

    def perspective_run(self, order: str) -> Deferred[str]:
        return Deferred.fromCoroutine(self.scheduler.start_round(**json.loads(order)))


class OnDemand(BaseScheduler):  # type: ignore[misc]
    def __init__(self, keeper: Keeper) -> None:
        super().__init__("on demand", list(keeper.lab.jobs))
        self.keeper = keeper
        self.registration: Any = None

    def activate(self) -> Deferred[None]:
        return Deferred.fromCoroutine(self.listen())

    async def listen(self) -> None:
        await super().activate()
        lab = self.keeper.lab
        self.registration = await self.master.pbmanager.register(
            lab.endpoint(), CONTROL_USER, lab.password(CONTROL_USER), lambda *_: Caller(self))
        self.keeper.ledger.port = self.registration.getPort()
        self.keeper.wake()

    def deactivate(self) -> Deferred[None]:
        return Deferred.fromCoroutine(self.hang_up())

    async def hang_up(self) -> None:
        await super().deactivate()
        if self.registration:
            await self.registration.unregister()
            self.registration = None

    async def start_round(self, jobs: list[str], wait: bool) -> str:
        end: Deferred[dict[str, Any]] = Deferred()
        async with self.keeper.lock:  # or a round with no hope could end before it is waited for
            number, _ = await self.addBuildsetForSourceStampsWithDefaults(self.name,
                                                                          builderNames=jobs)
            self.keeper.onlookers[number] = end
        return json.dumps({"round": number, **(await end if wait else {})})
