"""Reads cases as JSON on stdin, and prints what CPython's logging writes for each."""
import json
import logging
import sys


def write(case: dict) -> str:
    formatter = logging.Formatter(case["format"], case["datefmt"])
    text = ""
    for levelno, logger, message in case["records"]:
        record = logging.LogRecord(logger, levelno, "/srv/shop/orders.py", 7 + len(text) % 300, message, (), None, "place_order")
        record.created, record.msecs, record.process = 1774000000.25, 250, 4242
        text += formatter.format(record) + "\n"
    return text


json.dump([write(case) for case in json.loads(sys.stdin.buffer.read())], sys.stdout)
