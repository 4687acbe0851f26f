"""Puts the agent's parts together, once for each process."""
from __future__ import annotations

import functools
import os

from .channel import Channel
from .overrides import Overrides
from .program_setup import describe_setup
from .taps import tap_logging
from .watcher import Watcher

TICKS_BETWEEN_REPORTS = 5


class Agent:
    def __init__(self, folder: str, mark: str) -> None:
        self.channel = Channel(folder, mark)
        self.overrides = Overrides(os.path.join(folder, "levels"))
        self.watcher = Watcher(on_wake=self.overrides.refresh, on_tick=self._tick, on_exit=self._report)
        self._ticks = 0
        self._reported_setup = b""

    def _tick(self) -> None:
        self.overrides.refresh()
        if self._ticks % TICKS_BETWEEN_REPORTS == 0:
            self._report()
        self._ticks += 1

    def _report(self) -> None:
        self.channel.report_drops()
        if self.channel.is_closed:
            return
        setup = describe_setup()
        if setup != self._reported_setup and self.channel.send(b"S%d\n%b" % (os.getpid(), setup), is_record=False):
            self._reported_setup = setup


@functools.cache
def _agent(folder: str, mark: str) -> Agent:
    return Agent(folder, mark)


def connect_to_logging(folder: str, mark: str) -> None:
    agent = _agent(folder, mark)
    tap_logging(agent.channel, agent.overrides, agent.watcher)
    agent.watcher.wake()
