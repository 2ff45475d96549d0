"""The syntax tree of formulas. Nodes compare by identity, and each knows where it was written."""

from __future__ import annotations

from collections.abc import Callable, Iterator
from dataclasses import dataclass
from typing import TYPE_CHECKING

from .source import Span

if TYPE_CHECKING:
    from .statements import Function

MAX_DEPTH = 100


@dataclass(eq=False, repr=False)
class Expr:
    span: Span


@dataclass(eq=False)
class Number(Expr):
    """A literal, in the unit written after it. `pi` is one too."""

    value: float
    text: str
    unit: str | None = None


@dataclass(eq=False)
class Choice(Expr):
    value: str


@dataclass(eq=False)
class Truth(Expr):
    value: bool


@dataclass(eq=False)
class Name(Expr):
    name: str


@dataclass(eq=False)
class Given(Expr):
    """`given(name)`, or with `stated` the value that was given."""

    name: str
    stated: bool


@dataclass(eq=False)
class Outside(Expr):
    reason: str


@dataclass(eq=False)
class Unary(Expr):
    """`-` or `not`."""

    operator: str
    operand: Expr


@dataclass(eq=False)
class Binary(Expr):
    """Arithmetic, `and` or `or`."""

    operator: str
    left: Expr
    right: Expr


@dataclass(eq=False)
class Compare(Expr):
    """A chain of comparisons, with one operand more than it has operators."""

    operators: tuple[str, ...]
    operands: tuple[Expr, ...]


@dataclass(eq=False)
class Among(Expr):
    operand: Expr
    options: tuple[Expr, ...]
    negated: bool = False


@dataclass(eq=False)
class Call(Expr):
    """Once linked, only built-in functions are called."""

    function: str
    arguments: tuple[Expr, ...]


@dataclass(eq=False)
class Interpolate(Expr):
    operand: Expr
    points: tuple[tuple[Expr, Expr], ...]


@dataclass(eq=False)
class Branch:
    """One case. `otherwise` has no guard."""

    span: Span
    guard: Expr | None
    value: Expr


@dataclass(eq=False)
class Cases(Expr):
    """Guarded alternatives. `style` says how they were written: `cases`, `if` or `table`."""

    branches: tuple[Branch, ...]
    style: str


@dataclass(eq=False)
class Marked(Expr):
    """A value with a reference of its own, or one that is not confirmed (then `unconfirmed` says why).

    Once linked, the body of a `function` is marked as that function's, where it was called.
    """

    operand: Expr
    ref: str = ""
    unconfirmed: str | None = None
    function: Function | None = None


@dataclass(eq=False)
class With(Expr):
    """In a property: the operand for the same member with other values given."""

    operand: Expr
    bindings: tuple[tuple[Name, Expr], ...]


def children(expr: Expr) -> tuple[Expr, ...]:
    match expr:
        case Binary():
            return (expr.left, expr.right)
        case Unary() | Marked():
            return (expr.operand,)
        case Compare():
            return expr.operands
        case Among():
            return (expr.operand, *expr.options)
        case Call():
            return expr.arguments
        case Interpolate():
            return (expr.operand, *(part for point in expr.points for part in point))
        case Cases():
            return tuple(part for branch in expr.branches for part in (branch.guard, branch.value) if part)
        case With():
            return (expr.operand, *(part for binding in expr.bindings for part in binding))
    return ()


def descend(expr: Expr) -> Iterator[Expr]:
    """The node and all below it, in the order written."""
    stack = [expr]
    while stack:
        node = stack.pop()
        yield node
        stack += reversed(children(node))


def names_in(expr: Expr) -> list[str]:
    """The values that a formula may compute. Asking whether a name was given computes nothing."""
    return list(dict.fromkeys(node.name for node in descend(expr) if isinstance(node, Name)))


def rebuild(expr: Expr, change: Callable[[Expr], Expr]) -> Expr:
    """A copy of the node with `change` applied to each of its children."""
    span = expr.span
    match expr:
        case Binary():
            return Binary(span, expr.operator, change(expr.left), change(expr.right))
        case Unary():
            return Unary(span, expr.operator, change(expr.operand))
        case Marked():
            return Marked(span, change(expr.operand), expr.ref, expr.unconfirmed, expr.function)
        case Compare():
            return Compare(span, expr.operators, tuple(map(change, expr.operands)))
        case Among():
            return Among(span, change(expr.operand), tuple(map(change, expr.options)), expr.negated)
        case Call():
            return Call(span, expr.function, tuple(map(change, expr.arguments)))
        case Interpolate():
            return Interpolate(span, change(expr.operand), tuple((change(x), change(y)) for x, y in expr.points))
        case Cases():
            branches = (Branch(b.span, b.guard and change(b.guard), change(b.value)) for b in expr.branches)
            return Cases(span, tuple(branches), expr.style)
        case With():
            return With(span, change(expr.operand), tuple((name, change(value)) for name, value in expr.bindings))
    return expr
