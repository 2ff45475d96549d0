"""Lark's parse trees to the syntax trees of expressions and cases."""

from __future__ import annotations

import math
import re
from dataclasses import dataclass, field
from typing import Any, TypeAlias

import lark

from . import syntax as s
from .lexer import unquote
from .source import Source, Span, rule_error
from .statements import Premise

Tree: TypeAlias = "lark.Tree[Any]"
CONSTANTS = ("pi", "yes", "no")
MAX_TERMS = 500_000


@dataclass
class Tails:
    """What may follow a formula on its line."""

    description: str = ""
    ref: str = ""
    unconfirmed: str | None = None
    when: s.Expr | None = None
    premises: list[Premise] = field(default_factory=list)

    def mark(self, value: s.Expr) -> s.Expr:
        if self.ref or self.unconfirmed is not None:
            return s.Marked(value.span, value, self.ref, self.unconfirmed)
        return value


class FormulaBuilder:
    def __init__(self, source: Source) -> None:
        self.source = source
        self.loop_values: dict[str, str] = {}
        self.depth = 0
        self.terms = 0

    def span(self, node: Any) -> Span:
        place: Any = node if isinstance(node, lark.Token) else node.meta
        return Span(self.source, place.start_pos, place.end_pos)

    def text(self, token: Any) -> str:
        """A string's content, with loop variables filled in."""
        return self._filled(unquote(token))

    def name(self, token: Any) -> str:
        name = self._filled(str(token))
        if "{" in name:
            raise rule_error(self.span(token), "no `for` around this line gives a value for the braces in this name")
        return name

    def _filled(self, text: str) -> str:
        if "{" not in text:
            return text
        return re.sub(r"\{(\w+)\}", lambda found: self.loop_values.get(found[1], found[0]), text)

    def tails(self, *trees: Tree, allowed: tuple[str, ...] = ()) -> Tails:
        tails, seen = Tails(), set()
        for item in (item for tree in trees for item in tree.children):
            kind, first = item.data, item.children[0]
            if kind in ("when", "provided") and kind not in allowed:
                raise rule_error(self.span(item), f"this statement takes no `{kind}`")
            if kind in seen and kind != "provided":
                raise rule_error(self.span(item), f"this statement has its {kind} already")
            seen.add(kind)
            if kind == "when":
                tails.when = self.expression(first)
            elif kind == "provided":
                tails.premises.append(Premise(self.expression(first), self.text(item.children[1])))
            else:
                setattr(tails, kind, self.text(first) if first else "")
        return tails

    def expression(self, tree: Any) -> s.Expr:
        self.depth += 1
        self.terms += 1
        if self.depth > s.MAX_DEPTH:
            raise rule_error(self.span(tree), f"this formula nests deeper than the limit of {s.MAX_DEPTH}; split it")
        if self.terms > MAX_TERMS:
            raise rule_error(self.span(tree), f"written out, the rules pass the limit of {MAX_TERMS:,} terms")
        expr = self._expression(tree, self.span(tree), tree.children)
        self.depth -= 1
        return expr

    def _expression(self, tree: Tree, span: Span, parts: list[Any]) -> s.Expr:
        build = self.expression
        match tree.data:
            case "name":
                return _named(span, self.name(parts[0]))
            case "number":
                if not math.isfinite(float(parts[0])):
                    raise rule_error(span, "this number is too large")
                return s.Number(span, float(parts[0]), str(parts[0]), parts[1] and parts[1][1:-1].strip())
            case "choice":
                return s.Choice(span, self.text(parts[0]))
            case "binary":
                return s.Binary(span, str(parts[1]), build(parts[0]), build(parts[2]))
            case "prefixed":
                return _prefixed(span, str(parts[0]), build(parts[1]))
            case "compare":
                return s.Compare(span, tuple(map(str, parts[1::2])), tuple(map(build, parts[::2])))
            case "among" | "not_among":
                return s.Among(span, build(parts[0]), tuple(map(build, parts[1].children)), tree.data != "among")
            case "conditional":
                guard, chosen, other = map(build, parts)
                return s.Cases(span, (s.Branch(guard.span, guard, chosen), s.Branch(other.span, None, other)), "if")
            case "doubted":
                return s.Marked(span, build(parts[0]), unconfirmed="")
            case "outside":
                return s.Outside(span, self.text(parts[0]))
            case "call":
                return self._call(span, self.name(parts[0]), parts[1].children)
            case "varied":
                pairs = (binding.children for binding in parts[1:])
                return s.With(
                    span, build(parts[0]), tuple((s.Name(self.span(n), self.name(n)), build(v)) for n, v in pairs)
                )
            case "cases":
                return self._cases(span, parts[1:])
        raise rule_error(span, "a pair of values has a place only in interpolate; decimals are written with a point")

    def _call(self, span: Span, function: str, arguments: list[Any]) -> s.Expr:
        if function in ("given", "stated"):
            if len(arguments) != 1 or arguments[0].data != "name":
                raise rule_error(span, f"{function} takes one name")
            return s.Given(span, self.name(arguments[0].children[0]), function == "stated")
        if function == "interpolate":
            if len(arguments) < 3 or any(point.data != "point" for point in arguments[1:]):
                raise rule_error(
                    span, "interpolate takes a value and two or more points: interpolate(x, (0, 1), (1, 2))"
                )
            points = (point.children for point in arguments[1:])
            built = tuple((self.expression(x), self.expression(y)) for x, y in points)
            return s.Interpolate(span, self.expression(arguments[0]), built)
        return s.Call(span, function, tuple(map(self.expression, arguments)))

    def _cases(self, span: Span, branches: list[Tree]) -> s.Cases:
        built = []
        for branch in branches:
            guard, body = branch.children
            if guard.data == "otherwise" and branch is not branches[-1]:
                raise rule_error(self.span(guard), "`otherwise` must be the last case")
            value, tails = self.body(body)
            condition = None if guard.data == "otherwise" else self.expression(guard)
            built.append(s.Branch(self.span(branch), condition, self.tails(tails).mark(value)))
        return s.Cases(span, tuple(built), "cases")

    def body(self, tree: Tree) -> tuple[s.Expr, Tree]:
        """An expression or `cases`, and what follows it on its line."""
        if tree.data == "plain":
            return self.expression(tree.children[0]), tree.children[1]
        if tree.data == "table":
            raise rule_error(self.span(tree), "a table cannot stand inside a case; give it a name of its own")
        return self.expression(tree), tree.children[0]


def _named(span: Span, name: str) -> s.Expr:
    if name == "pi":
        return s.Number(span, math.pi, name)
    return s.Truth(span, name == "yes") if name in CONSTANTS else s.Name(span, name)


def _prefixed(span: Span, operator: str, operand: s.Expr) -> s.Expr:
    if operator == "+":
        return operand
    if operator == "-" and isinstance(operand, s.Number) and operand.text[0] not in "-p":
        return s.Number(span, -operand.value, "-" + operand.text, operand.unit)
    return s.Unary(span, operator, operand)
