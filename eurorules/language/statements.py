"""The statements of a rule file."""

from __future__ import annotations

from dataclasses import dataclass
from typing import NamedTuple

from .source import Span
from .syntax import Compare, Expr, Number

# The statements that only `verify` reads.
FOR_VERIFY = ("property", "jump", "sample")
# The keys of a member file that never reach the rules.
SETTINGS = ("title", "code", "annex", "rules")


@dataclass(eq=False)
class Clause:
    """One `clause` block. Blocks that share a number are still apart: each has its own scope.

    If it `defines` no value, function or check, its `require`s and `note`s hold for every member.
    """

    span: Span
    number: str
    title: str
    layer: str
    unconfirmed: str | None = None
    defines: bool = False


class Limit(NamedTuple):
    """A bound on a given value, such as `> 0`."""

    operator: str
    value: Number


@dataclass(eq=False, kw_only=True)
class Statement:
    """`unconfirmed` holds the reason, perhaps empty, if the statement is marked."""

    span: Span
    clause: Clause
    name: str = ""
    description: str = ""
    ref: str = ""
    unconfirmed: str | None = None
    replaces: bool = False

    def formulas(self) -> tuple[Expr, ...]:
        return ()


@dataclass(eq=False, kw_only=True)
class Definition(Statement):
    """A `value`, `parameter` or `input`. An input's formula is its default."""

    kind: str
    formula: Expr | None
    unit: str | None = None
    limits: tuple[Limit, ...] = ()
    choices: tuple[str, ...] = ()
    catalogue: str | None = None

    def formulas(self) -> tuple[Expr, ...]:
        return (self.formula,) if self.formula else ()


@dataclass(eq=False, kw_only=True)
class Function(Statement):
    parameters: tuple[str, ...]
    body: Expr


class Premise(NamedTuple):
    condition: Expr
    reason: str


@dataclass(eq=False, kw_only=True)
class Check(Statement):
    """`comparison` is one `<=` or `>=`."""

    comparison: Compare
    when: Expr | None = None
    premises: tuple[Premise, ...] = ()

    @property
    def sides(self) -> tuple[Expr, Expr]:
        """The effect and the resistance."""
        left, right = self.comparison.operands
        return (left, right) if self.comparison.operators == ("<=",) else (right, left)

    def formulas(self) -> tuple[Expr, ...]:
        return (*filter(None, [self.when]), *(premise.condition for premise in self.premises), self.comparison)


@dataclass(eq=False, kw_only=True)
class Assertion(Statement):
    """A `require`, `valid` or `note`, or one of FOR_VERIFY. Its description is its message; a note has no condition.

    A `jump` has the name of the property that it excuses.
    """

    kind: str
    condition: Expr | None
    when: Expr | None = None

    def formulas(self) -> tuple[Expr, ...]:
        return tuple(filter(None, [self.when, self.condition]))


@dataclass(eq=False, kw_only=True)
class Bound(Statement):
    limits: tuple[Limit, ...]


@dataclass(eq=False, kw_only=True)
class Spelling(Statement):
    """A `read`. With no `choice` the patterns are refused, and the description says why."""

    patterns: tuple[str, ...]
    choice: str | None


@dataclass(eq=False, kw_only=True)
class Keep(Statement):
    pass


@dataclass(eq=False, kw_only=True)
class Remove(Statement):
    """`kind` is `value`, `clause`, `checks` or a statement's keyword."""

    kind: str


@dataclass(eq=False, kw_only=True)
class Renumber(Statement):
    new: str


def keyword(statement: Statement) -> str:
    """What a statement is called in messages and listings."""
    if isinstance(statement, Definition | Assertion):
        return statement.kind
    return "read" if isinstance(statement, Spelling) else type(statement).__name__.lower()
