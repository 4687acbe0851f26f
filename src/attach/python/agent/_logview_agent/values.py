"""The program's values as JSON, running as little of the program's code as possible."""
from __future__ import annotations

from _contextvars import ContextVar
from _json import encode_basestring as quote

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any, Callable

DEEPEST = 20
MOST_VALUES = 100_000
LONGEST_REPR = 10_000
# Their str() says all that their repr() does, more plainly.
PLAIN_MODULES = frozenset(["datetime", "decimal", "uuid", "pathlib", "ipaddress", "fractions"])

# True while the program's code runs for logview's sake alone. What it logs then must not reach its handlers.
is_prying: ContextVar[bool] = ContextVar("logview_is_prying", default=False)


def pry(describe: Callable[[Any], str], value: object) -> str | None:
    """Calls something that may run the program's code. None when that fails."""
    token = is_prying.set(True)
    try:
        return describe(value)
    except Exception:
        return None
    finally:
        is_prying.reset(token)


def to_json(value: object) -> str:
    if type(value) is str:
        return quote(value)
    if type(value) is int and value.bit_length() <= 64:
        return str(value)
    return _Encoder().encode(value)


def to_bytes(json: str) -> bytes:
    # A lone surrogate becomes \udc80, which is also how JSON spells it.
    return json.encode("utf-8", "backslashreplace")


def to_text(value: object) -> str:
    kind = type(value)
    is_plain = str(kind.__module__).partition(".")[0] in PLAIN_MODULES
    text = pry(str if is_plain else repr, value)
    if text is None:
        return f"<unprintable {kind.__name__}>"
    return text if len(text) <= LONGEST_REPR else text[:LONGEST_REPR] + "…"


class _Encoder:
    def __init__(self) -> None:
        self._values_left = MOST_VALUES
        self._open_containers: list[int] = []

    def encode(self, value: Any) -> str:
        # isinstance() would ask a lazy object for its __class__, and so evaluate it.
        kind = type(value)
        self._values_left -= 1
        if value is None:
            return "null"
        if kind is bool:
            return "true" if value else "false"
        if issubclass(kind, str):
            return quote(value)
        if issubclass(kind, int):
            return pry(int.__repr__, value) or quote(hex(value))
        if issubclass(kind, float):
            digits = float.__repr__(value)
            return quote(digits) if digits in ("nan", "inf", "-inf") else digits
        if issubclass(kind, (dict, list, tuple, set, frozenset)):
            return self._encode_container(value)
        return quote(to_text(value))

    def _encode_container(self, value: Any) -> str:
        if id(value) in self._open_containers or len(self._open_containers) >= DEEPEST or self._values_left <= 0:
            return '"…"'
        self._open_containers.append(id(value))
        if issubclass(type(value), dict):
            json = "{%s}" % ",".join([f"{key_to_json(key)}:{self.encode(item)}" for key, item in list(dict.items(value))])
        else:
            base: Any = next(base for base in (list, tuple, set, frozenset) if issubclass(type(value), base))
            json = "[%s]" % ",".join([self.encode(item) for item in list(base.__iter__(value))])
        self._open_containers.pop()
        return json


def key_to_json(key: Any) -> str:
    return quote(key if issubclass(type(key), str) else to_text(key))
