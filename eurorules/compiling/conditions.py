"""A study's conditions, added to a compiled program as values of its own."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import replace
from typing import NamedTuple

from ..errors import InputError, RuleError, shorten
from ..language import statements as st
from ..language import syntax as s
from ..language.parser import parse_formula
from ..language.source import Source, Span
from ..linking.expand import Expander
from ..linking.layers import Stacked
from ..linking.model import Value
from ..units.dimensions import DimensionChecker
from ..units.kinds import CONDITION, PURE, Kind
from ..units.unit import NO_UNIT
from .lowering import Lowering
from .program import Code, Node, Program, slots_in
from .symbolic import Translator


class Condition(NamedTuple):
    """`name` is that of the condition's value. `margins` name numbers that are all at least 0 where it holds."""

    text: str
    name: str
    margins: tuple[str, ...]


def with_conditions(program: Program, texts: Sequence[str]) -> tuple[Program, list[Condition]]:
    """A copy of the program with the same checks and the same digest. Raises InputError."""
    extension = _Extension(program)
    conditions = []
    for text in texts:
        try:
            conditions.append(extension.condition(text))
        except RuleError as error:
            cause = str(error).split(": ", 1)[-1]
            raise InputError(f'subject_to "{shorten(text)}": {cause}', ["subject_to"]) from None
    return extension.program, conditions


class _Extension:
    def __init__(self, old: Program) -> None:
        model = replace(old.model, values=dict(old.model.values), citations=dict(old.model.citations))
        copies = {"nodes": [*old.nodes], "choices": [*old.choices], "sites": [*old.sites]}
        self.program = program = replace(old, model=model, homes=dict(old.homes), slots=dict(old.slots), **copies)  # type: ignore[arg-type]
        self.expander = Expander(Stacked(dict(model.written)))
        self.checker = DimensionChecker(lambda name: model.values[name].kind, old.choices)
        self.translator = Translator(program.choices, program.sites)
        self.lowering = Lowering(program.slots.__getitem__, program.homes.__getitem__)

    def condition(self, text: str) -> Condition:
        source = Source("subject_to", text)
        span = Span(source, 0, len(text))
        clause = st.Clause(span, "", "Conditions", "Study")
        self.program.model.citations[clause] = Stacked().cite(clause)
        written = st.Definition(span=span, clause=clause, kind="value", formula=parse_formula(source))
        definition = self.expander.statement(written)
        assert definition.formula
        self.checker.condition(definition.formula)
        name = self._add(definition, CONDITION, self._code(definition.formula))
        pairs = _orderings(definition.formula)
        return Condition(text, name, tuple(self._add(definition, PURE, self._margin(*pair)) for pair in pairs))

    def _code(self, formula: s.Expr) -> Code:
        return self.lowering.number(self.translator.expression(formula))

    def _margin(self, smaller: s.Expr, larger: s.Expr) -> Code:
        low, high = self._code(smaller), self._code(larger)
        size = ("maximum", ("maximum", ("absolute", low), ("absolute", high)), ("number", 1e-9))
        return ("divide", ("subtract", high, low), size)

    def _add(self, definition: st.Definition, kind: Kind, code: Code) -> str:
        program = self.program
        slot = len(program.nodes)
        name = f"subject_to {slot}"  # no rule can have a space in its name
        definition = replace(definition, name=name)
        program.nodes.append(Node(definition, code, *slots_in(code)))
        program.homes[name] = program.slots[name] = slot
        program.model.values[name] = Value(definition, kind, NO_UNIT)
        return name


def _orderings(formula: s.Expr) -> Iterator[tuple[s.Expr, s.Expr]]:
    """The smaller and the larger side of each inequality that must hold."""
    if isinstance(formula, s.Binary) and formula.operator == "and":
        yield from _orderings(formula.left)
        yield from _orderings(formula.right)
    elif isinstance(formula, s.Compare):
        for sign, left, right in zip(formula.operators, formula.operands, formula.operands[1:], strict=False):
            if sign[0] in "<>":
                yield (left, right) if sign[0] == "<" else (right, left)
