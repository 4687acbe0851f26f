"""The way to logview: frames in the FIFO that also takes the program's output, which keeps the two in order.

The FIFO is opened by name, so frames never follow a redirected stdout. docs/attach-internals.md describes them.
"""
from __future__ import annotations

from .headroom import Headroom
from .system import describe_error, notify, system

HEADER_BYTES = 21
LARGEST_FRAME = 4096
# Out of the way of a program that counts on the numbers of its descriptors.
LOWEST_DESCRIPTOR = 200
PATIENCE_SECONDS = 0.5
RELEASE_NAPS = 20
OUT_OF_DESCRIPTORS = (23, 24)  # ENFILE and EMFILE, which may pass.


class Channel:
    def __init__(self, folder: str, mark: str, carries_output: bool) -> None:
        # False for a program that logview did not start, whose output goes where it always did.
        self.carries_output = carries_output
        self.is_closed = False
        self._folder = folder
        self._mark = b"\0" + mark.encode("ascii")
        self._whole_message = self._mark + b"." + b"0" * 16 + b"%04x%b"
        self._message_numbers = iter(range(1 << 62))
        self._is_stalled = False
        self._dropped = 0
        # An item for each send under way. Unlike a lock, a list is safe in a signal handler.
        self._senders: list[None] = []
        self._open()
        self._headroom = Headroom(self._fd)
        self._room = min(system.fpathconf(self._fd, "PC_PIPE_BUF"), LARGEST_FRAME) - len(self._mark) - HEADER_BYTES
        system.register_at_fork(after_in_child=self._start_afresh)

    def send(self, message: bytes, is_record: bool) -> bool:
        """False when logview did not get it. Never raises, and never waits long."""
        senders = self._senders
        senders.append(None)
        try:
            if self.is_closed:
                return False
            if not self._is_still_ours():
                self._reopen()
            if len(message) <= self._room:
                self._write(self._whole_message % (len(message), message))
            else:
                self._write_in_parts(message)
            return True
        except BrokenPipeError:
            self.is_closed = True
        except (OSError, ValueError):  # select() refuses a very high descriptor.
            self._dropped += is_record
        finally:
            senders.pop()
        return False

    def probe(self) -> None:
        """Finds out whether logview is still there, with a message that says nothing."""
        self.send(b"", is_record=False)

    def count_as_lost(self) -> None:
        self._dropped += 1

    def report_drops(self) -> None:
        dropped, self._dropped = self._dropped, 0
        if dropped:
            notify(self._folder, "dropped", dropped)

    def release(self) -> None:
        """Closes the descriptor, but not under a thread that is about to write: its number may be used again."""
        for _ in range(RELEASE_NAPS):
            if not self._senders:
                is_ours, fd, self._fd = self._is_still_ours(), self._fd, -1
                if is_ours and fd != -1:
                    system.close(fd)
                return
            system.sleep(PATIENCE_SECONDS / 10)

    def _start_afresh(self) -> None:
        self._dropped, self._senders = 0, []

    def _reopen(self) -> None:
        try:
            self._open()
        except OSError as error:
            if error.errno in OUT_OF_DESCRIPTORS:
                raise
            notify(self._folder, "stopped", f"the program closed its descriptor, and opening another failed: {describe_error(error)}")
            raise BrokenPipeError from None

    def _open(self) -> None:
        fd = system.open(f"{self._folder}/output", system.O_WRONLY | system.O_NONBLOCK)
        try:
            moved = system.fcntl(fd, system.F_DUPFD_CLOEXEC, LOWEST_DESCRIPTOR)
        except OSError:
            moved = system.dup(fd)
        finally:
            system.close(fd)
        self._fd, self._identity = moved, system.fstat(moved)

    def _is_still_ours(self) -> bool:
        """A program that closes all its descriptors may since have got this number for a file of its own."""
        try:
            now = system.fstat(self._fd)
        except OSError:
            return False
        return now.st_ino == self._identity.st_ino and now.st_dev == self._identity.st_dev

    def _write_in_parts(self, message: bytes) -> None:
        name = b"%08x%08x" % (system.getpid(), next(self._message_numbers) & 0xFFFFFFFF)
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
                self._is_stalled = self._is_stalled or not system.select([], [self._fd], [], PATIENCE_SECONDS)[1]
                if self._is_stalled:
                    raise


def _raise_if_unread_for_good(fd: int) -> None:
    """A FIFO whose reader has gone stays full. Only that state makes its write end count as readable."""
    if system.select([fd], [], [], 0)[0]:
        raise BrokenPipeError


def _write_without_sigpipe(fd: int, frame: bytes) -> None:
    """Python ignores SIGPIPE, but a program may have restored it, and must not die with logview."""
    if system.getsignal(system.SIGPIPE) == system.SIG_IGN:
        system.write(fd, frame)
        return
    mask = system.pthread_sigmask(system.SIG_BLOCK, [system.SIGPIPE])
    try:
        system.write(fd, frame)
    except BrokenPipeError:
        if system.SIGPIPE in system.sigpending():
            system.sigwait([system.SIGPIPE])
        raise
    finally:
        system.pthread_sigmask(system.SIG_SETMASK, mask)
