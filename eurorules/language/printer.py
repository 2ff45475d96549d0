"""Syntax trees back to text, in the order written."""

from __future__ import annotations

import textwrap
from collections.abc import Callable

from . import syntax as s
from .statements import Statement

LOOSEST, COMPARISON, SUM, PRODUCT, SIGN, POWER, ATOM = 0, 4, 5, 6, 7, 8, 9
_BINDING = {"or": 1, "and": 2, "not": 3, "+": SUM, "-": SUM, "*": PRODUCT, "/": PRODUCT, "^": POWER}

Substitute = Callable[[str], str | None]


def binding(expr: s.Expr) -> int:
    """How tightly a node holds together. One that is looser than its place asks for needs brackets."""
    match expr:
        case s.Binary():
            return _BINDING[expr.operator]
        case s.Unary():
            return SIGN if expr.operator == "-" else _BINDING["not"]
        case s.Compare() | s.Among():
            return COMPARISON
        case s.Cases():
            return LOOSEST
        case s.Marked():
            return binding(expr.operand)
        case s.Number():
            return SUM if expr.text.startswith("-") else SIGN if expr.unit else ATOM
    return ATOM


def formula_text(expr: s.Expr, substitute: Substitute | None = None) -> str:
    """The formula on one line. With `substitute`, names give way to the text that it returns for them."""
    return _Printer(substitute).text(expr)


def statement_text(statement: Statement) -> str:
    """A statement as it stands in its file."""
    span = statement.span
    return textwrap.dedent(" " * (span.column - 1) + span.text)


class _Printer:
    def __init__(self, substitute: Substitute | None) -> None:
        self.substitute = substitute

    def text(self, expr: s.Expr, place: int = LOOSEST) -> str:
        if isinstance(expr, s.Marked):
            return self.text(expr.operand, place)
        text, holds = self._bare(expr), binding(expr)
        if isinstance(expr, s.Name | s.Given) and self.substitute and (isinstance(expr, s.Name) or expr.stated):
            text = self.substitute(expr.name) or text
            holds = SUM if text.startswith("-") else SIGN if " " in text else ATOM
        return f"({text})" if holds < place else text

    def _list(self, items: tuple[s.Expr, ...]) -> str:
        return ", ".join(map(self.text, items))

    def _bare(self, expr: s.Expr) -> str:
        match expr:
            case s.Number():
                if not expr.unit:
                    return expr.text
                return f"{expr.text} {expr.unit}" if self.substitute else f"{expr.text} [{expr.unit}]"
            case s.Name():
                return expr.name
            case s.Choice():
                return f'"{expr.value}"'
            case s.Truth():
                return "yes" if expr.value else "no"
            case s.Given():
                return f"{'stated' if expr.stated else 'given'}({expr.name})"
            case s.Outside():
                return f'outside "{expr.reason}"'
            case s.Unary():
                return ("-" if expr.operator == "-" else "not ") + self.text(expr.operand, binding(expr))
            case s.Binary(operator="^"):
                return f"{self.text(expr.left, ATOM)}^{self.text(expr.right, POWER)}"
            case s.Binary():
                place = binding(expr)
                return f"{self.text(expr.left, place)} {expr.operator} {self.text(expr.right, place + 1)}"
            case s.Compare():
                first, *rest = (self.text(operand, SUM) for operand in expr.operands)
                return first + "".join(f" {sign} {text}" for sign, text in zip(expr.operators, rest, strict=True))
            case s.Among():
                return (
                    f"{self.text(expr.operand, SUM)} {'not in' if expr.negated else 'in'} ({self._list(expr.options)})"
                )
            case s.Call():
                return f"{expr.function}({self._list(expr.arguments)})"
            case s.Interpolate():
                points = ", ".join(f"({self._list(point)})" for point in expr.points)
                return f"interpolate({self.text(expr.operand)}, {points})"
            case s.With():
                bindings = ", ".join(f"{name.name} = {self.text(value)}" for name, value in expr.bindings)
                return f"{self.text(expr.operand, ATOM)} with ({bindings})"
        assert isinstance(expr, s.Cases)
        guards = [self.text(branch.guard, 1) if branch.guard else "otherwise" for branch in expr.branches]
        values = [self.text(branch.value) for branch in expr.branches]
        if expr.style == "if":
            return f"if {guards[0]} then {values[0]} else {values[1]}"
        return "cases(" + "; ".join(f"{guard}: {value}" for guard, value in zip(guards, values, strict=True)) + ")"
