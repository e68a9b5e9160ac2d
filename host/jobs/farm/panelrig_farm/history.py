"""Reads Buildbot's records of requests and builds."""
from typing import Any, Optional

from buildbot.data.resultspec import Filter  # type: ignore[import]
from buildbot.process.results import EXCEPTION, FAILURE  # type: ignore[import]

LINES_KEPT = 12


def last_lines(text: str) -> str:
    return "\n".join(line[:500] for line in text.strip().splitlines()[-LINES_KEPT:])


async def requests_of_round(master: Any, number: int) -> list[dict[str, Any]]:
    """Each also has the name of its job."""
    requests = await master.data.get(("buildrequests",),
                                     filters=[Filter("buildsetid", "eq", [number])])
    return [{**request, "job": (await master.data.get(("builders", request["builderid"])))["name"]}
            for request in requests]


async def step_output(master: Any, step: dict[str, Any]) -> str:
    """Each stored line begins with a letter for its stream: h is Buildbot's own header."""
    lines = []
    for log in await master.data.get(("steps", step["stepid"], "logs")):
        chunk = await master.data.get(("logs", log["logid"], "contents"))
        if chunk and log["type"] == "s":
            lines += [line[1:] for line in chunk["content"].splitlines()
                      if line[:1] != "h" or "timed out" in line]
    return last_lines("\n".join(lines))


async def failure_of(master: Any, request: dict[str, Any]) -> tuple[Optional[str], str]:
    """The bench that tried it last, and what went wrong there."""
    builds = await master.data.get(("buildrequests", request["buildrequestid"], "builds"))
    if not builds:
        return None, "it was cancelled"
    build = max(builds, key=lambda build: int(build["buildid"]))
    bench = (await master.data.get(("workers", build["workerid"])))["name"]
    for step in await master.data.get(("builds", build["buildid"], "steps")):
        if step["results"] in (FAILURE, EXCEPTION):
            return bench, f"{step['name']} failed\n{await step_output(master, step)}".strip()
    return bench, build["state_string"]
