"""Puts the agent's parts together, once for each process, and takes them out again when logview has left."""
from __future__ import annotations

import sys

from .channel import Channel
from .overrides import Overrides
from .patches import Patches
from .system import system
from .watcher import TICK_SECONDS, Watcher

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Callable

    from .module_loggers import ModuleLoggers

TICKS_BETWEEN_REPORTS = 5
# A call that a level has just let in must still find the wrapper that keeps its record from the program's handlers.
TICKS_OF_GRACE = 3


class Agent:
    def __init__(self, folder: str, mark: str, is_latecomer: bool, on_gone: Callable[[], None]) -> None:
        self.channel = Channel(folder, mark, carries_output=not is_latecomer)
        self.overrides = Overrides(f"{folder}/levels")
        self.patches = Patches()
        self.watcher = Watcher(self.overrides.refresh, self._tick, self._report, restarts_after_fork=is_latecomer)
        # The loggers of libraries other than `logging`.
        self.module_loggers: list[ModuleLoggers] = []
        self._is_latecomer = is_latecomer
        self._on_gone = [on_gone]
        self._describe_setup: Callable[[list[ModuleLoggers]], bytes] | None = None
        self._reported_setup = (0, b"")
        self._ticks = self._ticks_since_closed = 0
        self.watcher.wake()

    def wants(self, logger_name: str, levelno: int) -> bool:
        """Whether a level set in logview asks for this record."""
        return self.overrides.are_set and levelno >= self.overrides.threshold(logger_name) and not self.channel.is_closed

    def tap(self, library: str) -> None:
        if self.channel.is_closed:
            return
        if library == "logging":
            from .logging_taps import tap_logging
            from .program_setup import describe_setup
            tap_logging(self)
            self._describe_setup = describe_setup
        elif library == "loguru":
            from .loguru_taps import tap_loguru
            tap_loguru(self, sys.modules[library])
        else:
            from .structlog_taps import tap_structlog
            tap_structlog(self, sys.modules[library])

    def leave_if_abandoned(self) -> bool:
        self.channel.probe()
        if not self.channel.is_closed:
            return False
        system.sleep(TICK_SECONDS * max(TICKS_OF_GRACE - self._ticks_since_closed, 0))
        self._leave()
        return True

    def _tick(self) -> None:
        if self.channel.is_closed:
            self._ticks_since_closed += 1
            if self._ticks_since_closed >= TICKS_OF_GRACE:
                self._leave()
            return
        self.overrides.refresh()
        self._ticks += 1
        if self._is_latecomer and self._ticks % 2 == 0:
            self.channel.probe()
        if self._ticks % TICKS_BETWEEN_REPORTS == 1:
            self._report()

    def _report(self) -> None:
        self.channel.report_drops()
        if self.channel.is_closed or self._describe_setup is None:
            return
        setup = (system.getpid(), self._describe_setup(self.module_loggers))
        if setup != self._reported_setup and self.channel.send(b"S%d\n%b" % setup, is_record=False):
            self._reported_setup = setup

    def _leave(self) -> None:
        """Two threads may both get here."""
        self.patches.undo()
        self.channel.release()
        self.watcher.retire()
        self.module_loggers.clear()
        while self._on_gone:
            self._on_gone.pop()()
