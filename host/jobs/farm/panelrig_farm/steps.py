"""What a worker does for a job: doctor, the drivers, `panelrig nightly`, and the upload."""
from pathlib import Path
from typing import Any

from buildbot.plugins import steps, util  # type: ignore[import]
from buildbot.process.build import Build  # type: ignore[import]
from buildbot.process.logobserver import BufferLogObserver  # type: ignore[import]
from buildbot.process.results import FAILURE, RETRY, SUCCESS, WARNINGS  # type: ignore[import]
from twisted.internet.defer import Deferred

from .history import last_lines
from .keeper import Keeper
from .lab import Bench, Job, Lab

# A worker that is killed would else leave its command behind, still holding the bench.
ENDS_WITH_WORKER = ["setpriv", "--pdeathsig", "TERM"]
COMMAND = {"workdir": ".", "logEnviron": False, "haltOnFailure": True, "sigtermTime": 10,
           "timeout": 20 * 60}
# With each of these, nightly has stored a run.
EXIT_STATUSES = {0: SUCCESS, 1: WARNINGS, 3: WARNINGS, 4: WARNINGS}


def keeper_of(step: Any) -> Keeper:
    keeper: Keeper = step.master.service_manager.namedServices[Keeper.name]
    return keeper


def results_folder(properties: Any) -> str:
    """One for each attempt, since the command of a lost one may still be ending."""
    return f"job/{properties.getBuild().buildid}"


def doctor_command(bench: Bench) -> list[str]:
    doctor = [bench.program, "doctor", "--bench"]
    if bench.file:
        return [*ENDS_WITH_WORKER, *doctor, bench.file]
    module = next(iter(bench.modules.values()))
    return [*ENDS_WITH_WORKER, bench.program, "emulate", "--module", module,
            "--", *doctor, "emulated.yaml"]


def night_command(lab: Lab, job: Job, properties: Any) -> list[str]:
    bench = lab.benches[properties.getProperty("workername")]
    words = [*ENDS_WITH_WORKER, bench.program, "nightly", "--bench-name", bench.name,
             "--label", properties.getBuild().requests[0].reason, "--reports", "job/reports",
             "--results", results_folder(properties), *lab.run_words]
    words += ["--bench", bench.file] if bench.file else []
    words += ["--bus", bench.bus] if bench.bus else []
    words += ["--waivers", "job/waivers.yaml"] if lab.waivers else []
    words += ["--drivers", f"drivers/{lab.drivers.folder}", "--driver", lab.drivers.driver,
              "--firmware-build", "firmware"] if lab.drivers else ["--no-build"]
    return words + ([bench.modules[job.module]] if job.module else list(bench.modules.values()))


class Doctor(steps.ShellCommand):  # type: ignore[misc]
    def run(self) -> Deferred[int]:
        return Deferred.fromCoroutine(self.examine())

    async def examine(self) -> int:
        said = BufferLogObserver(wantStdout=True, wantStderr=True)
        self.addLogObserver("stdio", said)
        result: int = await super().run()
        if self.stopped:
            return result
        keeper, bench = keeper_of(self), self.getWorkerName()
        if result == SUCCESS:
            keeper.let_in(bench)
            return result
        job = keeper.lab.jobs[self.build.builder.name]
        lines = (said.getStdout() + said.getStderr()).splitlines()
        fault = last_lines("\n".join(line for line in lines if not line.startswith(("ok", "note"))))
        await keeper.take_out(bench, fault or "doctor failed", job, self.build.requests[0])
        return int(RETRY if job.module else FAILURE)


class Upload(steps.DirectoryUpload):  # type: ignore[misc]
    def run(self) -> Deferred[int]:
        return Deferred.fromCoroutine(self.deliver())

    async def deliver(self) -> int:
        result: int = await super().run()
        if result == SUCCESS:
            keeper_of(self).deliver(Path(self.masterdest), self.build.requests[0])
        return result


class Attempt(Build):  # type: ignore[misc]
    def buildFinished(self, text: list[str], results: int) -> Any:
        """Only a master that is ending stops a build, and Buildbot would call that cancelled."""
        if self.stopped:
            self.results = results = RETRY
        return super().buildFinished(text, results)


def factory(lab: Lab, job: Job, uploads: Path) -> Any:
    def bench(properties: Any) -> Bench:
        return lab.benches[properties.getProperty("workername")]

    build = util.BuildFactory()
    build.buildClass = Attempt
    build.addStep(Doctor(name="doctor", **COMMAND,
                         command=util.renderer(lambda known: doctor_command(bench(known)))))
    build.addStep(steps.RemoveDirectory(name="clearing the last job", dir="job"))
    if lab.drivers:
        build.addStep(steps.Git(name="fetching the drivers", repourl=lab.drivers.repository,
                                branch=lab.drivers.branch, workdir="drivers", mode="full",
                                method="fresh", submodules=True, clobberOnFailure=True,
                                progress=False, logEnviron=False))
    if lab.waivers:
        build.addStep(steps.FileDownload(name="fetching the waivers", mastersrc=lab.waivers,
                                         workerdest="waivers.yaml", workdir="job"))
    build.addStep(steps.ShellCommand(
        name="panelrig nightly", decodeRC=EXIT_STATUSES, **COMMAND,
        command=util.renderer(lambda known: night_command(lab, job, known))))
    build.addStep(Upload(
        name="the upload", workdir=".", workersrc=util.renderer(results_folder),
        masterdest=util.renderer(lambda known: str(uploads / str(known.getBuild().buildid))),
        blocksize=256 * 1024))
    return build
