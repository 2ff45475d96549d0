"""All that the solver needs of the engine, beyond what `eurorules` exports. Its numbers are in N and mm."""

from __future__ import annotations

from collections.abc import Collection, Mapping, Sequence
from fnmatch import fnmatchcase
from pathlib import Path
from typing import TYPE_CHECKING, Any

import numpy as np
from numpy.typing import NDArray

from .compiling.program import Code, Program
from .errors import InputError, RuleError, shorten, suggestion
from .files.member import MemberFile, read_member_file
from .files.output import check_output, writing
from .files.text import read_text
from .language.header import read_header
from .language.source import Source
from .language.syntax import names_in
from .linking.catalogues import catalogue
from .linking.library import plain, resolve
from .reports import document as blocks
from .results.many import Results
from .results.result import Result
from .results.summary_text import labelled, summary_lines, verdict_line
from .results.trace_text import Style, unstyled
from .results.values import quantity
from .rulebook import Rulebook, load_sources
from .running.columns import ArrayInBaseUnits, Coded
from .running.engine import Engine
from .running.inputs import LARGEST, InBaseUnits
from .running.scalar import MOST_THAT_PASSES
from .units.numbers import parse_quantity, utilisation_text
from .units.unit import dimension_name, parse_unit, pretty_unit

if TYPE_CHECKING:
    from .compiling.conditions import Condition

__all__ = [
    "MOST_THAT_PASSES",
    "Coded",
    "MemberFile",
    "Name",
    "Style",
    "blocks",
    "check_output",
    "impossible_rows",
    "in_base_units",
    "labelled",
    "load_including",
    "names_of",
    "noted_names",
    "numbers_of",
    "pretty_unit",
    "quantity",
    "read_member_file",
    "read_quantity",
    "shorten",
    "standard_beneath",
    "suggestion",
    "summary_lines",
    "unstyled",
    "utilisation_text",
    "verdict_line",
    "with_conditions",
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


def impossible_rows(results: Results) -> NDArray[np.bool_]:
    """The rows with a value out of its bounds, or that break a `valid`. Other bad rows lack an input or a check."""
    impossible = results._batch.refused.copy()
    for slot in results._engine.program.validations:
        impossible |= results._batch.values(slot) == 0
    return impossible


def with_conditions(rulebook: Rulebook, texts: Sequence[str]) -> tuple[Rulebook, list[Condition]]:
    """The rulebook with a value for each condition and its margins. Its checks are unchanged. Raises InputError."""
    if not texts:
        return rulebook, []
    from .compiling import conditions

    program, added = conditions.with_conditions(rulebook._engine.program, texts)
    return Rulebook(Engine(program)), added


def standard_beneath(file: MemberFile) -> Rulebook | None:
    """The standard that a method extends, with the same annex and those of the user's layers that amend it."""
    sources = [Source(str(path), read_text(path, RuleError)) for path in {p.resolve(): p for p in file.rules}.values()]
    stack = resolve(file.code, file.annex, sources)
    layers = {plain(layer.name): layer for layer in stack.layers}
    layer = layers[plain(stack.code)]
    while layer.kind == "method" and (parents := [name for header in layer.headers for name in header.extends]):
        layer = layers[plain(parents[0])]
    if layer.name == stack.code or layer.kind == "method":
        return None
    in_force, kept = {plain(layer.name), plain(stack.annex)}, []
    for source, header in zip(sources, map(read_header, sources), strict=True):
        if header.kind != "method" and (not header.amends or in_force & set(map(plain, header.amends))):
            kept.append(source)
            in_force.add(plain(header.name))
    return load_sources(layer.name, stack.annex, kept)


def noted_names(result: Result) -> list[str]:
    """The computed numbers that the result's notes turn on."""
    model = result._engine.program.model
    conditions = [note.when for note in model.assertions("note") if note.when and note.description in result.notes]
    values = (model.values[name] for condition in conditions for name in names_in(condition))
    return [one.definition.name for one in values if one.kind.sort == "number" and one.definition.kind == "value"]


def _outcomes(program: Program, code: Code, given: Collection[int]) -> set[float] | None:
    """All the values that the code can give, where it only chooses among constants."""
    match code:
        case ("number", value):
            return {value}
        case ("outside", _):
            return set()
        case ("value", slot) if getattr(program.nodes[slot].statement, "kind", "") != "input":
            return _outcomes(program, program.nodes[slot].code, given)
        case ("override", slot, _) if slot in given:
            return None
        case ("override" | "gate" | "marked", _, inner):
            return _outcomes(program, inner, given)
        case ("cases", _, _, parts) | ("minimum" | "maximum", *parts):
            found = [_outcomes(program, part, given) for part in parts]
            return None if None in found else set[float]().union(*filter(None, found))
    return None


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

    def depends_on(self, other: str) -> bool:
        """Whether the value can change with another name's."""
        nodes, wanted = self._program.nodes, self._program.homes[other]
        seen, waiting = set(), [self._program.homes[self.name]]
        while waiting:
            seen.add(slot := waiting.pop())
            if wanted in nodes[slot].asks:
                return True
            waiting += (used for used in nodes[slot].uses if used not in seen)
        return False

    def outcomes(self, given: Collection[str]) -> set[float] | None:
        """Every number that `numbers_of` can give while only these names are given; None if that is not known."""
        if self.sort == "condition":
            return {0.0, 1.0}
        if self.sort == "choice":
            return {float(self._program.choices.index(choice)) for choice in self._field.value.kind.choices}
        homes = self._program.homes
        return _outcomes(self._program, ("value", homes[self.name]), [homes[name] for name in given])

    def same_kind(self, other: Name) -> bool:
        return self._field.value.kind == other._field.value.kind
