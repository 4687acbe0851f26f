"""The wrappers around `logging`. They add no handler and change no level, so the program's own logging is as it was."""
from __future__ import annotations

import logging
import sys

from .channel import Channel
from .echoes import start_listening, stop_listening
from .journey import Journey, current_journey
from .outcomes import step_not_enabled, steps_through_handlers
from .overrides import Overrides
from .values import is_prying
from .watcher import Watcher

TYPE_CHECKING = False
if TYPE_CHECKING:
    from types import FrameType
    from typing import Any

# A subclass or another library may have wrapped Logger.handle too.
FRAMES_UP_TO_LOG = 4
PAST_THE_END = 100_000


def tap_logging(channel: Channel, overrides: Overrides, watcher: Watcher) -> None:
    if not hasattr(logging.Logger.handle, "__logview__"):
        _tap_loggers(channel, overrides, watcher)
        _tap_handlers(channel)


def _tap_loggers(channel: Channel, overrides: Overrides, watcher: Watcher) -> None:
    program_enables, program_handles = logging.Logger.isEnabledFor, logging.Logger.handle
    program_calls_handlers = logging.Logger.callHandlers
    # Never emptied: an override may be lifted between a record's making and its handling.
    brought_out: set[tuple[str, int]] = set()

    def isEnabledFor(self: logging.Logger, level: int) -> bool:
        if watcher.is_asleep:
            watcher.wake()
        if program_enables(self, level):
            return True
        if not overrides.are_set or level < overrides.threshold(self.name) or channel.is_closed:
            return False
        brought_out.add((self.name, level))
        return True

    def handle(self: logging.Logger, record: logging.LogRecord) -> None:
        if is_prying.get():
            return None
        is_first_hand = _is_within_log(sys._getframe(1))
        journey = Journey(channel, record, is_first_hand)
        if is_first_hand and (self.name, record.levelno) in brought_out and not program_enables(self, record.levelno):
            return journey.finish(lambda: [step_not_enabled(self, record.levelno)])
        if channel.is_closed:
            return program_handles(self, record)
        token = current_journey.set(journey)
        try:
            return program_handles(self, record)
        finally:
            current_journey.reset(token)
            if journey.passed_logger:
                journey.finish(lambda: steps_through_handlers(self, record.levelno, journey.verdicts))
            else:
                journey.finish(lambda: [("logger-disabled" if self.disabled else "logger-filtered", self.name, self)])

    def callHandlers(self: logging.Logger, record: logging.LogRecord) -> None:
        journey = current_journey.get()
        if journey is not None and not journey.passed_logger:
            # From Python 3.12 a filter may have put another record in its place.
            journey.record, journey.passed_logger = record, True
        return program_calls_handlers(self, record)

    _install(logging.Logger, isEnabledFor, handle, callHandlers)


def _tap_handlers(channel: Channel) -> None:
    program_handles, program_handles_error = logging.Handler.handle, logging.Handler.handleError

    def handle(self: logging.Handler, record: logging.LogRecord) -> Any:
        if channel.is_closed:
            return program_handles(self, record)
        journey, token = current_journey.get(), None
        if journey is None or journey.record is not record:
            # It comes from a queue or a buffer, not from a logger.
            journey = Journey(channel, record, is_first_hand=False)
            token = current_journey.set(journey)
        outer_handler, journey.handler = journey.handler, self
        journey.is_echoing, journey.unfinished_line = False, b""
        streams = start_listening(self)
        verdict = "failed"
        try:
            passed = program_handles(self, record)
            if journey.handler is self:
                verdict = "written" if passed else "filtered"
            return passed
        finally:
            stop_listening(streams)
            journey.handler, journey.verdicts[id(self)] = outer_handler, verdict
            if token is not None:
                current_journey.reset(token)
                journey.finish(lambda: [(verdict, None, self)])

    def handleError(self: logging.Handler, record: logging.LogRecord) -> None:
        journey = current_journey.get()
        if journey is not None:
            journey.handler = None
        return program_handles_error(self, record)

    _install(logging.Handler, handle, handleError)


def _is_within_log(frame: FrameType | None) -> bool:
    """Whether Logger._log has just made the record, rather than the program passing on one that it had."""
    for _ in range(FRAMES_UP_TO_LOG):
        if frame is None or frame.f_code.co_name in ("emit", "callHandlers"):
            return False
        if frame.f_code.co_name == "_log":
            return True
        frame = frame.f_back
    return False


def _install(owner: type, *wrappers: Any) -> None:
    for wrapper in wrappers:
        original = getattr(owner, wrapper.__name__)
        # Code that looks for a record's caller skips frames in logging's file. Past its end, a traceback quotes no wrong line.
        line = PAST_THE_END + wrapper.__code__.co_firstlineno
        wrapper.__code__ = wrapper.__code__.replace(co_filename=logging.Logger._log.__code__.co_filename, co_firstlineno=line)
        wrapper.__doc__, wrapper.__qualname__, wrapper.__logview__ = original.__doc__, original.__qualname__, True
        setattr(owner, wrapper.__name__, wrapper)
