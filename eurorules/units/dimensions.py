"""Checking the dimensions and choices of formulas, once, when rules load."""

from __future__ import annotations

import operator
from collections.abc import Callable, Collection

from pint.util import UnitsContainer

from ..errors import suggestion
from ..language import syntax as s
from ..language.source import Span, rule_error
from .kinds import CONDITION, NOTHING, PURE, ZERO, Kind, common_kind
from .unit import Unit, dimension_of, parse_unit

_ARITHMETIC: dict[str, Callable[[float, float], float]] = {
    "+": operator.add,
    "-": operator.sub,
    "*": operator.mul,
    "/": operator.truediv,
}


def unit_at(span: Span, text: str | None) -> Unit:
    try:
        return parse_unit(text or "")
    except ValueError as cause:
        raise rule_error(span, str(cause)) from None


def constant(expr: s.Expr) -> float | None:
    """The value, in N and mm, of a formula made of literals alone."""
    match expr:
        case s.Number():
            return expr.value * unit_at(expr.span, expr.unit).factor
        case s.Marked():
            return constant(expr.operand)
        case s.Unary(operator="-"):
            value = constant(expr.operand)
            return None if value is None else -value
        case s.Binary() if expr.operator in _ARITHMETIC:
            left, right = constant(expr.left), constant(expr.right)
            if left is not None and right is not None and (right or expr.operator != "/"):
                return _ARITHMETIC[expr.operator](left, right)
    return None


def _powers(kind: Kind) -> UnitsContainer:
    return UnitsContainer(dict(kind.dimension or ()))


def _number(powers: UnitsContainer) -> Kind:
    return Kind("number", dimension_of((name, float(power)) for name, power in powers.items()))  # type: ignore[arg-type]


class DimensionChecker:
    """`kind_of` tells what a name stands for; `known_choices` are all that any rule can give."""

    def __init__(self, kind_of: Callable[[str], Kind], known_choices: Collection[str]) -> None:
        self.kind_of = kind_of
        self.known_choices = known_choices
        self.compared: dict[str, list[str]] = {}

    def kind(self, expr: s.Expr) -> Kind:
        match expr:
            case s.Number():
                if expr.value == 0 and not expr.unit:
                    return ZERO
                return Kind("number", unit_at(expr.span, expr.unit).dimension)
            case s.Name() | s.Given(stated=True):
                return self.kind_of(expr.name)
            case s.Choice():
                return Kind("choice", choices=(expr.value,))
            case s.Truth() | s.Given():
                return CONDITION
            case s.Marked():
                return self.kind(expr.operand)
            case s.Unary():
                return self.number(expr.operand) if expr.operator == "-" else self.condition(expr.operand)
            case s.Binary():
                return self._binary(expr)
            case s.Compare():
                for sign, left, right in zip(expr.operators, expr.operands, expr.operands[1:], strict=False):
                    self._compare(left, right, ordered=sign not in ("==", "!="))
                return CONDITION
            case s.Among():
                for option in expr.options:
                    self._compare(expr.operand, option, ordered=False)
                return CONDITION
            case s.Call():
                return self._call(expr)
            case s.Interpolate():
                return self._interpolate(expr)
            case s.Cases():
                for guard in (branch.guard for branch in expr.branches if branch.guard):
                    self.condition(guard)
                values = [branch.value for branch in expr.branches]
                return self._alike(values, self.kind, "one case gives {0} and another {1}")
            case s.With():
                for binding in expr.bindings:
                    self._alike(list(binding), self.kind, "cannot set {0} to {1}")
                return self.kind(expr.operand)
        return NOTHING

    def number(self, expr: s.Expr) -> Kind:
        kind = self.kind(expr)
        if kind.sort not in ("number", "nothing"):
            raise rule_error(expr.span, f"expected a number, but this is {kind.called}")
        return ZERO if kind == NOTHING else kind

    def condition(self, expr: s.Expr) -> Kind:
        kind = self.kind(expr)
        if kind not in (CONDITION, NOTHING):
            raise rule_error(expr.span, f"expected a condition, but this is {kind.called}")
        return CONDITION

    def _alike(self, exprs: list[s.Expr], kind_of: Callable[[s.Expr], Kind], complaint: str) -> Kind:
        first, kind = exprs[0], kind_of(exprs[0])
        for expr in exprs[1:]:
            other = kind_of(expr)
            merged = common_kind(kind, other)
            if merged is None:
                message = complaint.format(kind.called, other.called)
                raise rule_error(expr.span, message, (first.span, kind.label), (expr.span, other.label))
            first, kind = expr if kind in (ZERO, NOTHING) else first, merged
        return kind

    def _binary(self, expr: s.Binary) -> Kind:
        if expr.operator in ("and", "or"):
            self.condition(expr.left)
            return self.condition(expr.right)
        if expr.operator in "+-":
            complaint = "cannot add {0} to {1}" if expr.operator == "+" else "cannot subtract {1} from {0}"
            return self._alike([expr.left, expr.right], self.number, complaint)
        left, right = self.number(expr.left), self.number(expr.right)
        if expr.operator == "^":
            return self._power(expr, left, right)
        if ZERO in (left, right):
            return ZERO
        if right == PURE:
            return left
        return _number(_powers(left) * _powers(right) if expr.operator == "*" else _powers(left) / _powers(right))

    def _power(self, expr: s.Binary, base: Kind, power: Kind) -> Kind:
        if power.dimension:
            raise rule_error(expr.right.span, f"a power must be a pure number, but this is {power.called}")
        if not base.dimension:
            return PURE
        exponent = constant(expr.right)
        if exponent is None or not abs(exponent) <= 100:
            raise rule_error(expr.right.span, f"{base.called} can only be raised to a constant power, up to 100")
        return _number(_powers(base) ** exponent)

    def _compare(self, left: s.Expr, right: s.Expr, ordered: bool) -> None:
        kind = self._alike([left, right], self.number if ordered else self.kind, "cannot compare {0} with {1}")
        if kind.sort == "entry":
            raise rule_error(left.span, "a catalogue name cannot be compared; use the values that it gives")
        if kind.sort != "choice":
            return
        for literal, other in ((left, right), (right, left)):
            literal = literal.operand if isinstance(literal, s.Marked) else literal
            if isinstance(literal, s.Choice) and not isinstance(other, s.Choice):
                offered = self.kind(other)
                self.require_offered(literal, offered.choices if offered.closed else self.known_choices, other, offered)
                if isinstance(other, s.Name):
                    self.compared.setdefault(other.name, []).append(literal.value)

    @staticmethod
    def require_offered(literal: s.Choice, allowed: Collection[str], owner: s.Expr, kind: Kind) -> None:
        if literal.value not in allowed:
            name = owner.name if isinstance(owner, s.Name | s.Given) else "this value"
            quoted = [f'"{choice}"' for choice in kind.choices]
            hint = suggestion(f'"{literal.value}"', quoted) if len(quoted) > 8 else f"; it offers {', '.join(quoted)}"
            raise rule_error(literal.span, f'{name} has no choice "{literal.value}"{hint}')

    def _call(self, expr: s.Call) -> Kind:
        if expr.function in ("min", "max"):
            return self._alike(list(expr.arguments), self.number, f"cannot take the {expr.function} of {{0}} and {{1}}")
        kind = self.number(expr.arguments[0])
        if expr.function == "abs":
            return kind
        if expr.function == "sqrt":
            return _number(_powers(kind) ** 0.5) if kind.dimension else kind
        if kind.dimension:
            raise rule_error(expr.arguments[0].span, f"{expr.function} needs a pure number, but this is {kind.called}")
        return PURE

    def _interpolate(self, expr: s.Interpolate) -> Kind:
        previous = -float("inf")
        for x, y in expr.points:
            position = constant(x)
            if position is None or constant(y) is None or not position > previous:
                raise rule_error(x.span, "the points of interpolate are constants, in rising order")
            previous = position
        self._alike([expr.operand, *(x for x, _ in expr.points)], self.number, "cannot compare {0} with {1}")
        return self._alike([y for _, y in expr.points], self.number, "one point gives {0} and another {1}")
