"""What became of a record: a JSON list of steps, each `[verdict, logger, handler, target, level, filters]`."""
from __future__ import annotations

import logging

from .program_setup import name_of_filter, name_of_handler, target_of_handler
from .values import to_bytes, to_json

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Optional, Sequence, Union

    # A verdict, the name of the logger at which it was reached (if any), and the handler or logger that gave it.
    Step = tuple[str, Optional[str], Union[logging.Handler, logging.Logger]]

MOST_REMEMBERED = 1024
_encoded: dict[object, bytes] = {}


def steps_through_handlers(logger: logging.Logger, levelno: int, verdicts: dict[int, str]) -> list[Step]:
    """Retraces Logger.callHandlers. `verdicts` has those of the handlers that were seen at work, by id()."""
    steps: list[Step] = []
    owner: logging.Logger | None = logger
    while owner:
        for handler in owner.handlers:
            steps.append((verdicts.get(id(handler)) or _unseen_verdict(handler, levelno), owner.name, handler))
        owner = owner.parent if owner.propagate else None
    if steps:
        return steps
    return [("last-resort" if id(logging.lastResort) in verdicts else "no-handler", logger.name, logger)]


def _unseen_verdict(handler: logging.Handler, levelno: int) -> str:
    if isinstance(handler, logging.NullHandler):
        return "discarded"
    return "below-level" if levelno < handler.level else "taken"


def step_not_enabled(logger: logging.Logger, levelno: int) -> Step:
    """Why the program would not have made this record."""
    if logger.disabled:
        return ("logger-disabled", logger.name, logger)
    if logger.manager.disable >= levelno:
        return ("logging-disabled", logger.name, logger)
    while not logger.level and logger.parent:
        logger = logger.parent
    return ("not-enabled", logger.name, logger)


def steps_to_json(steps: Sequence[Step]) -> bytes:
    # Most records of a logger fare alike.
    key = tuple([(verdict, owner, judge.level, len(judge.filters), _identify(judge)) for verdict, owner, judge in steps])
    return _encoded.get(key) or _encode(key, [_describe(*step) for step in steps])


def library_steps_to_json(steps: tuple[tuple[str, str, str, str, int, tuple[str, ...]], ...]) -> bytes:
    """For loguru and structlog, whose steps come as logview takes them."""
    return _encoded.get(steps) or _encode(steps, steps)


def _encode(key: object, steps: object) -> bytes:
    if len(_encoded) >= MOST_REMEMBERED:
        _encoded.clear()
    json = _encoded[key] = to_bytes(to_json(steps))
    return json


def _identify(judge: logging.Handler | logging.Logger) -> object:
    if isinstance(judge, logging.Logger):
        return None
    attributes = judge.__dict__
    return (name_of_handler(judge), attributes.get("baseFilename") or id(attributes.get("stream")))


def _describe(verdict: str, owner: str | None, judge: logging.Handler | logging.Logger) -> list[object]:
    handler = [name_of_handler(judge), target_of_handler(judge)] if isinstance(judge, logging.Handler) else ["", ""]
    return [verdict, owner, *handler, judge.level, [name_of_filter(each) for each in judge.filters]]
