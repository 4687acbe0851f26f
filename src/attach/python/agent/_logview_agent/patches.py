"""The wrappers that the agent has put into the program's libraries, so that it can take them out again."""
from __future__ import annotations

import sys

TYPE_CHECKING = False
if TYPE_CHECKING:
    from types import FrameType
    from typing import Any

# Past the end of logging's file, a traceback quotes no wrong line.
PAST_THE_END = 100_000


class Patches:
    def __init__(self) -> None:
        self._made: list[tuple[type, str, Any, Any]] = []

    def has_wrapped(self, owner: type) -> bool:
        return any(wrapped is owner for wrapped, _, _, _ in self._made)

    def original(self, owner: type, name: str) -> Any:
        return next((original for wrapped, key, original, _ in self._made if wrapped is owner and key == name), vars(owner)[name])

    def put(self, owner: type, name: str, wrapper: Any) -> None:
        original = vars(owner)[name]
        wrapper.__doc__, wrapper.__name__, wrapper.__qualname__ = original.__doc__, original.__name__, original.__qualname__
        self._made.append((owner, name, original, wrapper))
        setattr(owner, name, disguised(wrapper))

    def undo(self) -> None:
        """A wrapper that another library has since wrapped in turn must stay. It passes everything on."""
        while self._made:
            owner, name, original, wrapper = self._made.pop()
            if vars(owner).get(name) is wrapper:
                setattr(owner, name, original)


def disguised(function: Any) -> Any:
    """Code that looks for a record's caller skips frames in logging's file, so the agent's claim to be there."""
    code = function.__code__
    if code.co_firstlineno < PAST_THE_END:
        filename = sys.modules["logging"].Logger._log.__code__.co_filename
        function.__code__ = code.replace(co_filename=filename, co_firstlineno=PAST_THE_END + code.co_firstlineno)
    return function


def is_disguised(frame: FrameType) -> bool:
    return frame.f_code.co_firstlineno > PAST_THE_END


def expect(what: str, is_as_expected: object) -> None:
    """For a library's private parts, which any release may change."""
    if not is_as_expected:
        raise LookupError(f"its {what} is not as expected")


def parameters_of(function: Any) -> tuple[str, ...]:
    code = function.__code__
    return code.co_varnames[:code.co_argcount]
