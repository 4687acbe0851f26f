"""Write a text workload to stdout over and over at a steady rate, until the reader goes away.

usage: viewer_feeder.py FILE RECORDS_A_SECOND
"""
import itertools
import signal
import sys
import time

TICK_SECONDS = 0.01
SAMPLE_BYTES = 20_000_000


def chunks_of(path: str, records: int) -> list[bytes]:
    with open(path, "rb") as file:
        lines = file.readlines(SAMPLE_BYTES)
    starts = [index for index, line in enumerate(lines) if line[:1].isdigit()][::records]
    return [b"".join(lines[start:end]) for start, end in zip(starts, starts[1:])]


def feed(chunks: list[bytes]) -> None:
    start = time.monotonic()
    for tick, chunk in enumerate(itertools.cycle(chunks)):
        time.sleep(max(0.0, start + tick * TICK_SECONDS - time.monotonic()))
        sys.stdout.buffer.write(chunk)
        sys.stdout.buffer.flush()


if __name__ == "__main__":
    signal.signal(signal.SIGPIPE, signal.SIG_DFL)
    feed(chunks_of(sys.argv[1], int(int(sys.argv[2]) * TICK_SECONDS)))
