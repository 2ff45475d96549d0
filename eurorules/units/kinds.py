"""What a formula can stand for: a quantity, a choice or a condition."""

from __future__ import annotations

from typing import NamedTuple

from .unit import Dimension, dimension_name, usual_unit


class Kind(NamedTuple):
    """`sort` is `number`, `choice`, `condition`, `entry` (of a catalogue) or `nothing` (as `outside` gives).

    A number with no dimension is a bare 0, which fits any. `closed` choices are those that an input offers.
    """

    sort: str
    dimension: Dimension | None = None
    choices: tuple[str, ...] = ()
    closed: bool = False

    @property
    def called(self) -> str:
        if self.sort == "number":
            return dimension_name(self.dimension or ())
        return "a catalogue name" if self.sort == "entry" else f"a {self.sort}"

    @property
    def label(self) -> str:
        name = self.called.partition(" ")[2]
        return f"{name} [{usual_unit(self.dimension).text}]" if self.dimension and " in " not in name else name


PURE = Kind("number", ())
ZERO = Kind("number")
CONDITION = Kind("condition")
NOTHING = Kind("nothing")


def common_kind(first: Kind, second: Kind) -> Kind | None:
    """The kind of a value that may be either, if there is one."""
    if NOTHING in (first, second):
        return second if first == NOTHING else first
    if first.sort != second.sort:
        return None
    if first.sort == "choice":
        return Kind("choice", choices=tuple(dict.fromkeys(first.choices + second.choices)))
    if ZERO in (first, second):
        return second if first == ZERO else first
    return first if first == second else None
