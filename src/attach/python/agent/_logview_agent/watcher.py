"""The agent's one thread, which does its rounds while the program is busy elsewhere or idle."""
from __future__ import annotations

import _signal  # pyright: ignore[reportMissingImports]
import atexit
import os
from _thread import allocate_lock, get_native_id, start_new_thread
from time import sleep

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Callable

TICK_SECONDS = 0.1
STOP_SECONDS = 1.0
NAPS, NAP_SECONDS = 100, 0.0002


class Watcher:
    """The thread is unknown to `threading`, takes no signals, and is gone during a fork."""

    def __init__(self, on_wake: Callable[[], None], on_tick: Callable[[], None], on_exit: Callable[[], None]) -> None:
        self.is_asleep = True
        self._on_wake, self._on_tick, self._on_exit = on_wake, on_tick, on_exit
        self._rounds: list[_Rounds] = []
        self._waking = allocate_lock()
        os.register_at_fork(before=self._stop, after_in_parent=self._fall_asleep, after_in_child=self._start_afresh)
        atexit.register(self._finish)

    def wake(self) -> None:
        """For the first logging call after a fork. Starting sooner would trip Python's warning about forking with threads."""
        if not self._waking.acquire(False):
            return
        try:
            self.is_asleep = False
            self._on_wake()
            if not self._rounds:
                self._rounds.append(_Rounds(self._on_tick))
        except RuntimeError:
            pass  # No thread to be had: records still flow, and the levels stay as they are.
        finally:
            self._waking.release()

    def _stop(self) -> None:
        self.is_asleep = False
        while self._rounds:
            self._rounds.pop().stop()

    def _fall_asleep(self) -> None:
        self.is_asleep = True

    def _start_afresh(self) -> None:
        self._rounds, self._waking = [], allocate_lock()
        self._fall_asleep()

    def _finish(self) -> None:
        self._stop()
        _run_quietly(self._on_exit)


class _Rounds:
    def __init__(self, on_tick: Callable[[], None]) -> None:
        self._stop_request, self._stopped = allocate_lock(), allocate_lock()
        self._stop_request.acquire()
        self._stopped.acquire()
        self._native_id = 0
        # The thread inherits this mask. A signal delivered to it would kill a program that waits in sigwait().
        mask = _signal.pthread_sigmask(_signal.SIG_BLOCK, _signal.valid_signals())
        try:
            start_new_thread(self._run, (on_tick,))
        finally:
            _signal.pthread_sigmask(_signal.SIG_SETMASK, mask)

    def stop(self) -> None:
        self._stop_request.release()
        self._stopped.acquire(True, STOP_SECONDS)
        # Python counts threads as the system does, for which this one lasts a moment longer.
        for _ in range(NAPS):
            if self._native_id == get_native_id() or not os.path.exists(f"/proc/self/task/{self._native_id}"):
                break
            sleep(NAP_SECONDS)

    def _run(self, on_tick: Callable[[], None]) -> None:
        self._native_id = get_native_id()
        while not self._stop_request.acquire(True, TICK_SECONDS):
            _run_quietly(on_tick)
        self._stopped.release()


def _run_quietly(action: Callable[[], None]) -> None:
    try:
        action()
    except Exception:
        pass  # The program may be changing what is being looked at. The next round will see it.
