"""The values that a free name may take."""

from __future__ import annotations

import math
from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any

from eurorules import InputError
from eurorules.studies import Name, in_base_units, read_quantity, shorten, suggestion

from .optimum import Value

MOST_STEPS = 1_000_000
_RANGE_KEYS = ("from", "to", "step", "segments")


@dataclass(frozen=True)
class Variable:
    """A list, a grid or a continuous range. Numbers are in N and mm.

    `listed` holds a list's values: numbers in rising order, or texts as the rules spell them.
    `step` is a grid's. `segments` is for a beam: the linear pieces in each span.
    """

    about: Name
    lowest: float = 0.0
    highest: float = 0.0
    step: float | None = None
    listed: tuple[Any, ...] = ()
    segments: int | None = None

    @property
    def name(self) -> str:
        return self.about.name

    @property
    def continuous(self) -> bool:
        return self.step is None and not self.listed

    @property
    def numeric(self) -> bool:
        return self.about.sort == "number"

    @property
    def count(self) -> int:
        """How many values a list or a grid has."""
        if self.step is None:
            return len(self.listed)
        return math.floor((self.highest - self.lowest) / self.step + 1e-9) + 1

    def options(self) -> tuple[Any, ...]:
        """All the values of a list or a grid."""
        if self.step is None:
            return self.listed
        # Rounded, so that 0.1 + 2 * 0.1 is the 0.3 that a user would type.
        digits = 12 - math.floor(math.log10(max(abs(self.lowest), abs(self.highest), self.step)))
        return tuple(round(self.lowest + index * self.step, digits) + 0.0 for index in range(self.count))

    def given(self, value: Any) -> Any:
        """A value, or an array of numbers, as an input of a check."""
        return in_base_units(value) if self.numeric else value

    def shown(self, value: Any) -> Value:
        """A value, or a sequence of numbers, as a result shows it."""
        if not self.numeric:
            return Value(value, "")
        several = hasattr(value, "__len__")
        return Value([self.about.shown(one) for one in value] if several else self.about.shown(value), self.about.unit)


def read_variable(about: Name, raw: object) -> Variable:
    if isinstance(raw, Mapping):
        return _range(about, raw)
    if isinstance(raw, list) or (isinstance(raw, str) and "*" in raw and about.sort != "number"):
        return _list(about, raw if isinstance(raw, list) else [raw])
    forms = "a list, or a range such as { from = …, to = …, step = … }"
    raise InputError(f"{about.name} must be {forms}; a fixed value stands above the tables", [about.name])


def _list(about: Name, items: list[object]) -> Variable:
    name = about.name
    if not items:
        raise InputError(f"the list of {name} is empty", [name])
    if about.sort == "number":
        numbers = sorted({about.number(item) for item in items})
        return Variable(about, numbers[0], numbers[-1], listed=tuple(numbers))
    return Variable(about, listed=tuple(dict.fromkeys(text for item in items for text in _texts(about, item))))


def _texts(about: Name, item: object) -> list[str]:
    if not isinstance(item, str) or "*" not in item:
        return [about.text(item)]
    if found := about.matching(item[:200]):
        return found
    try:
        return [about.text(item)]  # a star also stands for "times", as in RHS 200*100*8
    except InputError:
        hint = "; `eurorules list sections` shows the names, and hollow sections must be listed one by one"
        message = f'"{shorten(item)}" matches no {about.name}{hint if about.sort == "entry" else ""}'
        raise InputError(message, [about.name]) from None


def _range(about: Name, table: Mapping[str, object]) -> Variable:
    name = about.name

    def refuse(cause: str) -> InputError:
        return InputError(f"the range of {name} {cause}", [name])

    if about.sort != "number":
        raise InputError(f"{name} is not a number, so it takes a list and not a range", [name])
    for key in (key for key in table if key not in _RANGE_KEYS):
        raise refuse(f"has no key {shorten(key)}{suggestion(key, _RANGE_KEYS) or '; it takes from, to and step'}")
    for key in (key for key in ("from", "to") if key not in table):
        raise refuse(f"needs `{key}`")
    lowest, highest = _end(about, table["from"]), _end(about, table["to"])
    if lowest > highest:
        raise refuse(f"is empty: from {shorten(str(table['from']))} is above to {shorten(str(table['to']))}")
    segments = table.get("segments")
    if segments is not None and (type(segments) is not int or segments < 0):
        raise refuse("needs a whole number of segments, 0 or more")
    if "step" not in table:
        return Variable(about, lowest, highest, listed=(lowest,) if lowest == highest else (), segments=segments)
    try:
        step = read_quantity("step", table["step"], about.unit)
    except InputError as error:
        raise refuse(f"has {error}") from None
    if step <= 0:
        raise refuse(f"has a step of {'zero' if step == 0 else 'less than zero'}; leave it out for a continuous range")
    if (highest - lowest) / step > MOST_STEPS:
        raise refuse(f"is past the limit of {MOST_STEPS:,} steps; take a larger step, or none for a continuous range")
    return Variable(about, lowest, highest, step, segments=segments)


def _end(about: Name, raw: object) -> float:
    # A range of lengths may start at zero: that one candidate is impossible, and the others are not.
    try:
        return about.number(raw)
    except InputError as error:
        try:
            if read_quantity(about.name, raw, about.unit) == 0:
                return 0.0
        except InputError:
            pass
        raise error from None
