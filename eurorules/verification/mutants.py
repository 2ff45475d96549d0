"""Small changes to a compiled program: one constant moved, or one comparison reversed.

The rules are compiled once more with a mark on every constant and comparison. An audit then tells which marks a member
reaches, and a mutant is that program with the code under one mark exchanged.
"""

from __future__ import annotations

from collections.abc import Iterable
from dataclasses import dataclass, replace
from functools import reduce
from typing import NamedTuple, TypeVar

from ..compiling.codegen import Functions
from ..compiling.compiler import compile_model
from ..compiling.program import Code, Program, operands
from ..language import statements as st
from ..language import syntax as s
from ..language.source import Span
from ..running import scalar
from ..running.engine import Engine
from ..units.dimensions import constant, unit_at
from .coverage import is_rule
from .members import place

CONSTANT, COMPARISON = "constant", "comparison"
STEP = 0.1
_OPPOSITE = {"<": ">=", "<=": ">", ">": "<=", ">=": "<", "==": "!=", "!=": "=="}
S = TypeVar("S", bound=st.Statement)


class Mutant(NamedTuple):
    """A change to the text at `start`. In a `for` or a function it is one change, wherever that text is used."""

    file: str
    start: int
    kind: str
    place: str
    column: int
    change: str


@dataclass(eq=False)
class _Mark(s.Marked):
    """`value` is a constant's new one. `point` is its position, if it belongs to an interpolation."""

    mutant: Mutant | None = None
    value: float = 0.0
    point: tuple[int, int] | None = None


class _Marker:
    def __init__(self) -> None:
        self._constants: dict[Span, tuple[Mutant, float]] = {}

    def statement(self, statement: S) -> S:
        if not is_rule(statement):
            return statement
        changes: dict[str, object] = {
            part: self.expression(expr)
            for part in ("formula", "condition", "when")
            if (expr := getattr(statement, part, None))
        }
        if isinstance(statement, st.Check):
            whole = statement.comparison
            sign, (left, right) = whole.operators[0], map(self.expression, whole.operands)
            reverse = self._comparison(whole.span, sign, "<=" if sign == ">=" else ">=")
            sides = tuple(_Mark(whole.span, side, mutant=reverse) for side in (left, right))
            changes["comparison"] = s.Compare(whole.span, whole.operators, sides)
            changes["premises"] = tuple(st.Premise(self.expression(test), why) for test, why in statement.premises)
        return replace(statement, **changes)  # type: ignore[arg-type]

    def expression(self, expr: s.Expr, direction: int = 0) -> s.Expr:
        if isinstance(expr, s.Number):
            return self._constant(expr, expr, direction) if expr.text != "pi" else expr
        if isinstance(expr, s.Compare):
            links = list(
                map(self._link, expr.operators, expr.operands, expr.operands[1:], [expr] * len(expr.operators))
            )
            return reduce(lambda left, right: s.Binary(expr.span, "and", left, right), links)
        if isinstance(expr, s.Interpolate):
            marked: s.Expr = s.Interpolate(expr.span, self.expression(expr.operand), expr.points)
            for index, point in enumerate(expr.points):
                for axis, part in enumerate(point):
                    if constant(part) is not None and isinstance(number := _bare(part), s.Number):
                        marked = replace(self._constant(number, marked, 0), point=(axis, index))
            return marked
        return s.rebuild(expr, lambda child: self.expression(child, direction if isinstance(expr, s.Marked) else 0))

    def _link(self, sign: str, left: s.Expr, right: s.Expr, whole: s.Compare) -> s.Expr:
        # A limit moves so that a member which stands on it changes sides.
        down = -1 if sign in ("<=", ">") else 1
        link = s.Compare(whole.span, (sign,), (self.expression(left, -down), self.expression(right, down)))
        if sign == "==" and "=" not in whole.span.text:
            return link  # a table's key cell, in which no comparison is written
        at = whole.span._replace(
            start=whole.span.start + next(i for i, one in enumerate(whole.operands) if one is left)
        )
        return _Mark(whole.span, link, mutant=self._comparison(at, sign, _OPPOSITE[sign]))

    def _comparison(self, span: Span, sign: str, new: str) -> Mutant:
        return Mutant(span.source.name, span.start, COMPARISON, place(span), span.column, f"{sign} → {new}")

    def _constant(self, number: s.Number, operand: s.Expr, direction: int) -> _Mark:
        span = number.span
        if span not in self._constants:
            value = number.value + STEP * (direction or (-1 if number.value < 0 else 1)) * (abs(number.value) or 1)
            mutant = Mutant(
                span.source.name, span.start, CONSTANT, place(span), span.column, f"{number.text} → {value:.6g}"
            )
            self._constants[span] = mutant, value
        mutant, value = self._constants[span]
        return _Mark(span, operand, mutant=mutant, value=value * unit_at(span, number.unit).factor)


def _bare(expr: s.Expr) -> s.Expr:
    return _bare(expr.operand) if isinstance(expr, s.Marked) else expr


class Mutator:
    """`engine` runs the marked program, whose slots are those of the plain one. `slots` are each mutant's nodes."""

    def __init__(self, program: Program) -> None:
        model, marker = program.model, _Marker()
        new = {statement: marker.statement(statement) for statement in model.statements.values()}
        marked = replace(
            model,
            statements={key: new[one] for key, one in model.statements.items()},
            values={name: replace(one, definition=new[one.definition]) for name, one in model.values.items()},  # type: ignore[arg-type]
            scopes={new[one]: clauses for one, clauses in model.scopes.items()},
        )
        self.engine = Engine(compile_model(marked, program.digest))
        self.program = self.engine.program
        self._marks = {site: mark for site, mark in enumerate(self.program.sites) if isinstance(mark, _Mark)}
        self.slots: dict[Mutant, list[int]] = {}
        for slot, node in enumerate(self.program.nodes):
            for mutant in self.at(_sites(node.code)):
                self.slots.setdefault(mutant, []).append(slot)

    def at(self, sites: Iterable[int]) -> set[Mutant]:
        return {mutant for site in sites if site in self._marks and (mutant := self._marks[site].mutant)}

    def functions(self, mutant: Mutant) -> Functions:
        """The program with this one change."""
        nodes = list(self.program.nodes)
        for slot in self.slots[mutant]:
            nodes[slot] = replace(nodes[slot], code=self._changed(nodes[slot].code, mutant))
        functions = Functions(replace(self.program, nodes=nodes), scalar)
        functions.update(self.engine.scalar_functions)
        for slot in self.slots[mutant]:
            functions.pop(slot, None)
        return functions

    def _mark(self, code: Code, mutant: Mutant) -> _Mark | None:
        mark = self._marks.get(code[1]) if code[0] == "marked" else None
        return mark if mark and mark.mutant == mutant else None

    def _changed(self, code: Code, mutant: Mutant) -> Code:
        if code[0] == "utilisation" and self._mark(code[1], mutant):
            return ("utilisation", code[2], code[1])
        if mark := self._mark(code, mutant):
            if mutant.kind == COMPARISON:
                return ("as_number", ("negate", ("as_condition", code[2])))
            return _with_point(code[2], *mark.point, mark.value) if mark.point else ("number", mark.value)
        if code[0] == "cases":
            return (*code[:2], *(tuple(self._changed(part, mutant) for part in parts) for parts in code[2:]))
        parts = {id(part) for part in operands(code)}
        return tuple(self._changed(part, mutant) if id(part) in parts else part for part in code) if parts else code


def _sites(code: Code) -> Iterable[int]:
    stack = [code]
    while stack:
        part = stack.pop()
        if part[0] == "marked":
            yield part[1]
        stack += operands(part)


def _with_point(code: Code, axis: int, index: int, value: float) -> Code:
    if code[0] == "marked":
        return _with_point(code[2], axis, index, value)
    tables = [list(code[2]), list(code[3])]
    tables[axis][index] = value
    points = dict(sorted(zip(*tables, strict=True)))
    return (*code[:2], tuple(points), tuple(points.values()))
