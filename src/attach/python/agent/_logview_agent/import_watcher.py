"""Notices when the program imports a logging library."""
from __future__ import annotations

import sys

TYPE_CHECKING = False
if TYPE_CHECKING:
    from importlib.machinery import ModuleSpec
    from types import ModuleType
    from typing import Any, Callable, Sequence


class ImportWatcher:
    """Calls back each time that one of these modules has been run, which a reload does again."""

    def __init__(self, names: Sequence[str], on_import: Callable[[str], None]) -> None:
        self._names = names
        self._on_import = on_import
        self._searching = False

    def find_spec(self, name: str, path: Sequence[str] | None, target: ModuleType | None = None) -> ModuleSpec | None:
        # Another hook may ask all the finders in turn, as this one does.
        if name not in self._names or self._searching:
            return None
        self._searching = True
        try:
            finders = [finder for finder in sys.meta_path if hasattr(finder, "find_spec")]
            spec = next(filter(None, (finder.find_spec(name, path, target) for finder in finders)), None)
        finally:
            self._searching = False
        if spec is not None and hasattr(spec.loader, "exec_module"):
            self._follow(name, spec.loader)
        return spec

    def _follow(self, name: str, loader: Any) -> None:
        run_module = loader.exec_module

        def exec_module(module: ModuleType) -> None:
            loader.exec_module = run_module
            run_module(module)
            self._on_import(name)

        loader.exec_module = exec_module
