"""Showing a gap or an overlap by running the rules."""

from __future__ import annotations

import itertools
import time
from collections.abc import Iterable, Iterator

from ..errors import InputError
from ..results.values import Values
from ..running.audit import Audit, Fault
from ..running.engine import Engine
from ..running.frame import Frame
from ..running.inputs import InBaseUnits
from .members import Inputs, to_digits
from .obligations import Obligation

FOUND, ELSEWHERE = -1, -2
# Near the member first, so that what is found is as realistic as can be.
_FACTORS = ((0.5, 1.0, 2.0), (0.1, 0.5, 2.0, 10.0), (-1.0, 0.0, 1e-3, 0.1, 10.0, 1e3))
_TRIES_PER_EDGE = 2


class Witnesses:
    """Looks for members at which one set of guards has a fault of one `kind`. `scope` must not fail for them."""

    def __init__(self, engine: Engine, obligation: Obligation, kind: str, scope: list[int]) -> None:
        self.engine, self.obligation, self.scope = engine, obligation, scope
        self.fault = Fault(kind, obligation.slot, obligation.site)

    def values(self, inputs: Inputs) -> Values:
        member = self.engine.door.member(inputs)
        return Values(Frame(self.engine.scalar_functions, member.given), member)

    def _audit(self, values: Values) -> Audit:
        return Audit(values.frame, {self.obligation.slot: True})

    def branch(self, inputs: Inputs) -> int:
        """The branch that the member takes, or FOUND, or ELSEWHERE."""
        try:
            values = self.values(inputs)
        except InputError:
            return ELSEWHERE
        if any(values.frame.value(slot) == 0 for slot in (*self.engine.program.validations, *self.scope)):
            return ELSEWHERE
        audit = self._audit(values)
        if self.fault in audit.faults:
            return FOUND
        taken = audit.branches.get(self.obligation.site, [])
        return taken.index(True) if True in taken else ELSEWHERE

    def first(self, members: Iterable[Inputs]) -> Inputs | None:
        return next((self._rounded(inputs) for inputs in members if self.branch(inputs) == FOUND), None)

    def search(self, members: Iterable[Inputs], deadline: float) -> Inputs | None:
        """Halves the way between members that take different branches, since a fault lies at the edge of one."""
        edges: list[frozenset[int]] = []

        def candidates() -> Iterator[Inputs]:
            for inputs in members:
                yield inputs
                for factors, (name, value) in itertools.product(_FACTORS, inputs.items()):
                    if time.monotonic() > deadline:
                        return
                    if isinstance(value, float):
                        yield from self._along(inputs, name, [value * factor for factor in factors], edges)

        return self.first(candidates())

    def _along(self, inputs: Inputs, name: str, numbers: list[float], edges: list[frozenset[int]]) -> Iterator[Inputs]:
        def at(number: float) -> tuple[float, int]:
            return number, self.branch(inputs | {name: InBaseUnits(number)})

        points = sorted(map(at, numbers))
        stretches = list(zip(points, points[1:], strict=False))
        while stretches:
            low, high = stretches.pop()
            edge = frozenset({low[1], high[1]})
            if FOUND in edge:
                yield inputs | {name: InBaseUnits((low if low[1] == FOUND else high)[0])}
            elif len(edge) > 1 and edges.count(edge) < _TRIES_PER_EDGE:
                if high[0] - low[0] <= 1e-14 * max(abs(low[0]), abs(high[0]), 1e-20):
                    edges.append(edge)
                else:
                    middle = at((low[0] + high[0]) / 2)
                    stretches += [(low, middle), (middle, high)]

    def _rounded(self, inputs: Inputs) -> Inputs:
        for name, value in list(inputs.items()):
            if isinstance(value, float):
                shorter = (inputs | {name: to_digits(self.engine, name, value, digits)} for digits in range(1, 16))
                inputs = next((one for one in shorter if self.branch(one) == FOUND), inputs)
        return inputs

    def needed(self, inputs: Inputs) -> Inputs:
        """The inputs that the guards depend on."""
        values = self.values(inputs)
        audit, homes = self._audit(values), self.engine.program.homes
        seen = {*audit.used, *audit.asked}
        seen |= {home for home, entry in values.member.entries.items() if not seen.isdisjoint(entry.given)}
        return {name: value for name, value in inputs.items() if homes[name] in seen}
