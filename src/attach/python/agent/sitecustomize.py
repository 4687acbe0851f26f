"""Runs at the start of every Python below a logview command. Any version must be able to parse this file."""
import os
import sys


def _buffer_by_line():
    # type: () -> None
    """Unbuffered, print() writes its text and its newline apart, and another process can come between them."""
    if os.environ.get("PYTHONUNBUFFERED") != "logview" or _has_unbuffered_option():
        return
    for stream in (sys.stdout, sys.stderr):
        reconfigure = getattr(stream, "reconfigure", None)
        if reconfigure is not None:
            reconfigure(line_buffering=True, write_through=False)


def _has_unbuffered_option():
    # type: () -> bool
    words = getattr(sys, "orig_argv", [])
    return "-u" in words[:len(words) - len(sys.argv) + 1]


def _keep_order():
    # type: () -> None
    folder = os.environ.get("LOGVIEW_STREAMS")
    if folder and sys.version_info >= (3, 7):
        import _logview_order
        _logview_order.keep_streams_in_order(folder)


def _attach():
    # type: () -> None
    folder = os.environ.get("LOGVIEW_ATTACH")
    if not folder or "_logview_agent" in sys.modules:
        return
    try:
        if sys.version_info < (3, 9):
            return _notify(folder, "too-old", sys.version.split()[0])
        import _logview_agent
        _logview_agent.attach(folder, os.environ["LOGVIEW_MARK"])
    except Exception as error:
        _notify(folder, "failed", repr(error))


def _notify(folder, kind, detail):
    # type: (str, str, str) -> None
    with open(os.path.join(folder, "notices"), "ab") as notices:
        notices.write(("%s %d %s\n" % (kind, os.getpid(), detail)).encode("ascii", "replace"))


def _run_hidden_sitecustomize():
    # type: () -> None
    """Leaves sys.path as the program expects it, and runs the sitecustomize that this one stands in front of."""
    here = os.path.dirname(os.path.abspath(__file__))
    sys.path[:] = [entry for entry in sys.path if os.path.abspath(entry) != here]
    this_module = sys.modules.pop("sitecustomize")
    try:
        __import__("sitecustomize")
    except ImportError as error:
        if "sitecustomize" not in str(error):
            raise
    finally:
        sys.modules.setdefault("sitecustomize", this_module)
        # Python 2 empties a module that nothing refers to, even while it runs.
        sys.modules["_logview_sitecustomize"] = this_module


for _step in (_buffer_by_line, _keep_order, _attach):
    try:
        _step()
    except Exception:
        pass  # Whatever goes wrong here, the program must run.
_run_hidden_sitecustomize()
