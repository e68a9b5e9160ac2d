"""The master's buildbot.tac. `panelrig farm` writes it anew at each start."""
import os

from buildbot.master import BuildMaster  # type: ignore[import]
from twisted.application import service

basedir = os.path.abspath(os.path.dirname(__file__))
configfile = "master.cfg"

# Buildbot looks for these words, with these quotes.
application = service.Application('buildmaster')  # type: ignore[no-untyped-call]
BuildMaster(basedir, configfile).setServiceParent(application)
