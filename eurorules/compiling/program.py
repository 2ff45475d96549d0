"""A compiled rulebook. It is plain data, which loads from the cache without lark, pint or sympy."""

from __future__ import annotations

from dataclasses import dataclass
from typing import Any

from ..language import statements as st
from ..language import syntax as s
from ..linking.model import Model

# An operation and its operands. Numbers and choices are floats, NaN where there is no value.
#
#   ("number", x)  ("constant", bool)  ("value", slot)     literals, and another node's value
#   ("given", slot)  ("stated", slot)  ("missing", slot)   what the member says of a name
#   ("override", slot, code)                               the given value, or else the code's
#   ("gate", slots, code)                                  the code's value, if those `require`s hold
#   ("cases", site, guards, values)                        a value more than guards means `otherwise`
#   ("outside", site)  ("marked", site, code)              a site is an index into Program.sites
#   ("among", code, choices)  ("interpolate", code, xs, ys)
#   ("all", *codes)  ("any", *codes)                       conditions, tried in order
#   (name, *codes)                                         any other function of the two runtimes
Code = tuple[Any, ...]

CONDITIONS = frozenset({"constant", "given", "among", "all", "any", "le", "eq", "negate", "as_condition"})

# What a check's node gives in place of a utilisation.
NOT_APPLICABLE = -float("inf")
FAILED = float("inf")
# The site of the cases that stand for a `when` or a `provided`.
NO_SITE = -1


@dataclass(eq=False)
class Node:
    """One statement's code. A `gate_only` node passes on the value of the statement's other node.

    `uses` are the slots that it may compute, and `asks` those whose given values it may read.
    """

    statement: st.Statement
    code: Code
    uses: tuple[int, ...]
    asks: tuple[int, ...]
    gate_only: bool = False


@dataclass(eq=False)
class Program:
    """A slot is an index into `nodes`, and a node uses lower slots only.

    A name's given value goes to its slot in `homes`, and its result is read from its slot in `slots`.
    `scopes` are the `require`s that hold for every member.
    """

    model: Model
    digest: str
    nodes: list[Node]
    homes: dict[str, int]
    slots: dict[str, int]
    checks: list[int]
    scopes: list[int]
    validations: list[int]
    notes: list[int]
    choices: list[str]
    sites: list[s.Expr]


def operands(code: Code) -> tuple[Code, ...]:
    match code[0]:
        case "number" | "constant" | "value" | "given" | "stated" | "missing" | "outside":
            return ()
        case "override" | "gate" | "marked":
            return (code[2],)
        case "among" | "interpolate":
            return (code[1],)
        case "cases":
            return (*code[2], *code[3])
    return code[1:]


def slots_in(code: Code) -> tuple[tuple[int, ...], tuple[int, ...]]:
    """The slots that the code may compute, and those whose given values it may read."""
    uses: dict[int, None] = {}
    asks: dict[int, None] = {}
    stack = [code]
    while stack:
        part = stack.pop()
        if part[0] == "value":
            uses[part[1]] = None
        elif part[0] == "gate":
            uses |= dict.fromkeys(part[1])
        elif part[0] in ("given", "stated", "override"):
            asks[part[1]] = None
        stack += reversed(operands(part))
    return tuple(uses), tuple(asks)
