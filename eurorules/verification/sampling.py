"""Members to test properties on, made from the rules' `sample` statements and the bounds of their inputs.

A member is a function of a string of bytes, in which each decision has its own place. Smaller bytes give a simpler
member, which is what lets Hypothesis shrink a counterexample.
"""

from __future__ import annotations

import random
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import TypeVar

from ..compiling.codegen import Function
from ..language import statements as st
from ..language import syntax as s
from ..language.source import rule_error
from ..linking.catalogues import catalogue
from ..running.engine import Engine
from ..running.inputs import LARGEST, InBaseUnits
from .formulas import Formulas, Trial
from .members import Inputs, as_input, to_digits
from .obligations import Facts

T = TypeVar("T")
_FORMS = "a sample is made of `low <= x <= high`, `x == value`, `x in (…)`, `given(x)` and `not given(x)`"
# The share of the draws that falls on each end of a range, where limits are met exactly.
_END = 1 / 20
_DIGITS = 3


@dataclass
class _Draft:
    """A member in the making. `model` is an example that it stays near, if any."""

    formulas: Formulas
    genes: bytes
    inputs: Inputs
    model: Inputs

    def share(self, gene: int) -> float:
        return (self.genes[gene] * 256 + self.genes[gene + 1]) / 65536

    def pick(self, gene: int, options: Sequence[T]) -> T:
        return options[int(self.share(gene) * len(options))]

    def trial(self) -> Trial:
        return Trial(self.formulas, self.formulas.engine.door.member(self.inputs))


Draw = Callable[[_Draft], object]


class Sampler:
    """`examples` guide the inputs that no `sample` speaks of."""

    def __init__(self, engine: Engine, examples: Sequence[Inputs] = ()) -> None:
        self.engine, self.formulas = engine, Formulas(engine)
        self.size = 0
        self._named: set[str] = set()
        model = engine.program.model
        samples = model.assertions("sample")
        self._model_gene = self._gene()
        self._models: list[Inputs] = [{}, *examples]
        steps = [self._statement(sample) for sample in samples]
        # The samples of a layer say what a member is, for that layer and all beneath it.
        described = model.layers[: max((model.layers.index(one.clause.layer) + 1 for one in samples), default=0)]
        facts = Facts(engine.program)
        loose = [
            self._loose(name, always=facts.must_be_given(engine.program.homes[name]))
            for name, value in model.values.items()
            if value.definition.kind == "input" and name not in self._named
            if value.definition.clause.layer not in described and not value.definition.replaces
        ]
        self._steps = loose + steps

    def member(self, genes: bytes) -> Inputs:
        draft = _Draft(self.formulas, genes, {}, {})
        if draft.share(self._model_gene) >= 0.5:
            draft.model = self._models[int((draft.share(self._model_gene) - 0.5) * 2 * len(self._models)) - 1]
        for step in self._steps:
            step(draft)
        return draft.inputs

    def members(self, count: int, seed: int) -> list[Inputs]:
        generator = random.Random(seed)
        return [self.member(generator.randbytes(self.size)) for _ in range(count)]

    def _gene(self) -> int:
        self.size += 2
        return self.size - 2

    def _statement(self, sample: st.Assertion) -> Draw:
        assert sample.condition
        draw = self._draw(sample.condition)
        if sample.when is None:
            return draw
        when = self.formulas.compile(sample.when)
        return lambda draft: when(draft.trial()) == 1 and draw(draft)

    def _loose(self, name: str, always: bool) -> Draw:
        draw, gene = self._any(name), self._gene()
        return lambda draft: (always or draft.share(gene) >= (0.2 if name in draft.model else 0.5)) and draw(draft)

    def _draw(self, expr: s.Expr) -> Draw:
        match expr:
            case s.Marked():
                return self._draw(expr.operand)
            case s.Binary(operator="and"):
                both = [self._draw(expr.left), self._draw(expr.right)]
                return lambda draft: [draw(draft) for draw in both]
            case s.Binary(operator="or"):
                gene, options = self._gene(), list(map(self._draw, _alternatives(expr)))
                return lambda draft: draft.pick(gene, options)(draft)
            case s.Given(stated=False):
                return self._any(expr.name)
            case s.Unary(operator="not", operand=s.Given(stated=False) as given):
                self._named.add(given.name)
                return lambda draft: draft.inputs.pop(given.name, None)
            case s.Among(operand=s.Name() as name, negated=False):
                return self._listed(name.name, expr.options)
            case s.Compare(operators=("==",), operands=(s.Name() as name, value)):
                return self._listed(name.name, (value,))
            case s.Compare(operators=("<=", "<="), operands=(low, s.Name() as name, high)):
                return self._between(name.name, self._number(low), self._number(high))
        raise rule_error(expr.span, f"{_FORMS}, joined by `and` and `or`")

    def _number(self, expr: s.Expr) -> Callable[[_Draft], float]:
        function: Function = self.formulas.compile(expr)
        if any(isinstance(node, s.Name | s.Given) for node in s.descend(expr)):
            return lambda draft: float(function(draft.trial()))
        value = float(function(None))
        return lambda draft: value

    def _give(self, draft: _Draft, name: str, number: float) -> None:
        field = self.engine.door.field(name)
        if field.sort == "choice" and number == number:
            choices = self.engine.program.choices
            number = (
                number if number < len(choices) and choices[int(number)] in field.value.kind.choices else -LARGEST * 2
            )
        if field.lowest <= number <= field.highest:
            draft.inputs[name] = as_input(self.engine, name, float(f"{number:.15g}"))

    def _listed(self, name: str, options: Sequence[s.Expr]) -> Draw:
        self._named.add(name)
        gene, values = self._gene(), list(map(self._number, options))
        return lambda draft: self._give(draft, name, draft.pick(gene, values)(draft))

    def _between(self, name: str, low: Callable[[_Draft], float], high: Callable[[_Draft], float]) -> Draw:
        self._named.add(name)
        gene = self._gene()
        return lambda draft: self._within(draft, name, draft.share(gene), low(draft), high(draft))

    def _within(self, draft: _Draft, name: str, share: float, low: float, high: float) -> None:
        field = self.engine.door.field(name)
        if not low <= high:
            return
        share = min(max((share - _END) / (1 - 2 * _END), 0.0), 1.0)
        number = low * (high / low) ** share if low > 0 and high > 5 * low else low + share * (high - low)
        # An end that the bounds exclude gives way to a number near it.
        margin = (high - low) / 1000
        number += margin * ((number < field.lowest) - (number > field.highest))
        short = to_digits(self.engine, name, number, _DIGITS)
        fits = abs(short - number) <= (high - low) / 20 and field.lowest <= short <= field.highest
        self._give(draft, name, short if fits else number)

    def _any(self, name: str) -> Draw:
        """Anything that the input takes."""
        self._named.add(name)
        field, gene, kind_gene = self.engine.door.field(name), self._gene(), self._gene()
        if field.sort != "number":
            entries = catalogue(field.value.definition.catalogue).names() if field.value.definition.catalogue else []
            options = entries or field.value.kind.choices or ("no", "yes")
            return lambda draft: draft.inputs.update({name: draft.pick(gene, options)})
        unit = field.value.unit.factor
        low, high = (float(f"{edge:.11g}") if abs(edge) > 1e-300 else 0.0 for edge in (field.lowest, field.highest))

        def draw(draft: _Draft) -> None:
            share, typical = draft.share(gene), draft.model.get(name)
            if isinstance(typical, float) and typical:
                ends = sorted([typical / 3, typical * 3])
                self._within(draft, name, share, max(ends[0], low), min(ends[1], high))
            elif low > -LARGEST and high < LARGEST:
                self._within(draft, name, share, low, high)
            else:
                # With no second bound, every size from a hundredth to ten thousand of the unit gets its turn.
                first, last = draft.pick(kind_gene, [(0, 3), (0, 1), (-1, 0.5), (-2, 4)])
                size = to_digits(self.engine, name, unit * 10 ** (first + share * (last - first)), _DIGITS)
                sign = 1 if low > -LARGEST else -1 if high < LARGEST or draft.genes[kind_gene + 1] % 2 else 1
                start = low if low > -LARGEST else high if high < LARGEST else 0.0
                on_edge = draft.genes[kind_gene + 1] >= 244 and field.lowest <= start <= field.highest
                draft.inputs[name] = InBaseUnits(start if on_edge else f"{start + sign * size:.15g}")
                if not field.lowest <= draft.inputs[name] <= field.highest:  # type: ignore[operator]
                    del draft.inputs[name]

        return draw


def _alternatives(expr: s.Expr) -> list[s.Expr]:
    if isinstance(expr, s.Binary) and expr.operator == "or":
        return [*_alternatives(expr.left), expr.right]
    return [expr]
