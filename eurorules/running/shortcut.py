"""The quick way to one member's verdict, for a caller who keeps asking about members with the same names.

It keeps what depends on the rules, the section and the choices, and never an answer. It knows only members that are
plainly in scope. For all others it gives None, and the general runtime decides, and explains.
"""

from __future__ import annotations

from collections.abc import Mapping
from contextlib import suppress
from typing import Any

from ..compiling.codegen import Functions
from ..compiling.program import FAILED, NOT_APPLICABLE
from ..errors import InputError
from . import scalar
from .frame import Frame
from .inputs import Door, Field, is_array
from .specialising import GROUP, ROW, Signature, specialise
from .straight_line import GIVEN_REACH, StraightLine, usable

_CALLS_BEFORE_COMPILING = 3
_MISSES_PER_COMPILATION = 20  # they cost about the same
_MOST_GROUPS = 20_000
_SMALLEST, _LARGEST = 10.0**-GIVEN_REACH, 10.0**GIVEN_REACH
# Each check's name, and its figure.
Figures = tuple[list[str], tuple[float, ...]]


class _Plan:
    """The code for one set of given slots. It grows as members take new branches."""

    def __init__(self, door: Door, grouped: frozenset[int], homes: list[int]) -> None:
        self.homes, self.program = homes, door.program
        varying = (*((slot, GROUP, False) for slot in grouped - set(homes)), *((slot, ROW, False) for slot in homes))
        self.specialised = specialise(door.program, Signature((), varying))
        self.functions = Functions(door.program, scalar, self.specialised.codes)
        self.wanted: set[int] = set()
        self.line: StraightLine | None = None
        self.names: list[str] = []
        self.misses = self.patience = 0

    def learn(self, given: Mapping[int, float]) -> None:
        """Notes what a member needs. Compiling waits ever longer, so that it never costs more than it saves."""
        frame, specialised = Frame(self.functions, given), self.specialised
        for slot in (*specialised.validations, *specialised.scopes, *specialised.checks):
            frame.value(slot)
        self.wanted.update(frame)
        self.misses += 1
        if self.misses > self.patience and (self.line is None or len(self.wanted) > len(self.line.wanted)):
            line = StraightLine(specialised, frozenset(self.wanted), self.homes)
            self.names = [self.program.nodes[self.program.checks[index]].statement.name for index in line.checks]
            self.line, self.misses, self.patience = line, 0, 2 * self.patience + _MISSES_PER_COMPILATION


class _Group:
    """The members that share their names and choices."""

    def __init__(self, plan: _Plan, given: dict[int, float]) -> None:
        self.plan, self.given = plan, given
        self.frame = Frame(plan.functions, given)
        self.ready: tuple[StraightLine | None, list[object]] = (None, [])


class Shortcut:
    """For the members that give one list of names."""

    def __init__(self, door: Door, names: tuple[str, ...]) -> None:
        self.door, self.calls = door, 0
        fields = list(map(door.field, names))
        self.numbers = [field for field in fields if field.sort == "number"]
        self.others = [field.name for field in fields if field.sort != "number"]
        self._plans: dict[frozenset[int], _Plan] = {}
        self._groups: dict[tuple[Any, ...], _Group] = {}

    def figures(self, inputs: Mapping[str, Any]) -> Figures | None:
        try:
            numbers = [_number(field, inputs[field.name]) for field in self.numbers]
            key = tuple([inputs[name] for name in self.others])
            group = self._groups.get(key) or self._new_group(key)
        except (TypeError, OverflowError, InputError):  # an array, a gap, or bad input
            return None
        if group is None:
            return None
        plan, (line, shared) = group.plan, group.ready
        if line is not plan.line and (line := plan.line):
            shared = [usable(group.frame.value(slot)) for slot in line.group_slots]
            group.ready = (line, shared)
        try:
            figures = line and line.run(shared, *numbers)
            if figures and max(figures) > NOT_APPLICABLE and (sum(figures) < FAILED or _all_known(figures)):
                return plan.names, figures
        except TypeError:
            pass
        with suppress(RecursionError, MemoryError, SyntaxError):  # rules too deep for Python's compiler
            plan.learn(group.given | dict(zip(plan.homes, numbers, strict=True)))
        return None

    def _new_group(self, key: tuple[Any, ...]) -> _Group | None:
        self.calls += 1
        if self.calls < _CALLS_BEFORE_COMPILING or any(map(is_array, key)):
            return None
        given = self.door.member(dict(zip(self.others, key, strict=True))).given
        grouped = frozenset(given)
        if grouped not in self._plans:
            self._plans[grouped] = _Plan(self.door, grouped, [field.slot for field in self.numbers])
        if len(self._groups) > _MOST_GROUPS:
            self._groups.clear()
        group = self._groups[key] = _Group(self._plans[grouped], given)
        return group


def _all_known(figures: tuple[float, ...]) -> bool:
    return all(figure == figure for figure in figures)


def _number(field: Field, raw: Any) -> float:
    """As `Field.read`, but quicker for a plain quantity. Raises TypeError or InputError for all that is unusual."""
    magnitude = getattr(raw, "_magnitude", None)
    if isinstance(magnitude, float) or type(magnitude) is int:
        number = float(magnitude) * field.quantity_factor(raw)
        if field.lowest <= number <= field.highest and (_SMALLEST < abs(number) < _LARGEST or not number):
            return number
    if is_array(raw) or ((number := field.read(raw)) and not _SMALLEST < abs(number) < _LARGEST):
        raise TypeError("not one ordinary number")
    return number
