"""Keeps part of the FIFO free, so that the agent's frames never make the program's own prints wait."""
from __future__ import annotations

import sys

from .system import system

F_SETPIPE_SZ = 1031  # Linux alone; Python names it from 3.10.
CAPACITY = 1024 * 1024
# Frames can leave up to half of each page unused.
MOST_UNREAD = 384 * 1024
BYTES_BETWEEN_LOOKS = 8 * 1024
NAP_SECONDS = 0.002


class Headroom:
    """Where the FIFO cannot be enlarged it never fills this far, and nothing is kept free."""

    def __init__(self, fd: int) -> None:
        self._allowance = 0
        if sys.platform == "linux":
            try:
                system.fcntl(fd, F_SETPIPE_SZ, CAPACITY)
            except OSError:
                pass

    def admits(self, fd: int, size: int, patience: float) -> bool:
        """Waits for room, unless nothing is read for `patience` seconds. Naps are counted, since clocks get frozen."""
        if self._allowance < size:
            naps, before = 0, 0
            while (unread := _unread_bytes(fd)) > MOST_UNREAD:
                naps, before = 0 if unread < before else naps + 1, unread
                if naps * NAP_SECONDS > patience:
                    return False
                system.sleep(NAP_SECONDS)
            self._allowance = BYTES_BETWEEN_LOOKS
        self._allowance -= size
        return True


def _unread_bytes(fd: int) -> int:
    return int.from_bytes(system.ioctl(fd, system.FIONREAD, b"\0\0\0\0"), sys.byteorder)
