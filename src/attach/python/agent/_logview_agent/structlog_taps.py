"""The wrappers around structlog. Configuring it anew would put DEBUG into the program's output, and miss cached loggers."""
from __future__ import annotations

import logging
import sys
from _contextvars import ContextVar

from .echoes import as_written, is_plain_pipe, start_listening, stop_listening
from .journey import current_journey
from .module_loggers import ModuleLoggers, setup_to_json
from .outcomes import library_steps_to_json, step_not_enabled, steps_to_json
from .patches import disguised, expect, parameters_of
from .program_setup import name_of_stream
from .structlog_events import LEVELS, StructlogJourney, fill_event
from .values import is_prying

TYPE_CHECKING = False
if TYPE_CHECKING:
    from types import FrameType
    from typing import Any

    from .agent import Agent

# structlog looks for a record's caller past the frames of modules whose names begin like this.
__name__ = "structlog._logview"

FILTERING_LEVELS = (0, 10, 20, 30, 40, 50)
OWN_LOGGERS = ("PrintLogger", "WriteLogger", "BytesLogger")
OWN_LEVEL = "structlog's wrapper_class"


def tap_structlog(agent: Agent, structlog: Any) -> None:
    base = structlog._base.BoundLoggerBase
    if agent.patches.has_wrapped(base):
        return
    expect("_proxy_to_logger", parameters_of(base._proxy_to_logger) == ("self", "method_name", "event"))
    expect("_proxy_to_logger", _uses_only(base._proxy_to_logger, "_process_event", "_logger"))
    expect("_process_event", _uses_only(base._process_event, "_context", "_processors", "_logger"))
    classes = {structlog.make_filtering_bound_logger(level): level for level in FILTERING_LEVELS}
    expect("filtering logger", all(vars(each)["debug"].__name__ == "_nop" for each, level in classes.items() if level > 10))
    taps = _Taps(agent, structlog, classes)
    taps.tap_calls(base)
    for filtering_class, least in classes.items():
        taps.tap_filter(filtering_class, least)
    taps.tap_formatter(structlog.stdlib.ProcessorFormatter)


def _uses_only(function: Any, *private_names: str) -> bool:
    return {name for name in function.__code__.co_names if name.startswith("_")} == set(private_names)


class _View:
    """Stands for a bound logger during one call, with one processor that runs the real ones and looks on."""

    def __init__(self, bound: Any, process_event: Any, journey: StructlogJourney, is_echoed: bool) -> None:
        self._context, self._logger, self._processors = bound._context, bound._logger, (self._run_processors,)
        self._real_processors, self._program_processes = bound._processors, process_event
        self._journey, self._is_echoed = journey, is_echoed
        self.streams: list[Any] = []

    @disguised
    def _run_processors(self, logger: Any, method_name: str, entries: Any) -> Any:
        journey, latest = self._journey, None
        for processor in self._real_processors:
            if isinstance(entries, dict):
                latest = dict(entries)
            entries = processor(logger, method_name, entries)
        if isinstance(entries, dict) and "event" in entries:
            latest = dict(entries)
        journey.entries, journey.rendered = journey.entries if latest is None else latest, entries
        if journey.host is None:
            journey.handler = logger
            if self._is_echoed:
                self._await_echo(logger, entries)
        return entries

    @disguised
    def _process_event(self, *call: Any) -> Any:
        return self._program_processes(self, *call)

    def _await_echo(self, logger: Any, rendered: Any) -> None:
        stream = _stream_of(logger)
        if not is_plain_pipe(stream):
            self.streams = start_listening(stream)
            return
        # structlog's own loggers may hold the stream's `write`, and what they will print is known.
        try:
            self._journey.announce_echo(as_written(stream, rendered + ("\n" if isinstance(rendered, str) else b"\n")))
        except (TypeError, ValueError, AttributeError):
            pass  # It is no text for this stream.


class _Taps:
    def __init__(self, agent: Agent, structlog: Any, classes: dict[type, int]) -> None:
        self._agent, self._structlog, self._classes = agent, structlog, classes
        kinds = (structlog._base.BoundLoggerBase, structlog._config.BoundLoggerLazyProxy)
        self._modules = ModuleLoggers("structlog", kinds, self._describe_module)
        agent.module_loggers.append(self._modules)
        # An async method does its work on another thread. Later versions keep the caller's frame for it themselves.
        self._kept_caller = getattr(structlog.contextvars, "_ASYNC_CALLING_STACK", None)
        self._async_caller: ContextVar[Any] = self._kept_caller or ContextVar("logview_async_caller")

    def tap_calls(self, base: Any) -> None:
        agent, channel, watcher = self._agent, self._agent.channel, self._agent.watcher
        overrides, program_enables = agent.overrides, agent.patches.original(logging.Logger, "isEnabledFor")
        program_proxies, program_processes = base._proxy_to_logger, base._process_event

        def _proxy_to_logger(self: Any, method_name: str, event: Any = None, **given: Any) -> Any:
            if watcher.is_asleep:
                watcher.wake()
            logger, levelno = self._logger, LEVELS.get(method_name) or _custom_level(method_name)
            host = logger if isinstance(logger, logging.Logger) else None
            if host is not None and not program_enables(host, levelno):
                if not overrides.are_set or levelno < overrides.threshold(host.name):
                    return program_proxies(self, method_name, event, **given)
            if channel.is_closed:
                return program_proxies(self, method_name, event, **given)
            if is_prying.get():
                return None
            if type(self)._process_event is not program_processes:
                return program_proxies(self, method_name, event, **given)
            journey = start_journey(self, levelno, sys._getframe(1), event, given)
            journey.host = host
            outer = current_journey.get()
            if outer is not None and type(event) is str and outer.is_repeated_by(levelno, event):
                journey.stand_in_for(outer)
            view, token = _View(self, program_processes, journey, channel.carries_output), current_journey.set(journey)
            try:
                return program_proxies(view, method_name, event, **given)
            finally:
                stop_listening(view.streams)
                if not journey.is_finished:
                    finish(journey, logger, given.get("positional_args", ()))
                current_journey.reset(token)

        def finish(journey: StructlogJourney, logger: Any, args: tuple[Any, ...]) -> None:
            (name, levelno), host = journey.place(), journey.host
            if host is None and journey.rendered is not None:
                journey.finish(lambda: library_steps_to_json((("written", name, "structlog", _target_of(logger), 0, ()),)))
            elif agent.wants(name, levelno):
                if journey.rendered is None:
                    journey.skip_processors(args)
                if host is not None and not program_enables(host, levelno):
                    journey.finish(lambda: steps_to_json([step_not_enabled(host, levelno)]))
                else:
                    journey.finish(lambda: library_steps_to_json((("processor-dropped", name, "", "", 0, ()),)))

        start_journey = self._start_journey
        agent.patches.put(base, "_proxy_to_logger", _proxy_to_logger)

    def tap_filter(self, filtering_class: type, least: int) -> None:
        put = self._agent.patches.put
        for name, method in list(vars(filtering_class).items()):
            kind = getattr(method, "__name__", None)
            if kind == "_nop":
                put(filtering_class, name, self._dropping_method(LEVELS[name], least))
            elif kind == "_anop":
                put(filtering_class, name, _made_async(self._dropping_method(LEVELS[name[1:]], least)))
            elif name in ("log", "alog") and least > 0:
                put(filtering_class, name, self._method_with_level(method, least, is_async=name == "alog"))
            elif name == "is_enabled_for":
                put(filtering_class, name, self._level_question(least))
            if self._kept_caller is None and kind != "_anop" and name[0] == "a" and (name[1:] in LEVELS or name == "alog"):
                put(filtering_class, name, self._keeping_caller(vars(filtering_class)[name]))

    def tap_formatter(self, formatter_class: Any) -> None:
        """With ProcessorFormatter, more processors run inside the handler, also on records of `logging` itself."""
        channel, program_formats = self._agent.channel, formatter_class.format

        def format(self: Any, record: logging.LogRecord) -> str:
            journey, processors = current_journey.get(), vars(self).get("processors")
            if journey is None or journey.record is not record or not processors or channel.is_closed:
                return program_formats(self, record)

            def look(_logger: Any, _method_name: str, entries: Any) -> Any:
                if isinstance(entries, dict) and isinstance(journey, StructlogJourney):
                    journey.entries = dict(entries)
                elif isinstance(entries, dict):
                    journey.amendments += (lambda event, seen=dict(entries): fill_event(event, seen, {}, sys.exc_info()),)
                return entries

            view = object.__new__(type(self))
            vars(view).update(vars(self), processors=(*processors[:-1], look, processors[-1]))
            return program_formats(view, record)

        self._agent.patches.put(formatter_class, "format", format)

    def _dropping_method(self, levelno: int, least: int) -> Any:
        agent, overrides, watcher = self._agent, self._agent.overrides, self._agent.watcher
        name_of, start_journey = self._name_of, self._start_journey

        def drop(self: Any, event: Any, *args: Any, **given: Any) -> None:
            if watcher.is_asleep:
                watcher.wake()
            name = name_of(self, sys._getframe(1))
            if overrides.are_set and levelno >= overrides.threshold(name) and not agent.channel.is_closed and not is_prying.get():
                outer = current_journey.get()
                if outer is None or type(event) is not str or not outer.is_repeated_by(levelno, event):
                    journey = start_journey(self, levelno, sys._getframe(1), event, given)
                    journey.skip_processors(args)
                    journey.finish(lambda: library_steps_to_json((("not-enabled", OWN_LEVEL, "", "", least, ()),)))

        return drop

    def _method_with_level(self, program_logs: Any, least: int, is_async: bool) -> Any:
        dropping = {levelno: self._dropping_method(levelno, least) for levelno in range(least)}

        def log(self: Any, level: int, event: Any, *args: Any, **given: Any) -> Any:
            if level in dropping:
                dropping[level](self, event, *args, **given)
                if not is_async:
                    return None
            return program_logs(self, level, event, *args, **given)

        return log

    def _level_question(self, least: int) -> Any:
        agent, name_of = self._agent, self._name_of
        return lambda self, level: level >= least or agent.wants(name_of(self, sys._getframe(1)), level)

    def _keeping_caller(self, method: Any) -> Any:
        async def keep_caller(*args: Any, **given: Any) -> Any:
            token = self._async_caller.set(sys._getframe(1))
            try:
                return await method(*args, **given)
            finally:
                self._async_caller.reset(token)

        return keep_caller

    def _caller_of(self, frame: FrameType) -> FrameType:
        frame = self._async_caller.get(frame)
        while frame.f_back is not None and str(frame.f_globals.get("__name__")).startswith("structlog."):
            frame = frame.f_back
        return frame

    def _name_of(self, bound: Any, frame: FrameType) -> str:
        """Without `logging` behind it, a logger has lost the name that it was asked for by."""
        if isinstance(bound._logger, logging.Logger):
            name = bound._logger.name
        else:
            name = bound._context.get("logger") or bound._context.get("logger_name")
            if type(name) is not str:
                name = frame.f_globals.get("__name__")
                if type(name) is not str or name.startswith("structlog."):
                    name = str(self._caller_of(frame).f_globals.get("__name__"))
        if name not in self._modules.seen:
            self._modules.add(name, _Sample(type(bound), bound._logger))
        return name

    def _start_journey(self, bound: Any, levelno: int, frame: FrameType, event: Any, given: dict[str, Any]) -> StructlogJourney:
        entries = {**bound._context.copy(), **given}
        if event is not None:
            entries["event"] = event
        caller = self._caller_of(frame)
        journey = StructlogJourney(self._agent.channel, self._name_of(bound, caller), levelno, caller, entries)
        if given.get("positional_args"):
            journey.format = event
        elif frame.f_code.co_name in ("meth", "log") and frame is not caller and frame.f_locals.get("args"):
            journey.format = frame.f_locals.get("event")  # A filtering logger has filled it in already.
        return journey

    def _describe_module(self, name: str, logger: Any) -> tuple[str, str]:
        if isinstance(logger, _Sample):
            kind, wrapped = logger.kind, logger.wrapped
        elif isinstance(logger, self._structlog._base.BoundLoggerBase):
            kind, wrapped = type(logger), logger._logger
        else:  # It has not been used yet, and using it might fix its configuration too early.
            configuration = self._structlog._config._CONFIG
            kind, wrapped = logger._wrapper_class or configuration.default_wrapper_class, logger._logger
            if wrapped is None and isinstance(configuration.logger_factory, self._structlog.stdlib.LoggerFactory):
                return str(next(iter(logger._logger_factory_args), name)), setup_to_json(None, 0)
        least = next((self._classes[each] for each in kind.__mro__ if each in self._classes), 0)
        if isinstance(wrapped, logging.Logger):
            return wrapped.name, setup_to_json(None, least if least > wrapped.getEffectiveLevel() else 0)
        return name, setup_to_json("structlog", max(least, logging.DEBUG), [("structlog", _target_of(wrapped), 0)])


class _Sample:
    """What the tree needs of a bound logger, without keeping its values alive."""

    def __init__(self, kind: type, wrapped: Any) -> None:
        self.kind, self.wrapped = kind, wrapped


def _made_async(method: Any) -> Any:
    async def drop(self: Any, event: Any, *args: Any, **given: Any) -> None:
        method(self, event, *args, **given)

    return drop


def _custom_level(method_name: str) -> int:
    level = logging.getLevelName(method_name.upper())
    return level if type(level) is int else logging.INFO


def _stream_of(logger: Any) -> Any:
    """For structlog's own loggers. PrintLogger follows sys.stdout."""
    kind = type(logger)
    if not kind.__module__.startswith("structlog.") or kind.__name__ not in OWN_LOGGERS:
        return None
    stream = getattr(logger, "_file", None)
    follows = kind.__name__ == "PrintLogger" and stream is vars(sys.modules[kind.__module__]).get("stdout")
    return sys.stdout if follows else stream


def _target_of(logger: Any) -> str:
    stream = _stream_of(logger)
    return name_of_stream(stream) if stream is not None else ""
