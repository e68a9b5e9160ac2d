"""Hands an order of `panelrig farm run` to the master, and prints the answer.

Usage: python3 -m panelrig_farm.ask MASTER_FOLDER PORT ORDER
"""
import sys
from pathlib import Path
from typing import Any

from twisted.cred.credentials import UsernamePassword
from twisted.internet import task
from twisted.spread import pb

from .lab import CONTROL_USER, Lab


async def ask(reactor: Any, folder: str, port: str, order: str) -> None:
    lab = Lab(Path(folder))
    client: Any = pb.PBClientFactory()  # type: ignore[no-untyped-call]
    reactor.connectTCP(lab.local_address, int(port), client)
    try:
        master = await client.login(UsernamePassword(  # type: ignore[no-untyped-call]
            CONTROL_USER.encode(), lab.password(CONTROL_USER).encode()))
        print(await master.callRemote("run", order))
    except pb.PBConnectionLost:
        raise SystemExit("the master has stopped; the jobs go on when it is started again")
    except Exception as cause:
        raise SystemExit(f"the master did not take the order: {cause!r}")


if __name__ == "__main__":
    task.react(ask, sys.argv[1:])  # type: ignore[arg-type]
