"""logview's agent: it copies a program's records to logview, and brings out the ones that logview asks for.

It imports only C modules, and what the program's own logging library does, so that no file of the program is mistaken
for a library.
"""
from __future__ import annotations

import sys

from .import_watcher import ImportWatcher
from .system import describe_error, notify

TYPE_CHECKING = False  # Importing typing would cost more than all of the agent.
if TYPE_CHECKING:
    from .agent import Agent

LIBRARIES = ("logging", "loguru", "structlog")


class _Visit:
    """The agent's stay in this process. The agent proper is loaded only when it has something to do."""

    def __init__(self, folder: str, mark: str, is_latecomer: bool) -> None:
        self.folder, self._mark, self._is_latecomer = folder, mark, is_latecomer
        self._imports = ImportWatcher(LIBRARIES, self._tap)
        self.agent: Agent | None = None

    def begin(self) -> None:
        if self._is_latecomer:
            self._started_agent()
        sys.meta_path.insert(0, self._imports)
        for library in LIBRARIES:
            if sys.modules.get(library) is not None:
                __import__(library)  # Waits, if another thread is in the middle of it.
                self._tap(library)

    def end(self) -> None:
        # A new list, since an import in another thread may be going through the old one.
        sys.meta_path = [finder for finder in sys.meta_path if finder is not self._imports]
        for name in [name for name in list(sys.modules) if name.partition(".")[0] == __name__]:
            sys.modules.pop(name, None)
        for path in __path__:
            sys.path_importer_cache.pop(path, None)

    def _started_agent(self) -> Agent:
        if self.agent is None:
            from .agent import Agent
            self.agent = Agent(self.folder, self._mark, self._is_latecomer, on_gone=self.end)
        return self.agent

    def _tap(self, library: str) -> None:
        try:
            self._started_agent().tap(library)
        except Exception as error:  # The program must run, attached or not.
            version = getattr(sys.modules.get(library), "__dict__", {}).get("__version__", "")
            name = library if library == "logging" else f"{library} {version}".strip()
            notify(self.folder, "untapped", f"{name}: {describe_error(error)}")


_visits: list[_Visit] = []


def attach(folder: str, mark: str, is_latecomer: bool = False) -> None:
    """At a program's start, this does nothing more until the program imports `logging`."""
    _visits.append(_Visit(folder, mark, is_latecomer))
    try:
        _visits[0].begin()
    except BaseException:
        _visits[0].end()
        raise
    notify(folder, "attached")


def make_way() -> str | None:
    """For an agent that comes later. This one leaves if its logview has, and else gives the folder that it serves."""
    visit = _visits[0]
    try:
        return None if visit._started_agent().leave_if_abandoned() else visit.folder
    except (OSError, ImportError):
        visit.end()
        return None
