"""The formulas of properties and samples, compiled on top of a program."""

from __future__ import annotations

from collections.abc import Mapping
from functools import cached_property
from typing import Any

from ..compiling.codegen import Function, Functions
from ..compiling.lowering import Lowering
from ..compiling.program import slots_in
from ..compiling.symbolic import Translator
from ..language import syntax as s
from ..linking.expand import RESULT_NAMES
from ..results.assessment import PASS
from ..results.values import Values
from ..running.engine import Engine
from ..running.frame import Frame
from ..running.inputs import Member
from ..running.scalar import NAN
from .expectations import BAD_INPUT, Answers


class Formulas:
    """`x with (…)`, `utilisation` and `passes` get slots above the program's, which a `Trial` fills."""

    def __init__(self, engine: Engine) -> None:
        self.engine, self.program = engine, engine.program
        self._translator = Translator(list(self.program.choices), [])
        self._first = len(self.program.nodes)
        self._slots = {name: self._first + index for index, name in enumerate(RESULT_NAMES)} | self.program.slots
        self._lowering = Lowering(self._slots.__getitem__, self._home)
        self._variations: dict[int, tuple[Function, list[tuple[str, Function]]]] = {}
        self.uses: set[int] = set()

    def _home(self, name: str) -> int:
        return self.program.homes.get(name, self._slots[name])

    def compile(self, expr: s.Expr) -> Function:
        """A function of a trial. A condition gives 1 or 0, and whatever has no value gives NaN."""
        code = self._lowering.number(self._translator.expression(self._plain(expr)))
        uses = slots_in(code)[0]
        self.uses.update(uses, self.program.checks if {self._first, self._first + 1} & set(uses) else ())
        function = self.engine.scalar_functions.of(code)

        def evaluate(trial: Trial) -> Any:
            try:
                return function(trial)
            except RecursionError:
                trial.value(max(slot for slot in (0, *uses) if slot < self._first))
                return function(trial)

        return evaluate

    def _plain(self, expr: s.Expr) -> s.Expr:
        if not isinstance(expr, s.With):
            return s.rebuild(expr, self._plain)
        variation = self.compile(expr.operand), [(name.name, self.compile(value)) for name, value in expr.bindings]
        slot = self._first + len(RESULT_NAMES) + len(self._variations)
        self._variations[slot], self._slots[f"#{slot}"] = variation, slot
        return s.Name(expr.span, f"#{slot}")

    def extra(self, slot: int, trial: Trial) -> float:
        if slot in self._variations:
            operand, bindings = self._variations[slot]
            other = trial.varied({name: value(trial) for name, value in bindings})
            return NAN if other is None else float(operand(other))
        summary = trial.answers.summary
        if RESULT_NAMES[slot - self._first] == "passes":
            return NAN if summary["verdict"] == BAD_INPUT else float(summary["verdict"] == PASS)
        return NAN if isinstance(utilisation := summary["utilisation"], str) else utilisation


class Trial(Frame):
    """One member on which properties are tried."""

    def __init__(self, formulas: Formulas, member: Member, functions: Functions | None = None) -> None:
        super().__init__(formulas.engine.scalar_functions if functions is None else functions, member.given)
        self.formulas, self.member = formulas, member
        self.others: dict[tuple[tuple[int, float], ...], Trial | None] = {}

    def __missing__(self, slot: int) -> Any:
        if slot < len(self.formulas.program.nodes):
            return super().__missing__(slot)
        value = self[slot] = self.formulas.extra(slot, self)
        return value

    @cached_property
    def answers(self) -> Answers:
        return Answers(Values(self, self.member))

    @property
    def is_valid(self) -> bool:
        return all(self.value(slot) != 0 for slot in self.formulas.program.validations)

    def varied(self, changes: Mapping[str, float]) -> Trial | None:
        """The member with these values given, and without those that are NaN. None if that is bad input."""
        given = dict(self.given)
        for name, number in changes.items():
            field = self.formulas.engine.door.field(name)
            if number != number:
                given.pop(field.slot, None)
            elif field.lowest <= number <= field.highest:
                given[field.slot] = number
            else:
                return None
        key = tuple(sorted(given.items()))
        if key not in self.others:
            other = Trial(self.formulas, self.member._replace(given=given), self.functions)
            self.others[key] = other if other.is_valid else None
        return self.others[key]
