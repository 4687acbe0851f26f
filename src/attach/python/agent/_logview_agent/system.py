"""The operating system, as Python offered it before the program patched anything.

eventlet and gevent replace functions in their modules. pyfakefs and freezegun also replace them in the globals of every
other module. So the agent takes them once, from the C modules, and keeps them in a class, where none of these looks.
"""
from __future__ import annotations

import sys

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any

BUILT_IN = type(len)


def _import_unseen(name: str) -> Any:
    """The program may have a module of its own by that name, and must still get that one."""
    was_loaded = name in sys.modules
    module = __import__(name)
    if not was_loaded:
        del sys.modules[name]
    return module


_posix, _fcntl, _select, _termios = map(_import_unseen, ("posix", "fcntl", "select", "termios"))
_signal, _thread, _time = map(__import__, ("_signal", "_thread", "time"))


def _original(module: Any, name: str) -> Any:
    """A program that was running before the agent came may have replaced the function, but still holds the first one."""
    def is_it(candidate: Any) -> bool:
        return type(candidate) is BUILT_IN and candidate.__name__ == name and candidate.__module__ == module.__name__

    if is_it(getattr(module, name, None)):
        return getattr(module, name)
    import gc
    objects = gc.get_objects()
    # After gc.freeze() it is found only through what refers to it.
    found = next(filter(is_it, objects), None) or next(filter(is_it, gc.get_referents(*objects)), None)
    if found is None:
        raise RuntimeError(f"the program has replaced {module.__name__}.{name}")
    return found


class system:
    open, close, dup, read, write = [_original(_posix, name) for name in ("open", "close", "dup", "read", "write")]
    stat, fstat, fpathconf = [_original(_posix, name) for name in ("stat", "fstat", "fpathconf")]
    getpid, register_at_fork = [_original(_posix, name) for name in ("getpid", "register_at_fork")]
    fcntl, ioctl, select = _original(_fcntl, "fcntl"), _original(_fcntl, "ioctl"), _original(_select, "select")
    sleep, time, gmtime = [_original(_time, name) for name in ("sleep", "time", "gmtime")]
    start_new_thread, allocate_lock = [_original(_thread, name) for name in ("start_new_thread", "allocate_lock")]
    get_native_id = _original(_thread, "get_native_id")
    getsignal, pthread_sigmask = [_original(_signal, name) for name in ("getsignal", "pthread_sigmask")]
    sigpending, sigwait = [_original(_signal, name) for name in ("sigpending", "sigwait")]

    O_RDONLY, O_WRONLY, O_APPEND, O_NONBLOCK = _posix.O_RDONLY, _posix.O_WRONLY, _posix.O_APPEND, _posix.O_NONBLOCK
    F_DUPFD_CLOEXEC, FIONREAD = _fcntl.F_DUPFD_CLOEXEC, _termios.FIONREAD
    SIGPIPE, SIG_IGN, SIG_BLOCK, SIG_SETMASK = _signal.SIGPIPE, _signal.SIG_IGN, _signal.SIG_BLOCK, _signal.SIG_SETMASK
    ALL_SIGNALS = _signal.valid_signals()


def read_file(path: str) -> bytes:
    fd = system.open(path, system.O_RDONLY)
    try:
        return b"".join(iter(lambda: system.read(fd, 65536), b""))
    finally:
        system.close(fd)


def notify(folder: str, kind: str, detail: object = "") -> None:
    """Tells logview something through the file `notices`, which works when the FIFO does not."""
    line = f"{kind} {system.getpid()} {detail}".replace("\n", " ")
    try:
        fd = system.open(f"{folder}/notices", system.O_WRONLY | system.O_APPEND)
        try:
            system.write(fd, line.encode("utf-8", "replace") + b"\n")
        finally:
            system.close(fd)
    except OSError:
        pass  # logview has left.


def describe_error(error: BaseException) -> str:
    return str(error) if type(error) is LookupError else f"{type(error).__name__}: {error}"
