"""Syntax trees as mathematics, in the order written."""

from __future__ import annotations

from collections.abc import Callable, Iterable
from dataclasses import replace

from ..errors import printable
from ..language import syntax as s
from ..language.printer import ATOM, COMPARISON, LOOSEST, POWER, PRODUCT, SIGN, SUM, binding
from ..results.values import Shown
from ..units.numbers import rounded
from ..units.unit import pretty_unit
from .maths import THIN, Atom, Barred, Fenced, Fraction, Linked, Node, Operator, Root, Row, Script, relation, row, words

SIGNS = {"<": "<", "<=": "≤", ">": ">", ">=": "≥", "==": "=", "!=": "≠"}
_FENCES = {"abs": "||", "floor": "⌊⌋", "ceil": "⌈⌉"}
_SHORT_CHOICE = 30


def value_node(value: Shown, unit: str = "", digits: int = 4, bold: bool = False) -> Node:
    if value is None or isinstance(value, str):
        text = "no value" if value is None else printable(value)
        return words(text) if len(text) > _SHORT_CHOICE else Atom("result" if bold else "text", text)
    return _quantity(rounded(value, digits), unit, bold)


def _quantity(number: str, unit: str | None, bold: bool = False) -> Node:
    def digits(text: str) -> Atom:
        return Atom("result" if bold else "number", text.replace("-", "−"))

    mantissa, _, exponent = number.lower().partition("e")
    parts: list[Node] = [digits(mantissa)]
    if exponent:
        parts += [Operator("×", 0.08), Script(digits("10"), above=digits(str(int(exponent))))]
    if unit:
        parts += [Operator("", 0.11), Atom("result" if bold else "upright", pretty_unit(unit))]
    return parts[0] if len(parts) == 1 else row(*parts)


def listed(items: Iterable[Node], separator: str = ",", rank: int = 2) -> Row:
    joint = (Operator(separator, 0, rank), Operator("", 0.14))
    return row(*[part for item in items for part in (*joint, item)][2:])


def keyword(text: str, rank: int = 1) -> Operator:
    return Operator(text, 0.4, rank)


class Typesetter:
    """`name` gives a name's symbol. With `value`, names give way to what that returns for them, if anything."""

    def __init__(self, name: Callable[[str], Node], value: Callable[[str], Node | None] | None = None) -> None:
        self.name, self.value = name, value
        self._in_exponent = False

    def node(self, expr: s.Expr, place: int = LOOSEST) -> Node:
        node, holds = self._bare(expr)
        return Fenced(node) if holds < place else node

    def _bare(self, expr: s.Expr) -> tuple[Node, int]:
        """The node, and how tightly it holds together."""
        match expr:
            case s.Marked(unconfirmed=None):
                return self._bare(expr.operand)
            case s.Marked():
                return Script(self.node(expr.operand, ATOM), above=Atom("result", "?")), POWER
            case s.Number():
                return _with_binding(Atom("letter", "π") if expr.text == "pi" else _quantity(expr.text, expr.unit))
            case s.Name() | s.Given(stated=True):
                if self.value and (value := self.value(expr.name)):
                    return _with_binding(value)
                if isinstance(expr, s.Name):
                    return self.name(expr.name), ATOM
                return _call("stated", self.name(expr.name)), POWER
            case s.Given():
                return row(self.name(expr.name), Operator("", 0.14), Atom("upright", "is given")), COMPARISON
            case s.Unary(operator="not", operand=s.Given(stated=False) as given):
                return row(self.name(given.name), Operator("", 0.14), Atom("upright", "is not given")), COMPARISON
            case s.Unary(operator="not"):
                return row(Atom("upright", "not"), Operator("", 0.14), self.node(expr.operand, SUM)), binding(expr)
            case s.Unary():
                return row(Operator("−"), self.node(expr.operand, PRODUCT)), SUM
            case s.Choice():
                return value_node(expr.value), ATOM
            case s.Truth():
                return value_node("yes" if expr.value else "no"), ATOM
            case s.Outside():
                return words(f"outside scope: {printable(expr.reason)}"), LOOSEST
            case s.Binary():
                return self._binary(expr)
            case s.Call(function="sqrt"):
                return Root(self.node(expr.arguments[0])), POWER
            case s.Call() if expr.function in _FENCES:
                return Fenced(self.node(expr.arguments[0]), _FENCES[expr.function]), ATOM
            case s.Call():
                return row(self.function(expr.function), Fenced(listed(map(self.node, expr.arguments)))), POWER
        return self._wordy(expr), binding(expr) if not isinstance(expr, s.With | s.Interpolate) else SIGN

    def function(self, name: str) -> Node:
        return Script(Atom("upright", "log"), Atom("number", "10")) if name == "log10" else Atom("upright", name)

    def _wordy(self, expr: s.Expr) -> Node:
        match expr:
            case s.Compare():
                first, *rest = (self.node(operand, SUM) for operand in expr.operands)
                signs = (relation(SIGNS[sign], COMPARISON) for sign in expr.operators)
                return row(first, *(part for pair in zip(signs, rest, strict=True) for part in pair))
            case s.Among():
                options = Fenced(listed(map(self.node, expr.options)), "{}")
                return row(self.node(expr.operand, SUM), relation("∉" if expr.negated else "∈", COMPARISON), options)
            case s.Interpolate():
                points = (Fenced(listed(map(self.node, point))) for point in expr.points)
                table = Atom("upright", "…") if self.value and not _reads(expr.points) else listed(points)
                return _call("interpolate", listed([self.node(expr.operand), table], ";"))
            case s.With():
                changes = (row(self.name(one.name), relation("="), self.node(value)) for one, value in expr.bindings)
                return row(self.node(expr.operand, ATOM), keyword("with"), Fenced(listed(changes)))
        assert isinstance(expr, s.Cases)
        return listed((self._branch(branch) for branch in expr.branches), ";", 0)

    def _branch(self, branch: s.Branch) -> Node:
        guard: list[Node] = (
            [keyword("if"), self.node(branch.guard, 1)]
            if branch.guard
            else [Operator("", 0.2), Atom("upright", "otherwise")]
        )
        return row(self.node(branch.value, 1), *guard)

    def _binary(self, expr: s.Binary) -> tuple[Node, int]:
        place = binding(expr)
        if expr.operator == "^":
            return self._power(expr), POWER
        if expr.operator == "/" and not self._in_exponent:
            return Fraction(self.node(expr.left), self.node(expr.right)), POWER
        if expr.operator in ("and", "or"):
            # Brackets spare the reader from knowing that `and` binds tighter than `or`.
            left, right = (self.node(side, 0 if binding(side) == place else 3) for side in (expr.left, expr.right))
            return row(left, keyword(expr.operator, place), right), place
        left, left_holds = self._bare(expr.left)
        right = self.node(expr.right, POWER if expr.operator == "/" else place + 1)
        # A product that starts with a minus sign needs no brackets of its own, but then holds like a sum.
        leads = left_holds == SUM and not _is_sum(expr.left)
        left = Fenced(left) if left_holds < place and not leads else left
        if expr.operator == "*":
            sign = self._times(left, right, expr.left)
        else:
            sign = Operator(expr.operator.replace("-", "−"), 0 if expr.operator == "/" else 0.22, place)
        return row(left, sign, right), SUM if leads else place

    def _times(self, left: Node, right: Node, before: s.Expr) -> Operator:
        if self.value:
            return Operator("×", 0.18, PRODUCT)
        last = left.items[-1] if isinstance(left, Row) else left
        divides = self._in_exponent and any(isinstance(n, s.Binary) and n.operator == "/" for n in s.descend(before))
        if _is_compact(last) and _is_compact(right) and not _is_number(right) and not divides:
            return replace(THIN, rank=PRODUCT)
        return Operator("⋅", 0.15, PRODUCT)

    def _power(self, expr: s.Binary) -> Node:
        base = self.node(expr.left, ATOM)
        outer, self._in_exponent = self._in_exponent, True
        exponent = self.node(expr.right)
        self._in_exponent = outer
        body = base.body if isinstance(base, Linked) else base
        if isinstance(body, Script) and body.above is None and isinstance(exponent, Atom):
            # The power stands over the subscript.
            raised = replace(body, above=exponent)
            return replace(base, body=raised) if isinstance(base, Linked) else raised
        return Script(base, above=exponent)


def _call(function: str, body: Node) -> Row:
    return row(Atom("upright", function), Fenced(body))


def _reads(points: Iterable[tuple[s.Expr, s.Expr]]) -> bool:
    return any(s.names_in(part) for point in points for part in point)


def _with_binding(value: Node) -> tuple[Node, int]:
    first = value.items[0] if isinstance(value, Row) and value.items else value
    if isinstance(first, Atom) and first.text.startswith("−"):
        return value, SUM
    return value, SIGN if isinstance(value, Row) else ATOM


def _is_sum(expr: s.Expr) -> bool:
    return _is_sum(expr.operand) if isinstance(expr, s.Marked) else isinstance(expr, s.Binary) and binding(expr) == SUM


def _is_number(node: Node) -> bool:
    return _is_number(node.base) if isinstance(node, Script) else isinstance(node, Atom) and node.kind == "number"


def _is_compact(node: Node) -> bool:
    """Whether it can stand in a product with no sign beside it: a letter, a number, a root or a bracket."""
    match node:
        case Linked() | Barred():
            return _is_compact(node.body)
        case Script():
            return _is_compact(node.base)
        case Atom():
            return node.kind in ("letter", "number")
    return isinstance(node, Fenced | Root)
