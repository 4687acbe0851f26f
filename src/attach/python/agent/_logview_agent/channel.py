"""The way to logview: frames in the FIFO that also takes the program's output, which keeps the two in order.

The FIFO is opened by name, so frames never follow a redirected stdout. A frame is the mark, `.` (or `+` when more of
its message follows), 16 hex digits that name the message, 4 that give the length, and the bytes. The system never
splits a write of that size, so threads and processes need no lock.
"""
from __future__ import annotations

import _signal  # pyright: ignore[reportMissingImports]
import fcntl
import itertools
import os
from os import fstat, write
from select import select

from .headroom import Headroom

HEADER_BYTES = 21
LARGEST_FRAME = 4096
# Out of the way of a program that counts on the numbers of its descriptors.
LOWEST_DESCRIPTOR = 200
PATIENCE_SECONDS = 0.5


class Channel:
    def __init__(self, folder: str, mark: str) -> None:
        self.is_closed = False
        self._folder = folder
        self._mark = b"\0" + mark.encode("ascii")
        self._whole_message = self._mark + b"." + b"0" * 16 + b"%04x%b"
        self._message_numbers = itertools.count()
        self._is_stalled = False
        self._dropped = 0
        self._open()
        self._headroom = Headroom(self._fd)
        self._room = min(os.fpathconf(self._fd, "PC_PIPE_BUF"), LARGEST_FRAME) - len(self._mark) - HEADER_BYTES
        os.register_at_fork(after_in_child=self._forget_drops)

    def send(self, message: bytes, is_record: bool) -> bool:
        """False when logview did not get it. Never raises, and never waits long."""
        try:
            if not self._is_still_ours():
                self._open()
            if len(message) <= self._room:
                self._write(self._whole_message % (len(message), message))
            else:
                self._write_in_parts(message)
            return True
        except (BrokenPipeError, FileNotFoundError):
            self.is_closed = True
        except (OSError, ValueError):  # select() refuses a very high descriptor.
            self._dropped += is_record
        return False

    def report_drops(self) -> None:
        """Through a file, since the FIFO may still be full."""
        dropped, self._dropped = self._dropped, 0
        if dropped:
            with open(os.path.join(self._folder, "notices"), "ab") as notices:
                notices.write(b"dropped %d\n" % dropped)

    def _forget_drops(self) -> None:
        self._dropped = 0

    def _open(self) -> None:
        fd = os.open(os.path.join(self._folder, "output"), os.O_WRONLY | os.O_NONBLOCK)
        try:
            moved = fcntl.fcntl(fd, fcntl.F_DUPFD_CLOEXEC, LOWEST_DESCRIPTOR)
        except OSError:
            moved = os.dup(fd)
        finally:
            os.close(fd)
        self._fd, self._identity = moved, fstat(moved)

    def _is_still_ours(self) -> bool:
        """A program that closes all its descriptors may since have got this number for a file of its own."""
        try:
            now = fstat(self._fd)
        except OSError:
            return False
        return now.st_ino == self._identity.st_ino and now.st_dev == self._identity.st_dev

    def _write_in_parts(self, message: bytes) -> None:
        name = b"%08x%08x" % (os.getpid(), next(self._message_numbers) & 0xFFFFFFFF)
        for start in range(0, len(message), self._room):
            part = message[start:start + self._room]
            sign = b"+" if start + self._room < len(message) else b"."
            self._write(b"%b%b%b%04x%b" % (self._mark, sign, name, len(part), part))

    def _write(self, frame: bytes) -> None:
        """Waits as long as logview keeps reading. Once it has stalled, nothing waits until it reads again."""
        if not self._headroom.admits(self._fd, len(frame), 0 if self._is_stalled else PATIENCE_SECONDS):
            self._is_stalled = True
            _raise_if_unread_for_good(self._fd)
            raise BlockingIOError
        while True:
            try:
                _write_without_sigpipe(self._fd, frame)
                self._is_stalled = False
                return
            except BlockingIOError:
                self._is_stalled = self._is_stalled or not select([], [self._fd], [], PATIENCE_SECONDS)[1]
                if self._is_stalled:
                    raise


def _raise_if_unread_for_good(fd: int) -> None:
    """A FIFO whose reader has gone stays full. Only that state makes its write end count as readable."""
    if select([fd], [], [], 0)[0]:
        raise BrokenPipeError


def _write_without_sigpipe(fd: int, frame: bytes) -> None:
    """Python ignores SIGPIPE, but a program may have restored it, and must not die with logview."""
    if _signal.getsignal(_signal.SIGPIPE) == _signal.SIG_IGN:
        write(fd, frame)
        return
    mask = _signal.pthread_sigmask(_signal.SIG_BLOCK, [_signal.SIGPIPE])
    try:
        write(fd, frame)
    except BrokenPipeError:
        if _signal.SIGPIPE in _signal.sigpending():
            _signal.sigwait([_signal.SIGPIPE])
        raise
    finally:
        _signal.pthread_sigmask(_signal.SIG_SETMASK, mask)
