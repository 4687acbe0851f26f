"""A LogRecord as logview's own JSON, up to its `source` and `line`, which logview adds."""
from __future__ import annotations

import functools
import logging
from time import gmtime

from .values import key_to_json, pry, quote, to_bytes, to_json, to_text

# Longer texts are cut here, so that the whole record stays within logview's limit for one.
LONGEST_TEXT = 4_000_000
ORIGIN = ("pathname", "lineno", "funcName", "process", "processName", "thread", "threadName")
SHOWN_WHEN_SET = ("taskName", "stack_info")
NOT_EXTRAS = frozenset([
    *ORIGIN, *SHOWN_WHEN_SET, "name", "msg", "args", "message", "levelname", "levelno", "filename", "module",
    "exc_info", "exc_text", "created", "msecs", "relativeCreated", "asctime",
])


def record_key(record: logging.LogRecord) -> bytes:
    """The same for a record and its copies, also in another process. The record itself must not be marked."""
    origin = (record.created, record.relativeCreated, record.process or 0, record.thread or 0, record.lineno or 0)
    return b"%016x" % (hash(origin) & 0xFFFFFFFFFFFFFFFF)


def record_to_json(record: logging.LogRecord, logger_name: str, message: str) -> bytes:
    attributes = record.__dict__
    fields = _origin_to_json(*map(attributes.get, ORIGIN))
    for name in SHOWN_WHEN_SET:
        if attributes.get(name):
            fields += f',"{name}":{to_json(attributes[name])}'
    if not NOT_EXTRAS.issuperset(attributes):
        fields += "".join([f",{key_to_json(name)}:{to_json(value)}" for name, value in list(attributes.items()) if name not in NOT_EXTRAS])
    exception = _exception_of(record) if record.exc_info or record.exc_text else None
    # A formatter may have coloured record.levelname by now.
    level = logging.getLevelName(record.levelno)
    return to_bytes(
        f'{{"time":"{_iso_time(record.created)}","level":{quote(level)},"levelno":{record.levelno:d},"logger":{quote(logger_name)}'
        f',"message":{quote(_cut(message))},"exception":{quote(_cut(exception)) if exception else "null"},"fields":{{{fields}}}'
    )


def message_of(record: logging.LogRecord) -> str:
    # A formatter leaves its result here, and asking again would run the arguments' __str__ once more.
    message = record.__dict__.get("message")
    if type(message) is str and (message or not record.msg):
        return message
    message = pry(type(record).getMessage, record)
    return message if message is not None else f"{to_text(record.msg)} % {to_text(record.args)}"


def _exception_of(record: logging.LogRecord) -> str | None:
    if not record.exc_info:
        return str(record.exc_text)
    return pry(logging.Formatter().formatException, record.exc_info)


def _cut(text: str) -> str:
    return text if len(text) <= LONGEST_TEXT else f"{text[:LONGEST_TEXT]}… [cut: {len(text):,} characters in all]"


@functools.lru_cache(maxsize=1024)
def _origin_to_json(*values: object) -> str:
    return ",".join([f'"{name}":{to_json(value)}' for name, value in zip(ORIGIN, values)])


def _iso_time(created: float) -> str:
    seconds, micros = divmod(round(created * 1e6), 1_000_000)
    return "%s.%06dZ" % (_iso_second(seconds), micros)


@functools.lru_cache(maxsize=4)
def _iso_second(seconds: int) -> str:
    return "%04d-%02d-%02dT%02d:%02d:%02d" % gmtime(seconds)[:6]
