"""Why one member's result differs between two rulebooks.

A rule has changed by itself if, fed the other rulebook's values, it still gives another answer. It is a root cause
if that change alone, made in either direction, moves some check. All other differences merely follow.
"""

from __future__ import annotations

import math
from dataclasses import dataclass
from typing import Any

from ..compiling.program import NOT_APPLICABLE
from ..language import statements as st
from ..language.printer import formula_text
from ..results.result import Result
from ..results.trace import Step
from ..running.frame import Frame
from ..running.scalar import NAN

_Key = tuple[str, str]


@dataclass(frozen=True)
class Difference:
    """A value or check that differs between the first variant and the one called `variant`.

    `old` and `new` are its steps, None where it is not used. For a root `cause`, `alone` is the first variant's
    utilisation with only this rule changed, if that can be told.
    """

    name: str
    kind: str
    variant: str
    cause: bool
    old: Step | None
    new: Step | None
    alone: float | None = None

    def to_dict(self) -> dict[str, Any]:
        step = self.new or self.old
        steps = {"old": self.old and self.old.to_dict(), "new": self.new and self.new.to_dict()}
        return vars(self) | steps | {"clause": step.clause if step else "", "layer": step.layer if step else ""}


class _Side:
    """One result, with its values and checks under keys that the other side shares."""

    def __init__(self, result: Result) -> None:
        self.result, self.frame, self.program = result, result._values.frame, result._engine.program
        nodes = self.program.nodes
        self.choices = list(self.program.choices)
        self.slots = {("value", name): slot for name, slot in self.program.homes.items()}
        self.slots |= {("check", nodes[slot].statement.name): slot for slot in self.program.checks}
        requires = [slot for slot, node in enumerate(nodes) if st.keyword(node.statement) == "require"]
        self.requires = frozenset(requires)
        self.slots |= {("require", _identity(nodes[slot].statement)): slot for slot in requires}
        self.keys = {slot: key for key, slot in self.slots.items()}
        self.steps = {
            (step.kind if step.kind == "check" else "value", step.name): step
            for step in result.trace
            if step.kind != "require"
        }
        broken = {step.source: step for step in result.trace if step.kind == "require" and step.value != "yes"}
        for slot in requires:
            if (step := broken.get(nodes[slot].statement.span.place)) and self.frame.value(slot) != 1:
                self.steps["require", _identity(nodes[slot].statement)] = step

    def kind(self, key: _Key) -> Any:
        kind = self.program.model.values[key[1]].kind if key[0] == "value" else None
        return kind and (kind.sort, kind.dimension)

    def translated(self, key: _Key, value: float, other: _Side) -> float:
        """The other side's value in this side's terms: choices have their own codes in each."""
        if value != value or key[0] != "value" or self.kind(key)[0] != "choice":
            return value
        choice = other.choices[int(value)]
        if choice not in self.choices:  # it then equals none of this side's, which may be all that a rule asks
            self.choices.append(choice)
        return float(self.choices.index(choice))

    def shares(self, key: _Key, other: _Side) -> bool:
        return key in self.slots and key in other.slots and self.kind(key) == other.kind(key)

    def outcome(self, key: _Key, value: float) -> list[float]:
        """Every check's figure if this one value were another; and last NaN, if the member would be out of scope."""
        frame = Frame(self.frame.functions, self.frame.given)
        frame[self.slots[key]] = value
        in_scope = all(frame.value(slot) == 1 for slot in self.program.scopes)
        return [*map(frame.value, self.program.checks), NOT_APPLICABLE if in_scope else NAN]


def _identity(require: st.Statement) -> str:
    return require.name or " when ".join(map(formula_text, reversed(require.formulas())))


class _Borrowing(Frame):
    """Applies one side's rules to the other side's values, wherever that has them.

    Every `require` is taken to hold, so that a broken one is blamed itself, and not the values that it binds.
    """

    def __init__(self, own: _Side, other: _Side) -> None:
        super().__init__(own.frame.functions, own.frame.given)
        self.own, self.other = own, other

    def __missing__(self, slot: int) -> Any:
        if slot in self.own.requires:
            return 1.0
        key = self.own.keys.get(slot)
        if key and key[0] == "value" and self.own.shares(key, self.other):
            theirs = self.other.frame.value(self.other.slots[key])
            value = self.own.translated(key, theirs, self.other)
            if value == value or (theirs != theirs and key in self.other.steps):
                self[slot] = value
                return value
        return super().__missing__(slot)

    def answer(self, key: _Key) -> float:
        """What the own rule makes of the other side's values, in the other side's terms."""
        return self.other.translated(key, self.functions[self.own.slots[key]](self), self.own)


def _same(first: float, second: float) -> bool:
    return (first != first and second != second) or math.isclose(first, second, rel_tol=1e-9)


def _changed(old: _Side, new: _Side) -> dict[_Key, tuple[bool, float | None]]:
    """The rules that changed by themselves: whether each moves the result alone, and to what utilisation."""
    swaps = [(side, _Borrowing(side, side), _Borrowing(other, side)) for side, other in ((old, new), (new, old))]
    changed: dict[_Key, tuple[bool, float | None]] = {}
    for key in new.steps | old.steps:
        if not old.shares(key, new):
            if key[0] != "value":
                changed[key] = (True, None)
            continue
        for side, native, foreign in swaps:
            if key in side.steps and not _same(answer := foreign.answer(key), own := native.answer(key)):
                moves, alone = changed.get(key, (False, None))
                figures = side.outcome(key, answer)
                if side is old and all(figure < math.inf for figure in figures) and max(figures) > NOT_APPLICABLE:
                    alone = max(figures)
                moves |= key[0] != "value" or not all(map(_same, figures, side.outcome(key, own)))
                changed[key] = (moves, alone)
    return changed


def _figures(result: Result) -> dict[str, tuple[str, str]]:
    return {check.name: (check.verdict, f"{check.utilisation or 0:.8g}") for check in result.checks}


def differences(old_result: Result, new_result: Result, variant: str) -> list[Difference]:
    """Root causes first, the weightiest leading; then what followed, in the order of the calculation."""
    old, new = _Side(old_result), _Side(new_result)
    changed = _changed(old, new)
    # Changes may also move a result only together.
    together = not any(moves for moves, _ in changed.values()) and _figures(old_result) != _figures(new_result)
    found = []
    for key in new.steps | old.steps:
        before, after = old.steps.get(key), new.steps.get(key)
        moves, alone = changed.get(key, (False, None))
        cause = moves or (together and key in changed)
        if cause or (before and after and not _equal(before, after)) or (key[0] == "check" and not (before and after)):
            step = after or before
            assert step
            kind = st.keyword(new.program.nodes[new.slots[key]].statement) if after else step.kind
            found.append(Difference(step.name, kind, variant, cause, before, after, alone if cause else None))
    base = old_result.utilisation or 0.0
    return sorted(found, key=lambda one: (not one.cause, -abs(one.alone - base) if one.alone is not None else 0))


def _equal(before: Step, after: Step) -> bool:
    if isinstance(before.value, int | float) and isinstance(after.value, int | float):
        return _same(before.value, after.value) and before.unit == after.unit
    return before.value == after.value
