"""A worker's buildbot.tac. The folder is all that it needs, so it may go to another machine."""
import json
from pathlib import Path

from buildbot_worker.bot import Worker  # type: ignore[import]
from twisted.application import service

KEEPALIVE_S = 60

folder = Path(__file__).resolve().parent
master = json.loads((folder / "worker.json").read_text())
password = (folder / "password").read_text().strip()

# Buildbot looks for these words, with these quotes.
application = service.Application('buildbot-worker')  # type: ignore[no-untyped-call]
Worker(master["host"], master["port"], master["name"], password, str(folder),
       KEEPALIVE_S).setServiceParent(application)
