"""Each rule as one sympy expression, over explicit symbols and in N and mm.

Nothing is simplified: x/x must stay undefined at zero, and the order of operations must stay as written.
sympy's Piecewise, And and Or reorder and rewrite their arguments, so the language has forms of its own for them.
"""

from __future__ import annotations

from typing import Any

import sympy

from ..language import syntax as s
from ..units.dimensions import constant


class Form(sympy.Expr):  # type: ignore[misc]
    is_commutative = True


class Cases(Form):
    """A site number, then guards and values in turn, then the value of `otherwise` if there is one."""


class Outside(Form):
    """A site number."""


class Marked(Form):
    """A site number and a value."""


class AllOf(Form):
    """Conditions, tried in order until one is false."""


class AnyOf(Form):
    """Conditions, tried in order until one is true."""


class Among(Form):
    """A choice, then the codes that it may match."""


class Given(Form):
    """A symbol."""


class Stated(Form):
    """A symbol."""


class Interpolate(Form):
    """A value, then the coordinates of each point in turn."""


class Log10(Form):
    """A value."""


_RELATIONS = {"<": sympy.Lt, "<=": sympy.Le, ">": sympy.Gt, ">=": sympy.Ge, "==": sympy.Eq, "!=": sympy.Ne}
FUNCTIONS = {
    "abs": sympy.Abs,
    "exp": sympy.exp,
    "ln": sympy.log,
    "sin": sympy.sin,
    "cos": sympy.cos,
    "tan": sympy.tan,
    "atan": sympy.atan,
    "floor": sympy.floor,
    "ceil": sympy.ceiling,
    "min": sympy.Min,
    "max": sympy.Max,
}


class Translator:
    """Choices become their index in `choices`. `sites` lists the syntax that a trace or an audit refers back to."""

    def __init__(self, choices: list[str], sites: list[s.Expr]) -> None:
        self.choices, self.sites = choices, sites
        self._codes = {choice: code for code, choice in enumerate(choices)}

    def code(self, choice: str) -> int:
        if choice not in self._codes:
            self._codes[choice] = len(self.choices)
            self.choices.append(choice)
        return self._codes[choice]

    def _site(self, expr: s.Expr) -> Any:
        self.sites.append(expr)
        return sympy.Integer(len(self.sites) - 1)

    def expression(self, expr: s.Expr) -> Any:
        build = self.expression
        match expr:
            case s.Number():
                return sympy.Float(constant(expr))
            case s.Name():
                return sympy.Symbol(expr.name)
            case s.Choice():
                return sympy.Integer(self.code(expr.value))
            case s.Truth():
                return sympy.true if expr.value else sympy.false
            case s.Given():
                return (Stated if expr.stated else Given)(sympy.Symbol(expr.name))
            case s.Outside():
                return Outside(self._site(expr))
            case s.Marked():
                return Marked(self._site(expr), build(expr.operand))
            case s.Unary():
                return _negative(build(expr.operand)) if expr.operator == "-" else _negation(build(expr.operand))
            case s.Binary():
                return _binary(expr.operator, build(expr.left), build(expr.right))
            case s.Compare():
                links = list(map(self._relation, expr.operators, expr.operands, expr.operands[1:]))
                return links[0] if len(links) == 1 else AllOf(*links)
            case s.Among():
                among = self._among(expr.operand, expr.options)
                return _negation(among) if expr.negated else among
            case s.Call():
                return _call(expr.function, list(map(build, expr.arguments)))
            case s.Interpolate():
                points = (sympy.Float(constant(part)) for point in expr.points for part in point)
                value = Interpolate(build(expr.operand), *points)
                doubted = (part for point in expr.points for part in point if isinstance(part, s.Marked))
                return next((Marked(self._site(part), value) for part in doubted), value)
            case s.Cases():
                return Cases(self._site(expr), *map(build, s.children(expr)))
        raise TypeError(f"{type(expr).__name__} has no value for one member")

    def _relation(self, sign: str, left: s.Expr, right: s.Expr) -> Any:
        if isinstance(right, s.Choice):
            among = self._among(left, (right,))
            return among if sign == "==" else _negation(among)
        return _RELATIONS[sign](self.expression(left), self.expression(right), evaluate=False)

    def _among(self, operand: s.Expr, options: tuple[s.Expr, ...]) -> Any:
        if all(isinstance(option, s.Choice) for option in options):
            return Among(self.expression(operand), *map(self.expression, options))
        return AnyOf(*(self._relation("==", operand, option) for option in options))


def _negative(value: Any) -> Any:
    return sympy.Mul(sympy.S.NegativeOne, value, evaluate=False)


def _negation(condition: Any) -> Any:
    return sympy.Not(condition, evaluate=False)


def _binary(operator: str, left: Any, right: Any) -> Any:
    if operator in ("and", "or"):
        return (AllOf if operator == "and" else AnyOf)(left, right)
    if operator in "+-":
        return sympy.Add(left, right if operator == "+" else _negative(right), evaluate=False)
    if operator == "^":
        return sympy.Pow(left, right, evaluate=False)
    factor = right if operator == "*" else sympy.Pow(right, sympy.S.NegativeOne, evaluate=False)
    return sympy.Mul(left, factor, evaluate=False)


def _call(function: str, arguments: list[Any]) -> Any:
    if function == "sqrt":
        return sympy.Pow(arguments[0], sympy.S.Half, evaluate=False)
    if function == "log10":
        return Log10(*arguments)
    return FUNCTIONS[function](*arguments, evaluate=False)
