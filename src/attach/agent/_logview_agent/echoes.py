"""Sees what a handler prints, so that logview can show the record in place of that text. The text is still printed."""
from __future__ import annotations

import logging
import re
import sys
from io import TextIOWrapper

from .journey import Journey, current_journey

TYPE_CHECKING = False
if TYPE_CHECKING:
    from types import FrameType
    from typing import Any

FIRST_WORD = re.compile(r"[A-Za-z0-9]{1,8}")
# What these print is the program's own debugging, not a handler's output.
NOT_OUTPUT = frozenset(["filter", "format", "getMessage", "handleError"])


class Eavesdropper:
    """Stands in for a stream's `write`, only while some handler is at work: a print is otherwise not touched."""

    __slots__ = ("_stream", "_users")

    def __init__(self, stream: TextIOWrapper) -> None:
        self._stream = stream
        self._users = 0

    def enter(self) -> None:
        self._users += 1
        vars(self._stream)["write"] = self

    def leave(self) -> None:
        self._users -= 1
        if self._users == 0 and vars(self._stream).get("write") is self:
            vars(self._stream).pop("write", None)

    def __call__(self, text: str) -> int:
        stream, journey = self._stream, current_journey.get()
        if journey is not None and journey.handler is not None:
            try:
                journey.is_echoing = _is_echo(journey, text, sys._getframe(1))
                if journey.is_echoing:
                    journey.announce_echo(text.encode(stream.encoding, stream.errors or "strict"))
            except Exception:
                pass  # The stream is about to raise the same, as it would have without logview.
        return TextIOWrapper.write(stream, text)


def eavesdrop_on(handler: Any) -> list[Eavesdropper]:
    """Enters one for each stream by which this handler's text may reach logview."""
    own = getattr(handler, "stream", None)
    streams: Any = (own,) if type(own) is TextIOWrapper else (sys.stdout, sys.stderr, sys.__stdout__, sys.__stderr__)
    entered: list[Eavesdropper] = []
    for stream in streams:
        if type(stream) is TextIOWrapper and _is_pipe(stream):
            eavesdropper = vars(stream).get("write") or vars(stream).setdefault("write", Eavesdropper(stream))
            # The program may have put a `write` of its own there.
            if type(eavesdropper) is Eavesdropper:
                eavesdropper.enter()
                entered.append(eavesdropper)
    return entered


def _is_pipe(stream: TextIOWrapper) -> bool:
    try:
        return not stream.seekable()
    except ValueError:
        return False  # Closed or detached.


def _is_echo(journey: Journey, text: str, writer: FrameType) -> bool:
    """StreamHandler prints nothing but the record. Other code may, so its text has to look like the record."""
    if writer.f_code is getattr(logging.StreamHandler.emit, "__code__", None):
        return True
    if not text.strip():
        return journey.is_echoing
    if not _is_emitting(writer):
        return False
    word = FIRST_WORD.search(journey.message())
    return (word.group() if word else journey.message()) in text


def _is_emitting(frame: FrameType | None) -> bool:
    while frame is not None and frame.f_code.co_name not in NOT_OUTPUT:
        if frame.f_code.co_name == "handle" and frame.f_globals is vars(logging):
            return True
        frame = frame.f_back
    return False
