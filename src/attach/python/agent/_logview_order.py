"""Keeps stdout and stderr in order when they go to logview through a FIFO each, and so could overtake each other.

Before the program turns from one to the other, it lets logview read what it last wrote.
"""
from __future__ import annotations

import fcntl
import os
import sys
import time
from io import FileIO
from termios import FIONREAD

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any

NAP_SECONDS = 0.0001
# Order is not worth slowing a program for: waiting gets this share of its time, and can be saved up to a limit.
SHARE_OF_TIME = 0.05
MOST_SAVED_SECONDS = 1.0


def keep_streams_in_order(folder: str) -> None:
    files = {"stdout": sys.stdout.buffer, "stderr": sys.stderr.buffer}
    for name, file in files.items():
        if type(file) is not FileIO or not os.path.samestat(os.fstat(file.fileno()), os.stat(os.path.join(folder, name))):
            return
    turns = _Turns()
    for file in files.values():
        turns.watch(file)


class _Turns:
    # Kept where a program that patches modules, as eventlet, pyfakefs and freezegun do, does not look.
    _ioctl: Any = staticmethod(fcntl.ioctl)
    _monotonic, _sleep = staticmethod(time.monotonic), staticmethod(time.sleep)

    def __init__(self) -> None:
        self._last_written: FileIO | None = None
        self._saved_seconds = MOST_SAVED_SECONDS
        self._last_wait = self._monotonic()

    def watch(self, file: Any) -> None:
        write_now = file.write

        def write(data: bytes) -> int:
            earlier, self._last_written = self._last_written, file
            if earlier is not file and earlier is not None:
                try:
                    self._wait_until_read(earlier.fileno())
                except (OSError, ValueError, TypeError):
                    pass  # It has been closed or redirected, or Python is being taken apart.
            return write_now(data)

        file.write = write

    def _wait_until_read(self, fd: int) -> None:
        start = self._monotonic()
        allowed = min(self._saved_seconds + (start - self._last_wait) * SHARE_OF_TIME, MOST_SAVED_SECONDS)
        # Naps are counted too, because a test suite may freeze the clock.
        for _ in range(int(allowed / NAP_SECONDS)):
            if self._ioctl(fd, FIONREAD, b"\0\0\0\0") == b"\0\0\0\0" or self._monotonic() - start > allowed:
                break
            self._sleep(NAP_SECONDS)
        self._last_wait = self._monotonic()
        self._saved_seconds = allowed - (self._last_wait - start)
