"""Loads the agent into a program that is already running. It runs on a thread of its own, which then ends.

logview hands over the text of this file, with a call to `join` below it, because the program may come to it only after
logview has left and has removed its folder.
"""
from __future__ import annotations

import _frozen_importlib_external as importing  # pyright: ignore[reportMissingImports]
import _signal  # pyright: ignore[reportMissingImports]
import _thread
import posix
import sys

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any

PACKAGE = "_logview_agent"
FORK_PATIENCE_SECONDS = 5.0


def join(folder: str, mark: str, script: str, done: _thread.LockType | None) -> None:
    """`done` is released at the end. It is None when this is the program's main thread."""
    if done is None:
        return _join(folder, mark, script, has_own_thread=False)
    try:
        _signal.pthread_sigmask(_signal.SIG_BLOCK, _signal.valid_signals())
        _join(folder, mark, script, has_own_thread=True)
    finally:
        done.release()


def _join(folder: str, mark: str, script: str, has_own_thread: bool) -> None:
    try:
        # This fails unless logview still reads.
        posix.close(posix.open(f"{folder}/output", posix.O_WRONLY | posix.O_NONBLOCK))
    except OSError:
        return _remove(script)
    # Two logviews may come at the same moment.
    loading = _thread.allocate_lock()
    first_folder, first = sys.__dict__.setdefault("_logview_loading", (folder, loading))
    if first is not loading:
        return _notify(folder, "taken") if first_folder != folder else None
    try:
        with loading:
            if has_own_thread:
                _hold_back_forks(loading)
            _load(folder, mark)
    except Exception as error:
        _notify(folder, "failed", f"{type(error).__name__}: {error}")
    finally:
        del sys.__dict__["_logview_loading"]


def _hold_back_forks(loading: _thread.LockType) -> None:
    """A child that was forked meanwhile would have half an agent, and locks that no thread will release."""
    def wait() -> None:
        if loading.locked() and loading.acquire(True, FORK_PATIENCE_SECONDS):
            loading.release()

    def forget() -> None:
        sys.__dict__.pop("_logview_loading", None)

    posix.register_at_fork(before=wait, after_in_child=forget)


def _load(folder: str, mark: str) -> None:
    earlier = sys.modules.get(PACKAGE)
    served = earlier.make_way() if earlier is not None else None
    if served is not None:
        return _notify(folder, "attached" if served == folder else "taken")
    spec: Any = importing.spec_from_file_location(PACKAGE, f"{folder}/python/{PACKAGE}/__init__.py")
    package = sys.modules[PACKAGE] = sys.modules["_frozen_importlib"].module_from_spec(spec)
    try:
        spec.loader.exec_module(package)
        package.attach(folder, mark, is_latecomer=True)
    except Exception:
        for name in [name for name in list(sys.modules) if name.partition(".")[0] == PACKAGE]:
            sys.modules.pop(name, None)
        raise


def _notify(folder: str, kind: str, detail: str = "") -> None:
    try:
        fd = posix.open(f"{folder}/notices", posix.O_WRONLY | posix.O_APPEND)
        posix.write(fd, f"{kind} {posix.getpid()} {' '.join(detail.split())}\n".encode("utf-8", "replace"))
        posix.close(fd)
    except OSError:
        pass  # logview has left.


def _remove(script: str) -> None:
    try:
        posix.unlink(script)
    except OSError:
        pass  # There was none, or it belongs to another user.
