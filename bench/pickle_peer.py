#!/usr/bin/env python3
"""The Python side of the socket benchmark.

usage: pickle_peer.py frames COUNT    write seeded records to stdout, as SocketHandler would send them
       pickle_peer.py receive         listen on a free port; unpickle and format one client's records to stdout
"""
import logging
import logging.handlers
import pickle
import random
import socket
import struct
import sys

from workload import LEVELS, LOGGERS, MESSAGES, TRACE


def write_frames(count: int) -> None:
    rng = random.Random(1)
    handler = logging.handlers.SocketHandler("127.0.0.1", 0)
    for _ in range(count):
        level, logger = rng.choice(LEVELS)[0], rng.choice(LOGGERS)
        message = rng.choice(MESSAGES).format(rng.randrange(10**7), rng.randrange(10**5), rng.randrange(500))
        path = f"/srv/{logger.replace('.', '/')}.py"
        record = logging.LogRecord(logger, getattr(logging, level), path, rng.randrange(900), message, None, None, "handle")
        if level == "ERROR" and rng.random() < 0.25:
            record.exc_text = TRACE
        sys.stdout.buffer.write(handler.makePickle(record))


def receive() -> None:
    """The least that a receiver can do: no threads, loggers or handlers, and buffered reads and writes."""
    formatter = logging.Formatter("%(asctime)s %(levelname)s %(name)s %(message)s")
    with socket.create_server(("127.0.0.1", 0)) as server:
        print(f"listening on tcp://127.0.0.1:{server.getsockname()[1]}", file=sys.stderr, flush=True)
        client, _ = server.accept()
    with client, client.makefile("rb", 1 << 16) as frames, open(1, "w", 1 << 16, "utf-8") as output:
        while header := frames.read(4):
            attributes = pickle.loads(frames.read(struct.unpack(">L", header)[0]))
            output.write(formatter.format(logging.makeLogRecord(attributes)) + "\n")


if __name__ == "__main__":
    if len(sys.argv) == 3 and sys.argv[1] == "frames":
        write_frames(int(sys.argv[2]))
    elif sys.argv[1:] == ["receive"]:
        receive()
    else:
        sys.exit(__doc__)
