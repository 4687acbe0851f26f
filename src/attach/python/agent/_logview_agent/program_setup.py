"""How the program's loggers, handlers and filters are arranged just now."""
from __future__ import annotations

import itertools
import logging
import weakref

from .values import quote, to_bytes

TYPE_CHECKING = False
if TYPE_CHECKING:
    from .module_loggers import ModuleLoggers

STREAM_NAMES = {"<stdout>": "stdout", "<stderr>": "stderr"}

# By id(), because a handler need not be hashable: the handler, the name that it had, and the unique name for it.
_handler_names: dict[int, tuple[weakref.ref[logging.Handler], object, str]] = {}


def describe_setup(other_libraries: list[ModuleLoggers]) -> bytes:
    known = list(logging.Logger.manager.loggerDict.items())
    loggers = {"root": logging.root, **{name: logger for name, logger in known if isinstance(logger, logging.Logger) and name != "root"}}
    setups = {name: _describe_logger(logger) for name, logger in loggers.items()}
    for library in other_libraries:
        # A name can be in both. What `logging` was told about it comes first.
        setups.update({name: setup for name, setup in library.describe() if name not in loggers or not _is_configured(loggers[name])})
    described = ",".join([f"[{quote(name)},{setup}]" for name, setup in setups.items()])
    return to_bytes(f'{{"disabledUpTo":{logging.Logger.manager.disable:d},"loggers":[{described}]}}')


def _is_configured(logger: logging.Logger) -> bool:
    return bool(logger.level or logger.handlers)


def name_of_handler(handler: logging.Handler) -> str:
    """Its name in the configuration, else its class's, with a number when another handler has that already."""
    given, key = getattr(handler, "_name", None), id(handler)
    entry = _handler_names.get(key)
    if entry is None or entry[1] != given:
        base = str(given or type(handler).__name__)
        taken = {name for _, _, name in list(_handler_names.values())}
        candidates = itertools.chain([base], (f"{base}#{number}" for number in itertools.count(2)))
        reference = weakref.ref(handler, lambda _, names=_handler_names: names.pop(key, None))
        entry = _handler_names[key] = (reference, given, next(name for name in candidates if name not in taken))
    return entry[2]


def target_of_handler(handler: logging.Handler) -> str:
    attributes = vars(handler)
    if "baseFilename" in attributes:
        return str(attributes["baseFilename"]).rpartition("/")[2]
    if isinstance(handler, logging.StreamHandler):
        return name_of_stream(handler.stream)
    address = attributes.get("address") or attributes.get("host") or attributes.get("mailhost")
    if isinstance(address, (tuple, str)):
        return ":".join(map(str, address)) if isinstance(address, tuple) else address
    return "a queue" if "queue" in attributes else ""


def name_of_stream(stream: object) -> str:
    name = getattr(stream, "name", None)
    return STREAM_NAMES.get(name, name) if isinstance(name, str) else type(stream).__name__


def _describe_logger(logger: logging.Logger) -> str:
    handlers = ",".join([_describe_handler(handler) for handler in logger.handlers if isinstance(handler, logging.Handler)])
    return (
        f'{{"level":{_number(logger.level)},"handlers":[{handlers}],"filters":[{_describe_filters(logger)}]'
        f',"propagate":{"true" if logger.propagate else "false"},"disabled":{"true" if logger.disabled else "false"}}}'
    )


def _describe_handler(handler: logging.Handler) -> str:
    return (
        f'{{"name":{quote(name_of_handler(handler))},"className":{quote(type(handler).__name__)}'
        f',"target":{quote(target_of_handler(handler))},"level":{_number(handler.level)},"filters":[{_describe_filters(handler)}]}}'
    )


def _describe_filters(owner: logging.Filterer) -> str:
    return ",".join([
        f'{{"name":{quote(name_of_filter(each))},"subtree":{quote(each.name) if type(each) is logging.Filter else "null"}}}'
        for each in getattr(owner, "filters", ())
    ])


def name_of_filter(record_filter: object) -> str:
    if type(record_filter) is logging.Filter:
        return f"Filter({record_filter.name!r})"
    return str(getattr(record_filter, "__name__", type(record_filter).__name__))


def _number(level: object) -> int:
    return int(level) if isinstance(level, (int, float)) else 0
