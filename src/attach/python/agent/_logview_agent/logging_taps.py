"""The wrappers around `logging`. They add no handler and change no level, so the program's own logging is as it was."""
from __future__ import annotations

import logging
import sys

from .echoes import start_listening, stop_listening
from .events import message_of
from .journey import Journey, current_journey
from .outcomes import step_not_enabled, steps_through_handlers, steps_to_json
from .values import is_prying

TYPE_CHECKING = False
if TYPE_CHECKING:
    from types import FrameType
    from typing import Any

    from .agent import Agent

# A subclass or another library may have wrapped Logger.handle too.
FRAMES_UP_TO_LOG = 4


def tap_logging(agent: Agent) -> None:
    if not agent.patches.has_wrapped(logging.Logger):
        _tap_handlers(agent)
        _tap_loggers(agent)


def _tap_loggers(agent: Agent) -> None:
    channel, overrides, watcher = agent.channel, agent.overrides, agent.watcher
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
        journey = current_journey.get()
        if journey is not None and journey.host is self:
            return False  # structlog's processors must run as they would have. Its own wrapper brings the record out.
        brought_out.add((self.name, level))
        return True

    def handle(self: logging.Logger, record: logging.LogRecord) -> None:
        if is_prying.get():
            return None
        is_first_hand = _is_within_log(sys._getframe(1))
        is_unasked = is_first_hand and (self.name, record.levelno) in brought_out and not program_enables(self, record.levelno)
        journey = current_journey.get()
        if journey is not None and journey.host is self and journey.rendered is not None and not journey.passed_logger:
            journey.record = record
        elif channel.is_closed or _is_passed_on(journey, record):
            return None if is_unasked else program_handles(self, record)
        else:
            journey = Journey(channel, record, is_first_hand)
        if is_unasked:
            return journey.finish(lambda: steps_to_json([step_not_enabled(self, record.levelno)]))
        token = current_journey.set(journey)
        try:
            return program_handles(self, record)
        finally:
            current_journey.reset(token)
            if journey.passed_logger:
                journey.finish(lambda: steps_to_json(steps_through_handlers(self, record.levelno, journey.verdicts)))
            else:
                journey.finish(lambda: steps_to_json([("logger-disabled" if self.disabled else "logger-filtered", self.name, self)]))

    def callHandlers(self: logging.Logger, record: logging.LogRecord) -> None:
        journey = current_journey.get()
        if journey is not None and not journey.passed_logger and journey.handler is None:
            # From Python 3.12 a filter may have put another record in its place.
            journey.record, journey.passed_logger = record, True
        return program_calls_handlers(self, record)

    # In this order, so that a program that is running brings out no record before `handle` can hold it back.
    for wrapper in (callHandlers, handle, isEnabledFor):
        agent.patches.put(logging.Logger, wrapper.__name__, wrapper)


def _tap_handlers(agent: Agent) -> None:
    channel = agent.channel
    program_handles, program_handles_error = logging.Handler.handle, logging.Handler.handleError

    def handle(self: logging.Handler, record: logging.LogRecord) -> Any:
        if channel.is_closed:
            return program_handles(self, record)
        journey, token = current_journey.get(), None
        if journey is None or (journey.record is not record and not _is_passed_on(journey, record)):
            # It comes from a queue or a buffer, not from a logger.
            journey = Journey(channel, record, is_first_hand=False)
            token = current_journey.set(journey)
        elif journey.host is not None and hasattr(self, "queue"):
            journey.send_ahead()
        outer_handler, journey.handler = journey.handler, self
        journey.is_echoing, journey.unfinished_line = False, b""
        streams = start_listening(getattr(self, "stream", None)) if channel.carries_output else []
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
                journey.finish(lambda: steps_to_json([(verdict, None, self)]))

    def handleError(self: logging.Handler, record: logging.LogRecord) -> None:
        journey = current_journey.get()
        if journey is not None:
            journey.handler = None
        return program_handles_error(self, record)

    for wrapper in (handle, handleError):
        agent.patches.put(logging.Handler, wrapper.__name__, wrapper)


def _is_passed_on(journey: Journey | None, record: logging.LogRecord) -> bool:
    """Whether loguru or structlog has made this record only to hand its own to `logging`."""
    return journey is not None and journey.rendered is not None and journey.is_repeated_by(record.levelno, message_of(record))


def _is_within_log(frame: FrameType | None) -> bool:
    """Whether Logger._log has just made the record, rather than the program passing on one that it had."""
    for _ in range(FRAMES_UP_TO_LOG):
        if frame is None or frame.f_code.co_name in ("emit", "callHandlers"):
            return False
        if frame.f_code.co_name == "_log":
            return True
        frame = frame.f_back
    return False
