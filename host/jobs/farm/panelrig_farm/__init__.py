"""What Buildbot runs for `panelrig farm`. See docs/farm.md."""
