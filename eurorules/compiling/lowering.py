"""sympy expressions to the operations that the runtimes know."""

from __future__ import annotations

from collections.abc import Callable
from functools import reduce
from typing import Any

import sympy

from . import symbolic
from .program import CONDITIONS, Code

_NAMED = {kind: name for name, kind in symbolic.FUNCTIONS.items()} | {symbolic.Log10: "log10"}
_NAMED |= {sympy.Min: "minimum", sympy.Max: "maximum", sympy.Abs: "absolute"}


def as_number(code: Code) -> Code:
    return ("as_number", code) if code[0] in CONDITIONS else code


def as_condition(code: Code) -> Code:
    return code if code[0] in CONDITIONS else ("as_condition", code)


class Lowering:
    """`slot` and `home` give where a name's value is read from, and where its given value is kept."""

    def __init__(self, slot: Callable[[str], int], home: Callable[[str], int]) -> None:
        self.slot, self.home = slot, home

    def number(self, expr: Any) -> Code:
        return as_number(self._lower(expr))

    def condition(self, expr: Any) -> Code:
        return as_condition(self._lower(expr))

    def _lower(self, expr: Any) -> Code:
        kind, args = type(expr), expr.args
        if kind is sympy.Symbol:
            return ("value", self.slot(expr.name))
        if isinstance(expr, sympy.Number):
            return ("number", float(expr))
        if expr is sympy.true or expr is sympy.false:
            return ("constant", bool(expr))
        if isinstance(expr, symbolic.Form) and kind not in _NAMED:
            return self._form(kind, args)
        if kind in (sympy.Add, sympy.Mul, sympy.Pow):
            return self._arithmetic(kind, *args)
        if kind is sympy.Not:
            return ("negate", self.condition(args[0]))
        first, *rest = map(self.number, args)
        if kind in (sympy.Min, sympy.Max):
            return _paired(_NAMED[kind], [first, *rest])
        if kind in _NAMED:
            return (_NAMED[kind], first)
        # Every ordering goes through one `le`, so that guards such as a <= b and b < a are exact complements.
        pair = (rest[0], first) if kind in (sympy.Ge, sympy.Lt) else (first, rest[0])
        relation = ("eq" if kind in (sympy.Eq, sympy.Ne) else "le", *pair)
        return ("negate", relation) if kind in (sympy.Gt, sympy.Lt, sympy.Ne) else relation

    def _arithmetic(self, kind: Any, left: Any, right: Any) -> Code:
        # Literals are Floats, so an exact -1 or 1/2 can only be sympy's way of writing minus, divide or root.
        minus_one = sympy.S.NegativeOne
        if kind is sympy.Pow:
            if right is sympy.S.Half:
                return ("sqrt", self.number(left))
            return ("power", self.number(left), self.number(right))
        if kind is sympy.Add:
            if type(right) is sympy.Mul and right.args[0] is minus_one:
                return ("subtract", self.number(left), self.number(right.args[1]))
            return ("add", self.number(left), self.number(right))
        if type(right) is sympy.Pow and right.args[1] is minus_one:
            return ("divide", self.number(left), self.number(right.args[0]))
        return ("multiply", self.number(left), self.number(right))

    def _form(self, kind: Any, args: Any) -> Code:
        if kind is symbolic.Cases:
            parts = args[1:]
            otherwise = parts[-1:] if len(parts) % 2 else ()
            guards = tuple(map(self.condition, parts[: len(parts) - len(otherwise) : 2]))
            return ("cases", int(args[0]), guards, tuple(map(self.number, (*parts[1::2], *otherwise))))
        if kind is symbolic.Outside:
            return ("outside", int(args[0]))
        if kind is symbolic.Marked:
            return ("marked", int(args[0]), self.number(args[1]))
        if kind in (symbolic.Given, symbolic.Stated):
            return ("given" if kind is symbolic.Given else "stated", self.home(args[0].name))
        if kind is symbolic.Among:
            return ("among", self.number(args[0]), tuple(map(float, args[1:])))
        if kind is symbolic.Interpolate:
            return ("interpolate", self.number(args[0]), tuple(map(float, args[1::2])), tuple(map(float, args[2::2])))
        operation = "all" if kind is symbolic.AllOf else "any"
        parts = list(map(self.condition, args))
        return (
            operation,
            *reduce(lambda flat, part: flat + (part[1:] if part[0] == operation else (part,)), parts, ()),
        )


def _paired(operation: str, codes: list[Code]) -> Code:
    """A balanced tree of pairs, which stays shallow however many values there are."""
    middle = len(codes) // 2
    return (operation, _paired(operation, codes[:middle]), _paired(operation, codes[middle:])) if middle else codes[0]
