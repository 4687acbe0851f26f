"""The wrappers around loguru. They add no sink: that would shift the sinks' ids, and make dropped calls raise errors."""
from __future__ import annotations

import logging
import re
import sys

from .echoes import start_listening, stop_listening
from .events import Event, key_of
from .journey import Journey, current_journey
from .module_loggers import ModuleLoggers, setup_to_json
from .outcomes import library_steps_to_json
from .patches import disguised, expect, is_disguised, parameters_of
from .program_setup import name_of_stream
from .values import is_prying, pry

TYPE_CHECKING = False
if TYPE_CHECKING:
    from types import FrameType
    from typing import Any

    from .agent import Agent

OPTIONS = ("exception", "depth", "record", "lazy", "colors", "raw", "capture", "patcher", "extra")
DEPTH, LAZY, COLOURS, PATCHERS = map(OPTIONS.index, ("depth", "lazy", "colors", "patcher"))
LEVEL_PARAMETERS = [("level",), ("level_id", "static_level_no")]
OTHER_PARAMETERS = ("from_decorator", "options", "message", "args", "kwargs")
ALL_SINKS = "loguru's sinks"
OFF = 0xFFFF
HOLES = re.compile(r"\{\{|\}\}|%|\{(?:[^{}]|\{[^{}]*\})*\}")
LITERALS = {"{{": "{", "}}": "}", "%": "%%"}


def tap_loguru(agent: Agent, loguru: Any) -> None:
    logger = loguru.logger
    logger_class, core = type(logger), logger._core
    if agent.patches.has_wrapped(logger_class):
        return
    parameters = parameters_of(logger_class._log)
    expect("Logger._log", parameters[1:-5] in LEVEL_PARAMETERS and parameters[-5:] == OTHER_PARAMETERS)
    options = tuple(name.replace("patchers", "patcher") for name in parameters_of(logger_class.__init__)[2:])
    expect("Logger", options == OPTIONS and len(logger._options) == len(OPTIONS))
    expect("Core", {"handlers", "min_level", "levels", "enabled", "activation_list", "patcher"} <= set(vars(core)))
    handler_class = loguru._handler.Handler
    expect("Handler", {"_sink", "_levelno", "_filter", "_enqueue"} <= set(handler_class.__init__.__code__.co_names))
    expect("Handler.emit", parameters_of(handler_class.emit)[1] == "record")
    simple = loguru._simple_sinks
    sinks = [simple.StreamSink, simple.CallableSink, simple.StandardSink, simple.AsyncSink, loguru._file_sink.FileSink]
    expect("sinks' write", all(len(parameters_of(vars(sink)["write"])) == 2 for sink in sinks))

    modules = ModuleLoggers("loguru", (logger_class,), _describe_module)
    agent.module_loggers.append(modules)
    for sink in sinks:
        _tap_sink(agent, sink)
    _tap_logger(agent, logger_class, modules)


class _LoguruJourney(Journey):
    """Its record is loguru's dictionary."""

    format: str | None = None

    def place(self) -> tuple[str, int]:
        return str(self.record["name"] or "root"), self.record["level"].no

    def key(self) -> bytes:
        record = self.record
        return key_of(record["time"].timestamp(), record["process"].id or 0, record["thread"].id or 0, record["line"] or 0)

    def message(self) -> str:
        return str(self.record["message"])

    def event(self) -> Event:
        record = self.record
        level, process, thread = record["level"], record["process"], record["thread"]
        origin = (record["file"].path, record["line"], record["function"], process.id, process.name, thread.id, thread.name)
        event = Event(record["time"].timestamp(), level.name, level.no, self.place()[0], origin, self.message())
        event.values = dict(record["extra"])
        if record["exception"] and record["exception"][0] is not None:
            event.exception = tuple(record["exception"])
        if self.format is not None:
            event.format = HOLES.sub(lambda hole: LITERALS.get(hole[0], "%s"), self.format)
        return event


class _Relay:
    """The only handler in a view of loguru's core. It gets the finished record, and hands it to the real handlers."""

    record: Any = None

    def __init__(self, agent: Agent, handlers: list[Any], format: str | None) -> None:
        self._agent, self._handlers, self._format = agent, handlers, format

    @disguised
    def emit(self, record: Any, *details: Any) -> None:
        self.record = record
        journey, token = current_journey.get(), None
        if journey is not None and journey.is_repeated_by(record["level"].no, str(record["message"])):
            journey.amendments += (lambda event: event.values.update(record["extra"]),)
            journey.twin = record
            if any(handler._enqueue for handler in self._handlers):
                journey.send_ahead(_LoguruJourney(self._agent.channel, record, is_first_hand=False).key())
        else:
            journey = self.start_journey()
            token = current_journey.set(journey)
        try:
            for handler in self._handlers:
                handler.emit(record, *details)
        finally:
            if token is not None:
                current_journey.reset(token)
                self._finish(journey)

    def start_journey(self) -> Journey:
        journey = _LoguruJourney(self._agent.channel, self.record, is_first_hand=True)
        journey.format = self._format
        return journey

    def _finish(self, journey: Journey) -> None:
        name, levelno = journey.place()
        verdicts = [journey.verdicts.get(id(handler._sink)) or _unseen_verdict(handler, levelno) for handler in self._handlers]
        if journey.verdicts or "taken" in verdicts or self._agent.wants(name, levelno):
            journey.finish(lambda: library_steps_to_json(tuple([
                (verdict, name, *_describe_handler(handler), ()) for verdict, handler in zip(verdicts, self._handlers)
            ])))


class _Catcher(_Relay):
    def emit(self, record: Any, *details: Any) -> None:
        self.record = record


def _tap_logger(agent: Agent, logger_class: Any, modules: ModuleLoggers) -> None:
    channel, overrides, watcher, seen = agent.channel, agent.overrides, agent.watcher, modules.seen
    program_logs, get_frame = logger_class._log, sys._getframe

    def _log(self: Any, *call: Any) -> None:
        if watcher.is_asleep:
            watcher.wake()
        core, options = self._core, call[-4]
        try:
            level = call[0] if call[0] is not None else call[1]
            levelno = level if type(level) is int else core.levels[level].no
            frame = get_frame(options[DEPTH] + 2)
            name = frame.f_globals["__name__"]
            if name not in seen and current_journey.get() is None:
                modules.add(name, self)
        except Exception:
            # loguru refuses this level in its own words, or does without a caller.
            return program_logs(self, *_with_options(call, {DEPTH: options[DEPTH] + 1}))
        is_dropped = levelno < core.min_level
        if is_dropped and not (overrides.are_set and levelno >= overrides.threshold(name)) or is_prying.get():
            return None
        depth = _depth_without_agent(get_frame(2), options[DEPTH]) if frame.f_code.co_filename == logging.__file__ else options[DEPTH]
        if channel.is_closed:
            return program_logs(self, *_with_options(call, {DEPTH: depth + 1}))
        format = call[-3] if (call[-2] or call[-1]) and type(call[-3]) is str else None
        if not is_dropped:
            relay = _Relay(agent, list(core.handlers.values()), format)
            program_logs(_view(self, handlers={0: relay}), *_with_options(call, {DEPTH: depth + 1}))
            if relay.record is not None:
                return None
        outer = current_journey.get()
        if agent.wants(name, levelno) and not (outer is not None and outer.is_repeated_by(levelno, pry(str, call[-3]) or "")):
            step = ("not-enabled", ALL_SINKS, "", "", _least_level(core), ()) if is_dropped else ("logger-disabled", name, "", "", 0, ())
            bring_out(self, name, _with_options(call, {DEPTH: depth + 2, PATCHERS: ()}), format, step)

    def bring_out(logger: Any, name: str, call: tuple[Any, ...], format: str | None, step: Any) -> None:
        catcher = _Catcher(agent, [], format)
        view = _view(logger, handlers={0: catcher}, min_level=0, enabled={name: True}, patcher=None)
        token = is_prying.set(True)
        try:
            program_logs(view, *call)
        except Exception:
            # The message does not fit its arguments, which the program would never have found out.
            try:
                program_logs(view, *_with_options((*call[:-2], (), {}), {LAZY: False, COLOURS: False}))
            except Exception:
                channel.count_as_lost()
        finally:
            is_prying.reset(token)
        if catcher.record is not None:
            catcher.start_journey().finish(lambda: library_steps_to_json((step,)))

    agent.patches.put(logger_class, "_log", _log)


def _tap_sink(agent: Agent, sink_class: Any) -> None:
    channel, program_writes = agent.channel, sink_class.write

    def write(self: Any, message: Any) -> None:
        record = getattr(message, "record", None)
        if channel.is_closed or record is None:
            return program_writes(self, message)
        journey, token = current_journey.get(), None
        if journey is None or not (journey.record is record or journey.twin is record):
            # With `enqueue`, a thread of loguru's writes a copy.
            journey = _LoguruJourney(channel, record, is_first_hand=False)
            token = current_journey.set(journey)
        outer = (journey.handler, journey.rendered)
        journey.handler, journey.rendered, journey.is_echoing, journey.unfinished_line = self, message, False, b""
        streams = start_listening(getattr(self, "_stream", None) or getattr(self, "_file", None)) if channel.carries_output else []
        journey.verdicts[id(self)] = "failed"
        try:
            program_writes(self, message)
            journey.verdicts[id(self)] = "written"
        finally:
            stop_listening(streams)
            journey.handler, journey.rendered = outer
            if token is not None:
                current_journey.reset(token)
                journey.send_ahead()

    agent.patches.put(sink_class, "write", write)


def _view(logger: Any, **core_changes: Any) -> Any:
    """The same logger with another core, for one call."""
    view, core = object.__new__(type(logger)), object.__new__(type(logger._core))
    vars(core).update(vars(logger._core), **core_changes)
    vars(view).update(vars(logger), _core=core)
    return view


def _with_options(call: tuple[Any, ...], changes: dict[int, object]) -> tuple[Any, ...]:
    options = list(call[-4])
    for index, value in changes.items():
        options[index] = value
    return (*call[:-4], options, *call[-3:])


def _depth_without_agent(frame: FrameType | None, depth: int) -> int:
    """A handler that passes records from `logging` to loguru may state a fixed depth, which knows nothing of the agent's frames."""
    steps = 0
    while frame is not None and steps < depth:
        frame, steps = frame.f_back, steps + 1
        if frame is not None and is_disguised(frame):
            depth += 1
    return steps if frame is not None else steps - 1


def _unseen_verdict(handler: Any, levelno: int) -> str:
    if levelno < handler._levelno:
        return "below-level"
    if not handler._enqueue:
        return "failed" if handler._filter is None else "filtered"
    # What a filter has said is known only when the copy comes out of the queue.
    return "taken" if handler._filter is None else "offered"


def _describe_handler(handler: Any) -> tuple[str, str, int]:
    sink = vars(handler._sink) if handler._sink is not None else {}
    target = name_of_stream(sink["_stream"]) if "_stream" in sink else str(handler._name).strip("'").rpartition("/")[2]
    return f"loguru#{handler._id}", target, handler._levelno


def _least_level(core: Any) -> int:
    return max(int(min(core.min_level, OFF)), 1)


def _describe_module(name: str, logger: Any) -> tuple[str, str]:
    core = logger._core
    is_enabled = next((status for prefix, status in core.activation_list if f"{name}.".startswith(prefix)), True)
    return name, setup_to_json("loguru", _least_level(core), [_describe_handler(each) for each in core.handlers.values()], not is_enabled)
