"""Following the branches that were really taken: what was used, and why a value is lacking.

It works alike on one member and on many. A mask is a bool, or an array that marks rows.
"""

from __future__ import annotations

import heapq
from collections.abc import Mapping
from typing import Any, NamedTuple

from ..compiling.program import NO_SITE, Code, operands
from .frame import Frame

Mask = Any


def both(first: Mask, second: Mask) -> Mask:
    """As `&`, which numpy takes some forty times as long over if one side is a plain bool."""
    if first is False or second is False:
        return False
    return second if first is True else first if second is True else first & second


def either(first: Mask, second: Mask) -> Mask:
    if first is True or second is True:
        return True
    return second if first is False else first if second is False else first | second


class Fault(NamedTuple):
    """Why the node at `slot` has no value.

    `missing`: `subject` is an input's home slot. `require`: it is that statement's slot.
    `outside`, `gap` and `overlap`: it is a site. `undefined`: the arithmetic has no finite result.
    """

    kind: str
    slot: int
    subject: int


class Audit:
    """Walks down from the `roots`. With `faults_only` it follows just the values that are lacking, which is quick.

    used      the rows that need each slot
    reads     for each slot, those that it read, in order
    typed     the rows that took a slot's given value
    asked     for each home slot whose given value was looked at, the slots that did so
    branches  for the site of each `cases`, the rows that took each branch
    marks     for each slot, the rows that reached each marked site in it
    faults    the rows that each fault strikes
    """

    def __init__(self, frame: Frame, roots: Mapping[int, Mask], faults_only: bool = False) -> None:
        self.frame, self.faults_only = frame, faults_only
        self.runtime: Any = frame.functions.runtime
        self.used: dict[int, Mask] = dict(roots)
        self.reads: dict[int, dict[int, None]] = {}
        self.typed: dict[int, Mask] = {}
        self.asked: dict[int, set[int]] = {}
        self.branches: dict[int, list[Mask]] = {}
        self.marks: dict[int, dict[int, Mask]] = {}
        self.faults: dict[Fault, Mask] = {}
        self._lacking: dict[int, Mask] = {}
        self._waiting = sorted(-slot for slot in roots)
        while self._waiting:
            self._slot = slot = -heapq.heappop(self._waiting)
            self.reads[slot] = {}
            self._explained: Mask = False
            lacking = self._lacks(slot)
            self._enter(frame.functions.program.nodes[slot].code, self.used[slot])
            if lacking is not False:
                self._fault("undefined", slot, both(both(self.used[slot], lacking), self._explained ^ True))

    def _lacks(self, slot: int) -> Mask:
        """The rows in which a slot has no value; plain False if there are none, as there mostly are not."""
        if slot not in self._lacking:
            lacking = self.frame.value(slot) != self.frame.value(slot)
            self._lacking[slot] = lacking if self.runtime.any_row(lacking) else False
        return self._lacking[slot]

    def _fault(self, kind: str, subject: int, mask: Mask) -> None:
        if self.runtime.any_row(mask):
            fault = Fault(kind, self._slot, subject)
            self.faults[fault] = either(self.faults.get(fault, False), mask)
            self._explained = either(self._explained, mask)

    def _read(self, slot: int, mask: Mask) -> Any:
        value = self.frame.value(slot)
        lacking = self._lacks(slot)
        if lacking is not False:
            lacking = both(mask, lacking)
            self._explained = either(self._explained, lacking)
        mask = lacking if self.faults_only else mask
        if not self.faults_only or self.runtime.any_row(mask):
            self.reads[self._slot][slot] = None
            if slot not in self.used:
                heapq.heappush(self._waiting, -slot)
            self.used[slot] = either(self.used.get(slot, False), mask)
        return value

    def _decide(self, code: Code, mask: Mask) -> Any:
        """Walks a condition, and gives its truth, which holds good in the rows of the mask."""
        runtime = self.runtime
        if code[0] == "negate":
            return runtime.negate(self._decide(code[1], mask))
        if code[0] not in ("all", "any"):
            self._walk(code, mask)
            return self.frame.functions.of(code)(self.frame)
        goes_on, join = (runtime.holds, runtime.all_of) if code[0] == "all" else (runtime.fails, runtime.any_of)
        truths = []
        for part in code[1:]:
            truths.append(self._decide(part, mask))
            mask = both(mask, goes_on(truths[-1]))
            if not runtime.any_row(mask):
                break
        return join(*(lambda truth=truth: truth for truth in truths))

    def _enter(self, code: Code, mask: Mask) -> None:
        if code[0] != "number" and self.runtime.any_row(mask):
            self._walk(code, mask)

    def _walk(self, code: Code, mask: Mask) -> None:
        """The mask holds some row."""
        runtime = self.runtime
        match code[0]:
            case "value":
                self._read(code[1], mask)
            case "given":
                self.asked.setdefault(code[1], set()).add(self._slot)
            case "stated" | "missing":
                self.asked.setdefault(code[1], set()).add(self._slot)
                self._fault("missing", code[1], both(mask, runtime.fails(self.frame.is_given(code[1]))))
            case "outside":
                self._fault("outside", code[1], mask)
            case "override":
                given = self.frame.is_given(code[1])
                self.typed[code[1]] = both(mask, runtime.holds(given))
                self._enter(code[2], both(mask, runtime.fails(given)))
            case "marked":
                self.marks.setdefault(self._slot, {})[code[1]] = mask
                self._walk(code[2], mask)
            case "gate":
                for slot in code[1]:
                    if runtime.any_row(mask):
                        value = self._read(slot, mask)
                        self._fault("require", slot, both(mask, value == 0))
                        mask = both(mask, value == 1)
                self._enter(code[2], mask)
            case "all" | "any":
                self._decide(code, mask)
            case "cases":
                self._cases(code[1], [self._decide(guard, mask) for guard in code[2]], code[3], mask)
            case _:
                for operand in operands(code):
                    if operand[0] != "number":
                        self._walk(operand, mask)

    def _cases(self, site: int, guards: list[Any], values: tuple[Code, ...], mask: Mask) -> None:
        runtime = self.runtime
        selected = [both(mask, selection) for selection in runtime.selections(guards)]
        for value, rows in zip(values, selected, strict=False):
            self._enter(value, rows)
        if site == NO_SITE:
            return
        self.branches[site] = selected[: len(values)]
        if self._lacks(self._slot) is False:
            return
        if len(values) == len(guards):
            self._fault("gap", site, selected[-1])
        for guard in guards:
            mask = both(mask, either(runtime.holds(guard), runtime.fails(guard)))
        for rows in selected:
            mask = both(mask, rows ^ True)
        self._fault("overlap", site, mask)
