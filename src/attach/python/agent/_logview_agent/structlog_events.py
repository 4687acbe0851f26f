"""What structlog's dictionary says about a record."""
from __future__ import annotations

import logging
import sys
from _contextvars import copy_context

from .events import Event, extras_of, key_of, record_key
from .journey import Journey
from .system import system
from .values import pry, to_text

TYPE_CHECKING = False
if TYPE_CHECKING:
    from types import FrameType
    from typing import Any

    from .channel import Channel

LEVELS = {
    "notset": 0, "trace": 5, "debug": 10, "info": 20, "msg": 20, "warn": 30, "warning": 30,
    "err": 40, "error": 40, "exception": 40, "failure": 40, "critical": 50, "fatal": 50,
}
MESSAGE_KEYS = ("event", "message", "msg")
PLUMBING = ("_record", "_from_structlog", "_logger", "_name")
CONTEXT_PREFIX = "structlog_"


class StructlogJourney(Journey):
    """Its record is None until structlog hands its text to `logging`, if it does."""

    format: object = None
    _original: Journey | None = None

    def __init__(self, channel: Channel, name: str, levelno: int, caller: FrameType, given: dict[str, Any]) -> None:
        super().__init__(channel, None, is_first_hand=True)
        # As the last processor got it, so that what the others add or hide counts.
        self.entries: dict[str, Any] = given
        self._given, self._place, self._created = given, (name, levelno), system.time()
        self._caller = (caller.f_code.co_filename, caller.f_lineno, caller.f_code.co_name)
        self._handled = sys.exc_info()

    def skip_processors(self, args: tuple[Any, ...]) -> None:
        """For a record that the program drops: does by hand what the usual processors would have."""
        prefix = len(CONTEXT_PREFIX)
        context = {key.name[prefix:]: value for key, value in copy_context().items() if key.name.startswith(CONTEXT_PREFIX)}
        self.entries = {**{name: value for name, value in context.items() if value is not Ellipsis}, **self._given}
        self.entries.pop("positional_args", None)
        if args:
            self.format = format = self.entries.get("event")
            values = args[0] if len(args) == 1 and type(args[0]) is dict else args
            self.entries["event"] = pry(lambda text: text % values, format) or f"{to_text(format)} % {to_text(args)}"

    def stand_in_for(self, original: Journey) -> None:
        """A handler is passing a record of another library on to structlog. That one is shown, with these values."""
        def add_values(event: Event) -> None:
            message = event.message
            fill_event(event, self.entries, self._given, self._handled)
            event.message = message

        self._original = original
        original.amendments += (add_values,)

    def _send(self, outcomes: bytes, echo: bytes) -> None:
        if self._original is None:
            super()._send(outcomes, echo)
        elif echo:
            self._original.announce_echo(echo)

    def key(self) -> bytes:
        return record_key(self.record) if self.record is not None else key_of(self._created, system.getpid(), id(self))

    def message(self) -> str:
        return _message_in(self.entries, self._given)[1]

    def event(self) -> Event:
        name, levelno = self.place()
        thread = logging.threading.current_thread()  # pyright: ignore[reportAttributeAccessIssue]
        processes = sys.modules.get("multiprocessing")
        process_name = processes.current_process().name if hasattr(processes, "current_process") and processes else "MainProcess"
        origin = (*self._caller, system.getpid(), process_name, thread.ident, thread.name)
        event = Event(self._created, logging.getLevelName(levelno), levelno, name, origin, "")
        event.format = self.format
        if self.record is not None:
            event.values = extras_of(self.record)
        fill_event(event, self.entries, self._given, self._handled)
        return event


def fill_event(event: Event, entries: dict[str, Any], given: dict[str, Any], handled: Any) -> None:
    """`given` is what the program itself passed, and `handled` the exception that was being handled."""
    values = {**event.values, **entries}
    key, event.message = _message_in(entries, given)
    # Processors add these, and the record says them already.
    for name in (key, *PLUMBING, *[name for name in ("level", "level_number", "timestamp") if name not in given]):
        values.pop(name, None)
    for name in ("logger", "logger_name"):
        if type(values.get(name)) is str and values[name] == event.logger:
            del values[name]
    if type(values.get("stack")) is str and "stack" not in given:
        values["stack_info"] = values.pop("stack")
    failure = values.pop("exc_info", None) or given.get("exc_info")
    if type(values.get("exception")) is str:
        event.exception = values.pop("exception")
    elif isinstance(failure, BaseException):
        event.exception = (type(failure), failure, failure.__traceback__)
    elif failure:
        failure = failure if type(failure) is tuple else handled
        event.exception = failure if failure[0] is not None else None
    event.values = values


def _message_in(entries: dict[str, Any], given: dict[str, Any]) -> tuple[str, str]:
    """EventRenamer gives the event another key, which the call may have used for a value too."""
    event = given.get("event")
    keys = [key for key in entries if key in MESSAGE_KEYS or "event" not in entries]
    holders = [key for key in keys if entries[key] is event and event is not None]
    added = [key for key in MESSAGE_KEYS if key in entries and (key == "event" or key not in given)]
    key = "event" if "event" in holders else next(iter([*holders, *added, *filter(entries.__contains__, MESSAGE_KEYS)]), "event")
    message = entries.get(key, "")
    return key, message if type(message) is str else pry(str, message) or to_text(message)
