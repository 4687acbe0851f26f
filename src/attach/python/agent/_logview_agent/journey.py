"""One record on its way through the program's handlers, and what logview is told about it."""
from __future__ import annotations

import logging
from _contextvars import ContextVar

from .channel import Channel
from .outcomes import steps_to_json
from .record_json import message_of, record_key, record_to_json

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Callable

    from .outcomes import Step

MOST_REMEMBERED = 10_000
_usual_outcomes: dict[tuple[str, int], bytes] = {}


class Journey:
    """The record is sent as late as order allows, so that it has what filters add and lacks what they take out.

    A message is `R` (`r` for a record passed on from elsewhere, which logview may have already), the record's key,
    then its JSON, its outcomes and its text on the console, with a newline between them. Any of those may be empty.

    A write is most of the cost, so the usual outcomes for the logger go with the record, before they are known. Where
    they prove wrong, `C` and the key are followed by an empty line, the right outcomes and the wrong ones.
    """

    def __init__(self, channel: Channel, record: logging.LogRecord, is_first_hand: bool) -> None:
        self.record = record
        # The handler at work, while what it prints may be the record.
        self.handler: logging.Handler | None = None
        self.verdicts: dict[int, str] = {}
        self.passed_logger = False
        # For a handler that prints in pieces: whether its line is the record, and else that line so far.
        self.is_echoing = False
        self.unfinished_line = b""
        self._channel = channel
        self._kind = b"R" if is_first_hand else b"r"
        self._name = str(getattr(record, "name", None) or "root")
        self._key = b""
        self._presumed = b""
        self._message: str | None = None
        # None until the record has been sent.
        self._arrived: bool | None = None

    def message(self) -> str:
        if self._message is None:
            self._message = message_of(self.record)
        return self._message

    def announce_echo(self, text: bytes) -> None:
        """Says that this text, about to be printed, is the record once more."""
        if self._arrived is None and self._kind == b"R":
            self._presumed = _usual_outcomes.get((self._name, self.record.levelno), b"")
            self._send(self._presumed, text)
        else:
            self._send(b"", text)

    def finish(self, retrace: Callable[[], list[Step]]) -> None:
        self.handler = None
        try:
            outcomes = steps_to_json(retrace())
        except Exception:
            outcomes = b""  # A mock among the handlers, perhaps.
        if not self._presumed:
            self._send(outcomes, b"")
        elif outcomes == self._presumed:
            return
        elif self._arrived:
            self._channel.send(b"C%b\n%b\n%b" % (self._key, outcomes, self._presumed), is_record=False)
        if self._arrived and self._kind == b"R" and len(_usual_outcomes) < MOST_REMEMBERED:
            _usual_outcomes[self._name, self.record.levelno] = outcomes

    def _send(self, outcomes: bytes, echo: bytes) -> None:
        if self._arrived:
            self._channel.send(b"%b%b\n%b\n%b" % (self._kind, self._key, outcomes, echo), is_record=False)
        elif self._arrived is None:
            # If it does not arrive, its text on the console stays as text.
            self._arrived = False
            try:
                self._key = record_key(self.record)
                json = record_to_json(self.record, self._name, self.message())
            except Exception:
                return
            self._arrived = self._channel.send(b"%b%b%b\n%b\n%b" % (self._kind, self._key, json, outcomes, echo), is_record=not echo)


current_journey: ContextVar[Journey | None] = ContextVar("logview_journey", default=None)
