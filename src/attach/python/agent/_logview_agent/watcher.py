"""The agent's one thread, which does its rounds while the program is busy elsewhere or idle."""
from __future__ import annotations

import atexit
import sys

from .system import system

TYPE_CHECKING = False
if TYPE_CHECKING:
    from types import FrameType
    from typing import Callable

TICK_SECONDS = 0.1
STOP_SECONDS = 1.0
NAPS, NAP_SECONDS = 100, 0.0002


class Watcher:
    """The thread is unknown to `threading`, takes no signals, and is gone during a fork."""

    def __init__(
        self, on_wake: Callable[[], None], on_tick: Callable[[], None], on_exit: Callable[[], None], restarts_after_fork: bool,
    ) -> None:
        self.is_asleep = True
        self._restarts_after_fork = restarts_after_fork
        self._is_retired = False
        self._on_wake, self._on_tick, self._on_exit = on_wake, on_tick, on_exit
        self._rounds: list[_Rounds] = []
        self._waking = system.allocate_lock()
        system.register_at_fork(before=self._stop, after_in_parent=self._after_fork, after_in_child=self._start_afresh)
        atexit.register(self._finish)

    def wake(self) -> None:
        """For the first logging call after a fork. Starting sooner would trip Python's warning about forking with threads."""
        if not self._waking.acquire(False):
            return
        try:
            self.is_asleep = False
            if not self._is_retired and not self._rounds:
                self._on_wake()
                self._rounds.append(_Rounds(self._on_tick))
        except RuntimeError:
            pass  # No thread to be had: records still flow, and the levels stay as they are.
        finally:
            self._waking.release()

    def retire(self) -> None:
        """For good. Fork hooks cannot be unregistered, so they go quiet."""
        self._is_retired = True
        atexit.unregister(self._finish)
        self._stop()
        self._on_wake = self._on_tick = self._on_exit = _do_nothing

    def _stop(self) -> None:
        self.is_asleep = False
        while self._rounds:
            self._rounds.pop().stop()

    def _after_fork(self, depth: int = 1) -> None:
        if self._is_retired:
            return
        self.is_asleep = True
        if self._restarts_after_fork and sys.getprofile() is None:
            try:
                self._wake_when_resumed(sys._getframe(depth))
            except ValueError:
                pass  # C code has forked, with no Python beneath it.

    def _wake_when_resumed(self, forker: FrameType) -> None:
        """A server's master may never log again, and without its thread the agent would not notice that logview has left."""
        forked_at = forker.f_lasti

        def on_next_call(*_: object) -> None:
            if forker.f_lasti != forked_at:
                sys.setprofile(None)
                self.wake()

        sys.setprofile(on_next_call)

    def _start_afresh(self) -> None:
        self._rounds, self._waking = [], system.allocate_lock()
        self._after_fork(depth=2)

    def _finish(self) -> None:
        self._stop()
        _run_quietly(self._on_exit)


class _Rounds:
    def __init__(self, on_tick: Callable[[], None]) -> None:
        self._stop_request, self._stopped = system.allocate_lock(), system.allocate_lock()
        self._stop_request.acquire()
        self._stopped.acquire()
        self._native_id = 0
        # The thread inherits this mask. A signal delivered to it would kill a program that waits in sigwait().
        mask = system.pthread_sigmask(system.SIG_BLOCK, system.ALL_SIGNALS)
        try:
            system.start_new_thread(self._run, (on_tick,))
        finally:
            system.pthread_sigmask(system.SIG_SETMASK, mask)

    def stop(self) -> None:
        self._stop_request.release()
        if self._native_id == system.get_native_id():
            return
        self._stopped.acquire(True, STOP_SECONDS)
        # Python counts threads as the system does, for which this one lasts a moment longer.
        for _ in range(NAPS):
            try:
                system.stat(f"/proc/self/task/{self._native_id}")
            except OSError:
                break
            system.sleep(NAP_SECONDS)

    def _run(self, on_tick: Callable[[], None]) -> None:
        self._native_id = system.get_native_id()
        while not self._stop_request.acquire(True, TICK_SECONDS):
            _run_quietly(on_tick)
        self._stopped.release()


def _do_nothing() -> None:
    pass


def _run_quietly(action: Callable[[], None]) -> None:
    try:
        action()
    except Exception:
        pass  # The program may be changing what is being looked at. The next round will see it.
