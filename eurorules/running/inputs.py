"""The door: what a user gives for a name, checked and converted once to a float in N and mm."""

from __future__ import annotations

import math
import numbers
import operator
from collections.abc import Mapping
from decimal import Decimal
from fnmatch import fnmatchcase
from typing import Any, NamedTuple

from ..compiling.program import Program
from ..errors import InputError, shorten, suggestion
from ..language.statements import SETTINGS
from ..linking.catalogues import catalogue
from ..linking.library import plain
from ..units.numbers import parse_quantity
from ..units.unit import NO_UNIT, Unit, dimension_name, parse_unit, pretty_unit
from .scalar import TOLERANCE

LARGEST = 1e30
_COMPARE = {"<": operator.lt, "<=": operator.le, ">": operator.gt, ">=": operator.ge}
_IN_WORDS = {"<": "less than", "<=": "at most", ">": "greater than", ">=": "at least"}
_YES_NO = {"yes": "yes", "no": "no", "true": "yes", "false": "no"}
_PLAIN = frozenset({str, float, int})
_MOST_REMEMBERED = 10_000


class InBaseUnits(float):
    """A value that is in N and mm already."""


class Entry(NamedTuple):
    """A catalogue entry: its proper name, and the values that it gives by home slot."""

    name: str
    given: dict[int, float]


class Member(NamedTuple):
    """One member's values by home slot: all that are `given`, the user's `own` among them, and the `entries`."""

    given: dict[int, float]
    own: dict[int, float]
    entries: dict[int, Entry]


def is_quantity(raw: object) -> bool:
    """Whether this is a pint quantity, of any registry."""
    return hasattr(raw, "_units") and hasattr(raw, "_magnitude")


def is_array(raw: Any) -> bool:
    if isinstance(raw, list | tuple | range):
        return True
    return bool(getattr(raw._magnitude if is_quantity(raw) else raw, "shape", ()))


def single_value(raw: Any) -> object:
    """A numpy scalar as Python's own, and a masked element as None."""
    if type(raw) in _PLAIN or is_array(raw):
        return raw
    # Asked for its value, a masked element would say 0.
    if getattr(raw._magnitude if is_quantity(raw) else raw, "mask", False):
        return None
    return raw.item() if hasattr(raw, "dtype") and not is_quantity(raw) else raw


class Field:
    """Reads the values of one name. Every number from `lowest` to `highest` is within its bounds."""

    def __init__(self, door: Door, name: str) -> None:
        self.door, self.name = door, name
        self.value = door.program.model.values[name]
        self.slot = door.program.homes[name]
        self.sort = self.value.kind.sort
        self._factors: dict[Any, float] = {}
        self._entries: dict[str, Entry] = {}
        self._limits = []
        self.lowest, self.highest = -LARGEST, LARGEST
        for sign, number in self.value.limits:
            limit = number.value * parse_unit(number.unit or "").factor
            edge = limit + (TOLERANCE if sign in ("<=", ">") else -TOLERANCE) * abs(limit)
            self._limits.append((_COMPARE[sign], edge, f"{_IN_WORDS[sign]} {number.text} {number.unit or ''}".strip()))
            if sign[0] == ">":
                self.lowest = max(self.lowest, edge if "=" in sign else math.nextafter(edge, math.inf))
            else:
                self.highest = min(self.highest, edge if "=" in sign else math.nextafter(edge, -math.inf))

    def refuse(self, raw: object, cause: str) -> InputError:
        if isinstance(raw, InBaseUnits):
            raw = f"{raw / self.value.unit.factor:.12g} {pretty_unit(self.value.unit.text)}".strip()
        elif isinstance(raw, int) and abs(raw) > LARGEST:
            raw = Decimal(raw).normalize()
        shown = f'"{shorten(raw)}"' if isinstance(raw, str) else shorten(str(raw))
        return InputError(f"{self.name} = {shown}: {cause}", [self.name])

    def read(self, raw: object) -> float:
        if self.sort != "number":
            return self._choice(raw)
        number = self._number(raw)
        if self.lowest <= number <= self.highest:
            return number
        broken = (f"it must be {words}" for compare, edge, words in self._limits if not compare(number, edge))
        cause = "it is too large" if math.isfinite(number) else "it is not a finite number"
        raise self.refuse(raw, next(broken, cause) if abs(number) <= LARGEST else cause)

    def _number(self, raw: Any) -> float:
        if isinstance(raw, InBaseUnits):
            return float(raw)
        try:
            if isinstance(raw, str):
                number, unit = parse_quantity(raw)
                return float(f"{number * self.factor(unit, raw):.15g}")
            magnitude = single_value(raw._magnitude) if is_quantity(raw) else raw
            if isinstance(magnitude, numbers.Real | Decimal) and not isinstance(magnitude, bool):
                if is_quantity(raw):
                    return float(magnitude) * self.quantity_factor(raw)
                return float(magnitude) * (self.factor(NO_UNIT, raw) if magnitude == magnitude else 1.0)
        except InputError:
            raise
        except OverflowError:
            raise self.refuse(raw, "it is too large") from None
        except (ValueError, TypeError) as cause:
            raise self.refuse(raw, str(cause)) from None
        raise self.refuse(raw, f"expected {'a single value' if is_array(raw) else self.value.kind.called}")

    def factor(self, unit: Unit, raw: object) -> float:
        """What takes a magnitude in this unit to N and mm, if the unit fits."""
        wanted = self.value.unit
        # Degrees and per cent have no dimension, but a bare 30 for them is no less of a guess.
        if unit.dimension == wanted.dimension and (unit.text or wanted.factor == 1):
            return unit.factor
        if not unit.text:
            example = str(raw).strip() if isinstance(raw, str | int | float) and len(str(raw)) < 20 else "1"
            called = self.value.kind.called if wanted.dimension else "this"
            raise self.refuse(raw, f'{called} needs its unit, as in "{example} {pretty_unit(wanted.text)}"')
        hint = f", such as {pretty_unit(wanted.text)}" if wanted.dimension else ""
        if unit.text.endswith("Nm"):
            hint += '; pint takes Nm for a yarn count, so write "N*m"'
        found = f"{pretty_unit(unit.text)} is {dimension_name(unit.dimension)}"
        raise self.refuse(raw, f"{found}, but {self.name} is {self.value.kind.called}{hint}")

    def quantity_factor(self, quantity: Any) -> float:
        key = (type(quantity), quantity._units)
        factor = self._factors.get(key)
        if factor is None:
            from ..units.registry import unit_of

            try:
                unit = unit_of(quantity)
            except ValueError as cause:
                raise self.refuse(quantity, str(cause)) from None
            factor = self._factors[key] = self.factor(unit, quantity)
        return factor

    def _choice(self, raw: object) -> float:
        choices = ("yes", "no") if self.sort == "condition" else self.value.kind.choices
        text = plain(str(raw)) if isinstance(raw, str | int | float) else "?"
        # An exact match comes first, for choices that differ only in case.
        found = [choice for choice in choices if isinstance(raw, str) and choice == raw]
        found = found or [choice for choice in choices if plain(choice) in (text, _YES_NO.get(text))]
        if not found:
            found = self._spelt(text, raw)
        if len(found) != 1:
            hint = suggestion(str(raw), choices) if len(choices) > 8 else ""
            raise self.refuse(raw, f"unknown {self.name}; choose from {', '.join(choices)}{hint}")
        return float(found[0] == "yes" if self.sort == "condition" else self.door.program.choices.index(found[0]))

    def _spelt(self, text: str, raw: object) -> list[str]:
        """The choice that a `read` gives: exact spellings win, then the most particular pattern."""
        matches = [
            (len(pattern.replace("*", "")) + ("*" not in pattern), spelling.choice is None, index, spelling)
            for index, spelling in enumerate(self.value.spellings)
            for pattern in map(plain, spelling.patterns)
            if len(text) < 200 and fnmatchcase(text, pattern)
        ]
        if not matches:
            return []
        spelling = max(matches, key=lambda match: match[:3])[3]
        if spelling.choice is None:
            raise self.refuse(raw, spelling.description)
        return [spelling.choice]

    def entry(self, raw: object) -> Entry:
        if not isinstance(raw, str):
            raise self.refuse(raw, "expected a name, as text")
        entry = self._entries.get(raw)
        if entry is None:
            try:
                name, inputs = catalogue(self.value.definition.catalogue or "").look_up(raw)
                fields = [self.door.field(key) for key in inputs if key in self.door.program.homes]
                entry = Entry(name, {field.slot: field.read(inputs[field.name]) for field in fields})
            except ValueError as cause:
                raise self.refuse(raw, str(cause)) from None
            if len(self._entries) < _MOST_REMEMBERED:
                self._entries[raw] = entry
        return entry


class Door:
    """The fields of one rulebook."""

    def __init__(self, program: Program) -> None:
        self.program = program
        self._fields: dict[str, Field] = {}

    def field(self, name: str) -> Field:
        field = self._fields.get(name)
        if field is None:
            if name not in self.program.homes:
                raise self._unknown(str(name))
            field = self._fields[name] = Field(self, name)
        return field

    def _unknown(self, name: str) -> InputError:
        if name in SETTINGS:
            hint = "; it is set on the result" if name == "title" else "; it is chosen where the rules are loaded"
        elif ("check", name) in self.program.model.statements:
            hint = "; that is a check, not a value"
        else:
            hint = suggestion(name, self.program.homes)
        return InputError(f"unknown name {shorten(name)}{hint}", [name])

    def member(self, inputs: Mapping[str, object]) -> Member:
        """None stands for a value that is not given."""
        given: dict[int, float] = {}
        own: dict[int, float] = {}
        entries: dict[int, Entry] = {}
        for name, raw in inputs.items():
            field, raw = self.field(name), single_value(raw)
            if raw is None:
                continue
            if field.sort == "entry":
                entries[field.slot] = field.entry(raw)
                given |= entries[field.slot].given
                own[field.slot] = 1.0
            else:
                own[field.slot] = field.read(raw)
        return Member(given | own, own, entries)

    def inputs_of(self, member: Member) -> dict[str, object]:
        """Inputs that give this member again, and hold nothing of any pint registry."""
        inputs: dict[str, object] = {}
        for slot, value in member.own.items():
            field = self.field(self.program.nodes[slot].statement.name)
            if field.sort == "number":
                inputs[field.name] = InBaseUnits(value)
            elif field.sort == "entry":
                inputs[field.name] = member.entries[slot].name
            else:
                inputs[field.name] = self.program.choices[int(value)] if field.sort == "choice" else bool(value)
        return inputs
