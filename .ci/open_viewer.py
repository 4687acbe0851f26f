"""Opens `LOGVIEW --tree --demo` in a pseudo-terminal, waits for the logger tree, and quits. Fails if any of that does."""
import os
import pty
import signal
import sys


def main(logview: str) -> int:
    signal.alarm(60)
    pid, terminal = pty.fork()
    if pid == 0:
        os.execvp("sh", ["sh", "-c", 'stty cols 120 rows 30; TERM=xterm exec "$0" --tree --demo', logview])
    screen = b""
    # No record of the demo is from the root logger, so only the tree can show that name.
    while b"root" not in screen:
        screen += os.read(terminal, 65536)
    os.write(terminal, b"q")
    try:
        while os.read(terminal, 65536):
            pass
    except OSError:
        pass  # Linux reports the closed terminal as an error
    return os.waitstatus_to_exitcode(os.waitpid(pid, 0)[1])


if __name__ == "__main__":
    sys.exit(main(sys.argv[1]))
