"""logview's agent: it copies a program's records to logview, and brings out the ones that logview asks for.

It imports only what `logging` itself does, and C modules, so that no file of the program is mistaken for a library.
"""
from __future__ import annotations

import sys

TYPE_CHECKING = False  # Importing typing would cost more than all of the agent.
if TYPE_CHECKING:
    from importlib.machinery import ModuleSpec
    from types import ModuleType
    from typing import Any, Callable, Sequence


def attach(folder: str, mark: str) -> None:
    """Does nothing more until the program imports `logging`."""

    def connect() -> None:
        try:
            from .agent import connect_to_logging
            connect_to_logging(folder, mark)
        except Exception:
            pass  # The program must run, attached or not.

    sys.meta_path.insert(0, _LoggingImportWatcher(connect))
    if "logging" in sys.modules:
        connect()


class _LoggingImportWatcher:
    """Calls back each time that the `logging` module has been run, which a reload does again."""

    def __init__(self, on_import: Callable[[], None]) -> None:
        self._on_import = on_import
        self._searching = False

    def find_spec(self, name: str, path: Sequence[str] | None, target: ModuleType | None = None) -> ModuleSpec | None:
        # Another hook may ask all the finders in turn, as this one does.
        if name != "logging" or self._searching:
            return None
        self._searching = True
        try:
            finders = [finder for finder in sys.meta_path if hasattr(finder, "find_spec")]
            spec = next(filter(None, (finder.find_spec(name, path, target) for finder in finders)), None)
        finally:
            self._searching = False
        if spec is not None and hasattr(spec.loader, "exec_module"):
            self._follow(spec.loader)
        return spec

    def _follow(self, loader: Any) -> None:
        run_module = loader.exec_module

        def exec_module(module: ModuleType) -> None:
            loader.exec_module = run_module
            run_module(module)
            self._on_import()

        loader.exec_module = exec_module
