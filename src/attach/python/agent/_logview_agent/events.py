"""A record of any library, and its form as logview's own JSON, up to the `source` and `line` that logview adds."""
from __future__ import annotations

import functools
import logging
from itertools import filterfalse

from .system import system
from .values import key_to_json, pry, quote, to_bytes, to_json, to_text

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any

# Longer texts are cut here, so that the whole record stays within logview's limit for one.
LONGEST_TEXT = 4_000_000
LONGEST_FORMAT = 1000
ORIGIN = ("pathname", "lineno", "funcName", "process", "processName", "thread", "threadName")
SHOWN_WHEN_SET = ("taskName", "stack_info")
NOT_EXTRAS = frozenset([
    *ORIGIN, *SHOWN_WHEN_SET, "name", "msg", "args", "message", "levelname", "levelno", "filename", "module",
    "exc_info", "exc_text", "created", "msecs", "relativeCreated", "asctime",
])
_ORIGIN_NAMES = frozenset(ORIGIN)


class Event:
    __slots__ = ("created", "level", "levelno", "logger", "origin", "message", "values", "exception", "format")

    def __init__(self, created: float, level: str, levelno: int, logger: str, origin: tuple[Any, ...], message: str) -> None:
        self.created, self.level, self.levelno, self.logger, self.message = created, level, levelno, logger, message
        # A value for each name in ORIGIN.
        self.origin = origin
        self.values: dict[Any, Any] = {}
        # Its text, or what sys.exc_info() gave.
        self.exception: Any = None
        # What the message was made from, in the style of `%`, if the call had arguments.
        self.format: object = None

    def to_json(self) -> bytes:
        """The format follows after a tab, since it is no part of the record."""
        values = self.values
        # What the program has bound wins over where it logged.
        fields = _origin_to_json(self.origin, () if _ORIGIN_NAMES.isdisjoint(values) else tuple(_ORIGIN_NAMES.intersection(values)))
        if values:
            fields += "".join([f",{key_to_json(name)}:{to_json(value)}" for name, value in values.items()])
        exception = self.exception
        if exception and not isinstance(exception, str):
            exception = pry(logging.Formatter().formatException, exception)
        format = f"\t{quote(self.format)}" if isinstance(self.format, str) and len(self.format) <= LONGEST_FORMAT else ""
        return to_bytes(
            f'{{"time":"{_iso_time(self.created)}","level":{quote(self.level)},"levelno":{self.levelno:d},"logger":{quote(self.logger)}'
            f',"message":{quote(_cut(self.message))},"exception":{quote(_cut(exception)) if exception else "null"}'
            f',"fields":{{{fields.lstrip(",")}}}{format}'
        )


def key_of(*origin: object) -> bytes:
    return b"%016x" % (hash(origin) & 0xFFFFFFFFFFFFFFFF)


def record_key(record: logging.LogRecord) -> bytes:
    """The same for a record and its copies, also in another process. The record itself must not be marked."""
    return key_of(record.created, record.relativeCreated, record.process or 0, record.thread or 0, record.lineno or 0)


def event_of_record(record: logging.LogRecord, logger_name: str, message: str) -> Event:
    attributes = record.__dict__
    # A formatter may have coloured record.levelname by now.
    level = logging.getLevelName(record.levelno)
    event = Event(record.created, level, record.levelno, logger_name, tuple(map(attributes.get, ORIGIN)), message)
    event.values = extras_of(record)
    if type(record.msg) is dict:  # As JSON formatters take it.
        event.values = {**record.msg, **event.values}
    event.exception = record.exc_info or (str(record.exc_text) if record.exc_text else None)
    if record.args:
        event.format = record.msg
    return event


def extras_of(record: logging.LogRecord) -> dict[Any, Any]:
    attributes = record.__dict__
    extras = {}
    for name in SHOWN_WHEN_SET:
        if attributes.get(name):
            extras[name] = attributes[name]
    for name in filterfalse(NOT_EXTRAS.__contains__, list(attributes)):
        extras[name] = attributes[name]
    return extras


def message_of(record: logging.LogRecord) -> str:
    # A formatter leaves its result here, and asking again would run the arguments' __str__ once more.
    message = record.__dict__.get("message")
    if type(message) is str and (message or not record.msg):
        return message
    message = pry(type(record).getMessage, record)
    return message if message is not None else f"{to_text(record.msg)} % {to_text(record.args)}"


def _cut(text: str) -> str:
    return text if len(text) <= LONGEST_TEXT else f"{text[:LONGEST_TEXT]}… [cut: {len(text):,} characters in all]"


@functools.lru_cache(maxsize=1024)
def _origin_to_json(values: tuple[object, ...], left_out: tuple[str, ...]) -> str:
    return ",".join([f'"{name}":{to_json(value)}' for name, value in zip(ORIGIN, values) if name not in left_out])


def _iso_time(created: float) -> str:
    seconds, micros = divmod(round(created * 1e6), 1_000_000)
    return "%s.%06dZ" % (_iso_second(seconds), micros)


@functools.lru_cache(maxsize=4)
def _iso_second(seconds: int) -> str:
    return "%04d-%02d-%02dT%02d:%02d:%02d" % system.gmtime(seconds)[:6]
