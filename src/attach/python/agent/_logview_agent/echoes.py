"""Sees what a handler prints, so that logview can show the record in place of that text. The text is still printed."""
from __future__ import annotations

import logging
import re
import sys
from codecs import StreamWriter
from io import BufferedWriter, FileIO, TextIOWrapper

from .journey import Journey, current_journey

TYPE_CHECKING = False
if TYPE_CHECKING:
    from types import FrameType
    from typing import Any

PLAIN_STREAMS = (TextIOWrapper, BufferedWriter, FileIO)
# What these print is the program's own debugging, not a handler's output.
NOT_OUTPUT = frozenset(["filter", "format", "getMessage", "handleError"])
COMPARED_WORDS, COMPARED_CHARACTERS = 6, 200

# An item for each handler at work on a stream, by its id(). Unlike a lock, a list is safe in a signal handler.
_listeners: dict[int, list[None]] = {}


def start_listening(own: Any) -> list[Any]:
    """Stands in for the `write` of each stream by which a handler may reach logview: its own, or else the standard ones."""
    if type(own) is not TextIOWrapper and isinstance(own, StreamWriter):
        own = own.stream
    candidates: Any = (own,) if type(own) in PLAIN_STREAMS else (sys.stdout, sys.stderr, sys.__stdout__, sys.__stderr__)
    streams: list[Any] = []
    for stream in candidates:
        if is_plain_pipe(stream):
            _listeners.setdefault(id(stream), []).append(None)
            # If the program has put a `write` of its own there, it stays.
            vars(stream).setdefault("write", _announce_and_write.__get__(stream))
            streams.append(stream)
    return streams


def stop_listening(streams: list[Any]) -> None:
    for stream in streams:
        listeners, attributes = _listeners[id(stream)], vars(stream)
        listeners.pop()
        stand_in = attributes.get("write")
        if not listeners and getattr(stand_in, "__func__", None) is _announce_and_write:
            attributes.pop("write", None)
            if listeners:  # Another thread has just begun.
                attributes["write"] = stand_in


def is_plain_pipe(stream: Any) -> bool:
    try:
        return type(stream) in PLAIN_STREAMS and not stream.seekable()
    except ValueError:
        return False  # Closed or detached.


def as_written(stream: Any, data: Any) -> bytes:
    return data.encode(stream.encoding, stream.errors) if type(stream) is TextIOWrapper else bytes(data)


def _announce_and_write(stream: Any, data: Any) -> int:
    journey = current_journey.get()
    if journey is not None and journey.handler is not None:
        try:
            text = as_written(stream, data)
            writer = sys._getframe(1)
            if writer.f_code is getattr(logging.StreamHandler.emit, "__code__", None):
                journey.announce_echo(text)
            elif isinstance(data, str) and (data == journey.rendered or (data == "\n" and journey.is_echoing)):
                journey.announce_echo(text)
                journey.is_echoing = data != "\n"
            elif journey.rendered is not None or _is_emitting(writer):
                _announce_if_echo(journey, text)
        except Exception:
            pass  # The stream is about to raise the same, as it would have without logview.
    return type(stream).write(stream, data)


def _announce_if_echo(journey: Journey, text: bytes) -> None:
    """StreamHandler prints nothing but the record. Other handlers may, so their lines have to look like it."""
    line = journey.unfinished_line + text
    journey.is_echoing = journey.is_echoing or _resembles(line.decode("utf-8", "replace"), journey.message())
    journey.unfinished_line = b"" if journey.is_echoing else line.rpartition(b"\n")[2]
    if journey.is_echoing:
        journey.announce_echo(line)
        journey.is_echoing = not line.endswith(b"\n")


def _resembles(text: str, message: str) -> bool:
    """A handler may wrap, escape or colour a message, so half of its first words are enough."""
    words = re.findall(r"\w{1,8}", message[:COMPARED_CHARACTERS])[:COMPARED_WORDS]
    return 2 * sum(word in text for word in words) >= len(words) if words else message in text


def _is_emitting(frame: FrameType | None) -> bool:
    while frame is not None and frame.f_code.co_name not in NOT_OUTPUT:
        if frame.f_code.co_name == "handle" and frame.f_globals is vars(logging):
            return True
        frame = frame.f_back
    return False
