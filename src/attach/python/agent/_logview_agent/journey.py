"""One record on its way through the program's handlers, and what logview is told about it."""
from __future__ import annotations

import logging
from _contextvars import ContextVar

from .channel import Channel
from .events import Event, event_of_record, message_of, record_key

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any, Callable

MOST_REMEMBERED = 10_000
_usual_outcomes: dict[tuple[str, int], bytes] = {}


class Journey:
    """The record is sent as late as order allows, so that it has what filters add and lacks what they take out.

    A write is most of the cost, so the usual outcomes for the logger go with the record, before they are known, and
    are corrected where they prove wrong. docs/attach-internals.md describes the messages.
    """

    # The handler or sink at work, while what it prints may be the record.
    handler: object = None
    # The text that loguru or structlog has made of the record, once it has.
    rendered: object = None
    # The logger of `logging` that structlog hands its text to.
    host: logging.Logger | None = None
    # loguru's record, when a handler has passed this one on to loguru.
    twin: object = None
    passed_logger = False
    is_finished = False
    # For a handler that prints in pieces: whether its line is the record, and else that line so far.
    is_echoing = False
    unfinished_line = b""
    # What other libraries that the record passes through have to add.
    amendments: tuple[Callable[[Event], None], ...] = ()
    _place: tuple[str, int] | None = None
    _key = b""
    _presumed = b""
    _message: str | None = None
    # None until the record has been sent.
    _arrived: bool | None = None

    def __init__(self, channel: Channel, record: Any, is_first_hand: bool) -> None:
        # As its library has it. This class reads a LogRecord; its subclasses read the others.
        self.record = record
        self.verdicts: dict[int, str] = {}
        self._channel = channel
        self._kind = b"R" if is_first_hand else b"r"

    def place(self) -> tuple[str, int]:
        """The logger's name, and the level."""
        if self._place is None:
            self._place = (str(getattr(self.record, "name", None) or "root"), self.record.levelno)
        return self._place

    def key(self) -> bytes:
        return record_key(self.record)

    def event(self) -> Event:
        return event_of_record(self.record, self.place()[0], self.message())

    def message(self) -> str:
        if self._message is None:
            self._message = message_of(self.record)
        return self._message

    def is_repeated_by(self, levelno: int, text: str) -> bool:
        """Whether a call that a handler makes, into another library, only passes this record on."""
        return self.handler is not None and levelno == self.place()[1] and (text == self.rendered or self.message() in text)

    def announce_echo(self, text: bytes) -> None:
        """Says that this text, about to be printed, is the record once more."""
        if self._arrived is None and self._kind == b"R":
            self._presumed = _usual_outcomes.get(self.place(), b"")
            self._send(self._presumed, text)
        else:
            self._send(b"", text)

    def send_ahead(self, key_of_copy: bytes = b"") -> None:
        """Before a copy, which says less, can overtake it."""
        if self._arrived is None:
            self._key = key_of_copy
            self._send(b"", b"")

    def finish(self, retrace: Callable[[], bytes]) -> None:
        self.handler, self.is_finished = None, True
        try:
            outcomes = retrace()
        except Exception:
            outcomes = b""  # A mock among the handlers, perhaps.
        if not self._presumed:
            self._send(outcomes, b"")
        elif outcomes == self._presumed:
            return
        elif self._arrived:
            self._channel.send(b"C%b\n%b\n%b" % (self._key, outcomes, self._presumed), is_record=False)
        if self._arrived and self._kind == b"R" and len(_usual_outcomes) < MOST_REMEMBERED:
            _usual_outcomes[self.place()] = outcomes

    def _send(self, outcomes: bytes, echo: bytes) -> None:
        if self._arrived:
            self._channel.send(b"%b%b\n%b\n%b" % (self._kind, self._key, outcomes, echo), is_record=False)
        elif self._arrived is None:
            # If it does not arrive, its text on the console stays as text.
            self._arrived = False
            try:
                self._key, event = self._key or self.key(), self.event()
                for amend in self.amendments:
                    amend(event)
                json = event.to_json()
            except Exception:
                if not echo:
                    self._channel.count_as_lost()
                return
            self._arrived = self._channel.send(b"%b%b%b\n%b\n%b" % (self._kind, self._key, json, outcomes, echo), is_record=not echo)


current_journey: ContextVar[Journey | None] = ContextVar("logview_journey", default=None)
