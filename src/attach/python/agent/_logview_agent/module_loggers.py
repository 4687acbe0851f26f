"""The loggers of a library that has no names of its own: each module that uses it counts as one."""
from __future__ import annotations

import sys
from types import ModuleType

from .values import to_json

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any, Callable, Iterator, Sequence

MOST_NAMES = 10_000
# A module that is still being imported has not made its logger yet.
LOOKS_AT_EACH_MODULE = 2


class ModuleLoggers:
    def __init__(self, library: str, kinds: tuple[type, ...], describe: Callable[[str, Any], tuple[str, str]]) -> None:
        """`describe` takes a module's name and one of its loggers, and gives the name in the tree and the setup."""
        self.seen: dict[str, Any] = {}
        self._library, self._kinds, self._describe = library, kinds, describe
        self._looks: dict[str, int] = {}

    def add(self, name: str, logger: object) -> None:
        if len(self.seen) < MOST_NAMES:
            self.seen[name] = logger

    def describe(self) -> Iterator[tuple[str, str]]:
        self._find_silent_modules()
        for name, logger in list(self.seen.items()):
            try:
                yield self._describe(name, logger)
            except Exception:
                pass  # A mock, or a logger of the program's own making.

    def _find_silent_modules(self) -> None:
        for name, module in list(sys.modules.items()):
            looks = self._looks.get(name, 0)
            is_due = looks < LOOKS_AT_EACH_MODULE or name == "__main__"
            # Any question to a lazy module would import it.
            if not is_due or name in self.seen or type(module) is not ModuleType or name.partition(".")[0] == self._library:
                continue
            self._looks[name] = looks + 1
            logger = next((value for value in list(vars(module).values()) if issubclass(type(value), self._kinds)), None)
            if logger is not None:
                self.add(name, logger)


def setup_to_json(library: str | None, level: int, outputs: Sequence[tuple[str, str, int]] = (), is_disabled: bool = False) -> str:
    """Each output is a name, a target and a level. Without a library, the rules of `logging` apply."""
    handlers = [{"name": name, "className": library, "target": target, "level": least, "filters": []} for name, target, least in outputs]
    setup = {"level": level, "handlers": handlers, "filters": [], "propagate": True, "disabled": is_disabled}
    return to_json({**setup, "library": library} if library else setup)
