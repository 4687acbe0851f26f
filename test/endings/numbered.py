"""Writes numbered records until it is signalled or the file `finish` appears, then some more, as a shutdown does.

It leaves the number of records that it wrote in the file `count`. With an argument, it writes to that Unix socket.
"""
import os
import signal
import socket
import sys
import time

stopping = []
for number in (signal.SIGINT, signal.SIGTERM, signal.SIGHUP):
    signal.signal(number, lambda *_: stopping.append(True))
with open("producer", "w") as file:
    file.write(str(os.getpid()))

out = sys.stdout.buffer
if len(sys.argv) > 1:
    client = socket.socket(socket.AF_UNIX)
    while client.connect_ex(sys.argv[1]) != 0 and not stopping:
        time.sleep(0.02)
    out = client.makefile("wb")
count = 0


def write(records):
    global count
    for count in range(count + 1, count + records + 1):
        out.write(b"%s:app:record %d %s\n" % (b"INFO" if count % 3 else b"ERROR", count, b"." * (count % 90)))
    out.flush()


while not stopping and not os.path.exists("finish"):
    write(100)
    time.sleep(0.01)
for _ in range(3):
    time.sleep(0.1)
    write(1000)
with open("count", "w") as file:
    file.write(str(count))
os._exit(0)
