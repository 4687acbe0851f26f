"""The levels set in logview. They are kept beside the program's own, which never change."""
from __future__ import annotations

from .system import read_file, system

MOST_REMEMBERED_NAMES = 10_000
NEVER = float("inf")


class Overrides:
    """Reads a file of `LEVEL NAME` lines. That is all that the agent ever takes from logview."""

    def __init__(self, path: str) -> None:
        self.are_set = False
        self._path = path
        self._version: tuple[int, int, int] | None = None
        # The settings and the thresholds worked out from them, replaced as one.
        self._state: tuple[dict[str, int], dict[str, float]] = ({}, {})

    def threshold(self, logger_name: str) -> float:
        """The logger's own setting, else its nearest ancestor's."""
        levels, thresholds = self._state
        threshold = thresholds.get(logger_name)
        if threshold is None:
            key = str(logger_name).replace("::", ".")
            while key and key not in levels:
                key = key.rpartition(".")[0]
            threshold = levels.get(key or "root", NEVER)
            if len(thresholds) < MOST_REMEMBERED_NAMES:
                thresholds[logger_name] = threshold
        return threshold

    def refresh(self) -> None:
        try:
            status = system.stat(self._path)
            version = (status.st_ino, status.st_mtime_ns, status.st_size)
            if version != self._version:
                self._replace(_parse_levels(read_file(self._path).decode("utf-8", "replace")))
                self._version = version
        except FileNotFoundError:
            self._replace({})
        except OSError:
            pass  # Out of descriptors, or no longer this user: the levels stay as they are.

    def _replace(self, levels: dict[str, int]) -> None:
        self._state = (levels, {})
        self.are_set = bool(levels)


def _parse_levels(text: str) -> dict[str, int]:
    entries = (line.partition(" ") for line in text.split("\n"))
    return {name: int(level) for level, _, name in entries if level.isdecimal() and len(level) < 10}
