"""A busy program for --pid. For each line on stdin it prints its longest pause since the last, in milliseconds.

It checks its own sums and signals, and ends with status 1 if one is wrong. It logs a numbered INFO line each round.
"""
import itertools
import logging
import math
import os
import select
import signal
import sys
import threading
import time

log = logging.getLogger("shop.db")


def checksum() -> float:
    return sum(math.sin(number) * number for number in range(300))


def work_beside(expected: float) -> None:
    while checksum() == expected:
        log.debug("beside")
        time.sleep(0.005)
    os._exit(1)


def main() -> None:
    logging.basicConfig(level=logging.INFO, format="%(message)s")
    expected, alarms = checksum(), itertools.count()
    threading.Thread(target=work_beside, args=(expected,), daemon=True).start()
    # One step, because on a busy machine the next alarm can interrupt this handler.
    signal.signal(signal.SIGALRM, lambda *_: next(alarms))
    signal.setitimer(signal.ITIMER_REAL, 0.02, 0.02)
    longest, before, number = 0.0, time.perf_counter(), 0
    while checksum() == expected:
        number += 1
        log.debug("round %d", number)
        log.info("%d", number)
        if select.select([0], [], [], 0.001)[0]:
            if not os.read(0, 99):
                signal.setitimer(signal.ITIMER_REAL, 0)
                sys.exit(0 if next(alarms) > 0 else 1)
            print(f"{longest * 1000:.0f}", flush=True)
            longest = 0.0
        now = time.perf_counter()
        longest, before = max(longest, now - before), now
    sys.exit(1)


if __name__ == "__main__":
    main()
