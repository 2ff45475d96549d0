"""All that the solver needs of the engine, beyond what `eurorules` exports. Its numbers are in N and mm."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from fnmatch import fnmatchcase
from pathlib import Path
from typing import Any

import numpy as np
from numpy.typing import NDArray

from .errors import InputError, RuleError, shorten, suggestion
from .files.member import MemberFile, read_member_file
from .files.output import check_output, writing
from .files.text import read_text
from .language.source import Source
from .linking.catalogues import catalogue
from .linking.library import plain
from .results.many import Results
from .results.summary_text import labelled, summary_lines, verdict_line
from .results.trace_text import Style, unstyled
from .results.values import quantity
from .rulebook import Rulebook, load_sources
from .running.columns import ArrayInBaseUnits
from .running.inputs import LARGEST, InBaseUnits
from .running.scalar import MOST_THAT_PASSES
from .units.numbers import parse_quantity, utilisation_text
from .units.unit import dimension_name, parse_unit, pretty_unit

__all__ = [
    "MOST_THAT_PASSES",
    "MemberFile",
    "Name",
    "Style",
    "check_output",
    "in_base_units",
    "labelled",
    "load_including",
    "names_of",
    "numbers_of",
    "pretty_unit",
    "quantity",
    "read_member_file",
    "read_quantity",
    "shorten",
    "suggestion",
    "summary_lines",
    "unstyled",
    "utilisation_text",
    "verdict_line",
    "writing",
]

Floats = NDArray[np.float64]


def in_base_units(values: float | Floats) -> Any:
    """A number or an array in N and mm, as an input of any dimension."""
    return np.asarray(values, float).view(ArrayInBaseUnits) if np.ndim(values) else InBaseUnits(values)


def read_quantity(key: str, raw: object, like: str) -> float:
    """A value that no rule knows, such as a span, in N and mm. `like` is a unit of the right dimension."""
    wanted = parse_unit(like)
    try:
        if isinstance(raw, bool) or not isinstance(raw, str | int | float):
            raise ValueError(f"expected {dimension_name(wanted.dimension)}")
        number, unit = parse_quantity(raw) if isinstance(raw, str) else (float(raw), parse_unit(""))
        if unit.dimension != wanted.dimension:
            example = f', as in "{number:g} {pretty_unit(like)}"' if like else ""
            raise ValueError(f"expected {dimension_name(wanted.dimension)}{example}")
        if not abs(number * unit.factor) <= LARGEST:
            raise ValueError("it is not a finite number")
    except (ValueError, OverflowError) as cause:
        shown = f'"{shorten(raw)}"' if isinstance(raw, str) else shorten(str(raw))
        raise InputError(f"{key} = {shown}: {cause}", [key]) from None
    return float(f"{number * unit.factor:.15g}")


def load_including(parts: Sequence[str], code: str, annex: str | None, rules: Sequence[Path]) -> Rulebook:
    """As `load`, with these shipped parts beneath the user's rule files."""
    listed = ", ".join(f'"{part}"' for part in parts)
    layer = Source("[beam]", f'rules "Beam analysis" amends "{code}" includes {listed}\n')
    paths = {path.resolve(): path for path in rules}.values()
    return load_sources(code, annex, [layer, *(Source(str(path), read_text(path, RuleError)) for path in paths)])


def names_of(rulebook: Rulebook) -> Mapping[str, object]:
    return rulebook._engine.program.homes


def numbers_of(results: Results, name: str) -> Floats:
    """`results[name]` in N and mm, with no pint quantity around it."""
    return results._shaped(results._batch.values(results._engine.program.slots[name]))


class Name:
    """A name of a rulebook. Raises InputError if there is none such.

    `sort` is `number`, `choice`, `condition` or `entry` (of a catalogue). `factor` takes its `unit` to N and mm.
    """

    def __init__(self, rulebook: Rulebook, name: str) -> None:
        self._field = field = rulebook._engine.door.field(name)
        self._program = rulebook._engine.program
        self.name, self.sort = name, field.sort
        self.unit, self.factor = field.value.unit.text, field.value.unit.factor
        self.description = field.value.definition.description

    def number(self, raw: object) -> float:
        """What a user typed, in N and mm. Raises InputError if it is outside the name's bounds."""
        return self._field.read(raw)

    def text(self, raw: object) -> str:
        """The proper spelling of a choice or a catalogue name."""
        return self._field.entry(raw).name if self.sort == "entry" else str(self.shown(self._field.read(raw)))

    def matching(self, pattern: str) -> list[str]:
        """The choices or catalogue names that a pattern with `*` stands for."""
        value = self._field.value
        offered = ["no", "yes"] if self.sort == "condition" else list(value.kind.choices)
        if self.sort == "entry":
            offered = catalogue(value.definition.catalogue or "").names()
        wanted = plain(pattern.replace("×", "x"))
        return [one for one in offered if fnmatchcase(plain(one), wanted)]

    def shown(self, number: float) -> float | str:
        """A value as a result shows it: in the name's unit, or a choice's text."""
        if self.sort != "number":
            return self._program.choices[int(number)] if self.sort == "choice" else "yes" if number else "no"
        shown = float(f"{number / self.factor:.15g}")
        return int(shown) if not self.unit and shown.is_integer() and abs(shown) < 1e15 else shown
