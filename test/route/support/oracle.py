"""Gives a configuration and records to CPython's logging, in each folder named on the command line.

A folder holds `input.jsonl` and either `dict.json` or `logging.ini`. Its streams go to `stdout.log` and `stderr.log`.
"""
import datetime
import json
import logging
import logging.config
import logging.handlers
import os
import sys
import time


def make_record(line):
    source = json.loads(line)
    moment = datetime.datetime.fromisoformat(source["time"].replace("Z", "+00:00"))
    return logging.makeLogRecord({
        "name": source["logger"],
        "levelno": source["levelno"],
        "levelname": source["level"],
        "msg": source["message"],
        "exc_text": source["exception"],
        "created": moment.timestamp(),
        "msecs": float(moment.microsecond // 1000),
        **source["fields"],
    })


def follow_record_time():
    """Makes timed rotation run as it did when the records were new, starting with the handler's first."""
    emit = logging.handlers.TimedRotatingFileHandler.emit

    def emit_then(handler, record):
        time.time = lambda: record.created
        if not hasattr(handler, "started"):
            handler.started = True
            handler.rolloverAt = handler.computeRollover(int(record.created))
        emit(handler, record)

    logging.handlers.TimedRotatingFileHandler.emit = emit_then


def configure():
    if not os.path.exists("dict.json"):
        logging.config.fileConfig("logging.ini")
        return
    with open("dict.json") as file:
        config = json.load(file)
    for handler in config.get("handlers", {}).values():
        if "atTime" in handler:
            handler["atTime"] = datetime.time.fromisoformat(handler["atTime"])
    logging.config.dictConfig(config)


def run(folder):
    os.chdir(folder)
    sys.stdout, sys.stderr = (open(name + ".log", "w", buffering=1) for name in ("stdout", "stderr"))
    follow_record_time()
    configure()
    with open("input.jsonl") as lines:
        records = [make_record(line) for line in lines]
    queues = {id(ref()): ref() for ref in logging._handlerList if getattr(ref(), "listener", None)}
    for handler in queues.values():
        # Without the listener's thread, the order of lines is certain.
        handler.enqueue = handler.listener.handle
    for record in records:
        logger = logging.getLogger(record.name)
        if logger.isEnabledFor(record.levelno):
            logger.handle(record)
    logging.shutdown()


for argument in sys.argv[1:]:
    if os.fork() == 0:
        run(argument)
        sys.exit()
    os.wait()
