"""What a running program's main thread does for logview, wherever it happens to be. logview adds a call to `enter`.

It is as short as can be, because an exception that a signal handler raises meanwhile would not reach the program.
"""
import _thread
import sys
import time

SLEPT_SECONDS = 0.25
PATIENCE_SECONDS = 1.0


def enter(joining: str, asked_at: float) -> None:
    try:
        if type(_thread.start_new_thread) is not type(len):
            # gevent or eventlet is at work, and a green thread would be no better than this one.
            return exec(joining, {"done": None})
        done = _thread.allocate_lock()
        done.acquire()
        _thread.start_new_thread(exec, (joining, {"done": done}))

        def wait_at_next_call(_frame: object, event: str, _argument: object) -> None:
            if event in ("call", "c_call"):
                sys.setprofile(None)
                done.acquire(True, PATIENCE_SECONDS)

        # A program that has slept has just been given work, whose records are wanted. It waits once it is back in its
        # own code, where signals do what they always do.
        if time.time() - asked_at > SLEPT_SECONDS and sys.getprofile() is None:
            sys.setprofile(wait_at_next_call)
    except Exception:
        pass  # No thread to be had.
