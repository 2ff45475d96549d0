"""The way to what `clauses` says of how its names and its sections look, which the engine knows nothing of."""

from __future__ import annotations

import importlib
from types import ModuleType

from ..linking import library
from ..linking.model import Model
from ..results.result import Result
from .drawing import Drawing


def _module(name: str) -> ModuleType:
    return importlib.import_module(f"eurorules.clauses.{name}")


def is_shipped(model: Model) -> bool:
    """Whether it rests on a shipped code. A rulebook of the user's own may mean other things by the same names."""
    return not set(model.layers).isdisjoint(library.codes())


def spelling(name: str, ref: str) -> str:
    """A shipped name, with what was dropped from its symbol put back, such as the bar of a slenderness."""
    return str(_module("notation").spelling(name, ref))


def section_drawing(result: Result) -> str | None:
    """As SVG, if the member has a section that can be drawn."""
    program, frame = result._engine.program, result._values.frame
    if not is_shipped(program.model):
        return None

    def value(name: str) -> float | str | None:
        if name not in program.homes or (shown := result._values[name]) is None:
            return None
        return shown if isinstance(shown, str) else float(frame.value(program.homes[name]))

    drawing = Drawing()
    return drawing.svg() if _module("drawings").draw_section(drawing, value) else None
