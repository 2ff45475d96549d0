"""What has to be proved: each set of guards in a program, with the conditions under which it is evaluated."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property

from ..compiling.program import NO_SITE, Code, Program, operands
from ..language import statements as st
from ..language import syntax as s
from ..language.source import Span

# Conditions that have a value, and that value.
Path = tuple[tuple[Code, bool], ...]


@dataclass(frozen=True, eq=False)
class Obligation:
    """`written` is the `cases` or table that the guards belong to, which for a table's columns is not their site.

    `written_path` leads to that, and so leaves out which row is taken.
    """

    slot: int
    site: int
    guards: tuple[Code, ...]
    has_otherwise: bool
    path: Path
    cases: s.Cases
    written: s.Cases
    written_path: Path

    @property
    def span(self) -> Span:
        """Where to point: at the word `cases` or `table`, or for columns at the header."""
        first = self.cases.branches[0].guard
        return first.span if first and self.written is not self.cases else self.cases.span


def obligations(program: Program) -> Iterator[Obligation]:
    for slot, node in enumerate(program.nodes):
        stack: list[tuple[Code, Path, Obligation | None]] = [(node.code, (), None)]
        while stack:
            code, path, outer = stack.pop()
            cases = program.sites[code[1]] if code[0] == "cases" and code[1] != NO_SITE else None
            if isinstance(cases, s.Cases) and cases.style != "if":
                whole = (outer.cases, outer.path) if outer and is_columns_of(cases, outer.cases) else (cases, path)
                outer = Obligation(slot, code[1], code[2], len(code[3]) > len(code[2]), path, cases, *whole)
                yield outer
            stack += reversed([(part, path + more, outer) for part, more in _parts(code) if operands(part)])


def is_columns_of(inner: s.Cases, outer: s.Cases) -> bool:
    within = inner.span.source == outer.span.source and outer.span.start < inner.span.start < outer.span.end
    return inner.style == outer.style == "table" and within


def _parts(code: Code) -> Iterator[tuple[Code, Path]]:
    """The operands, each with what must hold for it to be evaluated."""
    match code:
        case ("override", slot, inner):
            yield inner, ((("given", slot), False),)
        case ("gate", slots, inner):
            yield inner, tuple((holding(slot), True) for slot in slots)
        case ("all" | "any" as operation, *parts):
            for index, part in enumerate(parts):
                yield part, tuple((earlier, operation == "all") for earlier in parts[:index])
        case ("cases", _, guards, values):
            yield from ((guard, ()) for guard in guards)
            for index, value in enumerate(values):
                if operands(value):
                    yield value, tuple((guard, other == index) for other, guard in enumerate(guards))
        case _:
            yield from ((part, ()) for part in operands(code))


def holding(slot: int) -> Code:
    return ("as_condition", ("value", slot))


class Facts:
    """What the structure of a program tells of its slots."""

    def __init__(self, program: Program) -> None:
        self.program = program

    @cached_property
    def asked(self) -> set[int]:
        """The home slots of which some rule asks `given` or `stated`."""
        found = set()
        stack = [node.code for node in self.program.nodes]
        while stack:
            code = stack.pop()
            if code[0] in ("given", "stated"):
                found.add(code[1])
            stack += operands(code)
        return found

    def may_be_given(self, home: int) -> bool:
        """A computed value is what its rule says, unless the rules themselves reckon with its being given."""
        return st.keyword(self.program.nodes[home].statement) == "input" or home in self.asked

    def must_be_given(self, home: int) -> bool:
        return not self.program.nodes[home].statement.formulas() and home not in self.asked

    @cached_property
    def cones(self) -> list[int]:
        """For each slot, a set of bits: itself, and all the slots that it may compute."""
        cones: list[int] = []
        for slot, node in enumerate(self.program.nodes):
            cones.append(1 << slot)
            for used in node.uses:
                cones[slot] |= cones[used]
        return cones

    def scope(self, slot: int) -> list[int]:
        """The `require`s that bind a slot from outside its code: those for every member, and those that use it."""
        program, statement = self.program, self.program.nodes[slot].statement
        outer = program.slots[statement.name] if isinstance(statement, st.Definition) else slot
        return [*program.scopes, *(program.nodes[outer].code[1] if outer != slot else ())]

    @cached_property
    def outcomes(self) -> list[frozenset[float] | None]:
        """For each slot, the few values that it can take, or None if they are not few."""
        found: list[frozenset[float] | None] = []
        for node in self.program.nodes:
            found.append(self._outcomes(node.code, found))
        return found

    def offered(self, home: int) -> frozenset[float] | None:
        """The values that can be given for a choice or a condition."""
        kind = self.program.model.values[self.program.nodes[home].statement.name].kind
        if kind.sort == "choice":
            return frozenset(float(self.program.choices.index(choice)) for choice in kind.choices)
        return frozenset({0.0, 1.0}) if kind.sort == "condition" else None

    def _outcomes(self, code: Code, known: list[frozenset[float] | None]) -> frozenset[float] | None:
        match code[0]:
            case "number":
                return frozenset({code[1]}) if abs(code[1]) < float("inf") else None
            case "as_number":
                return frozenset({0.0, 1.0})
            case "value":
                return known[int(code[1])]
            case "stated":
                return self.offered(code[1])
            case "override" | "gate" | "marked" | "minimum" | "maximum" | "missing" | "outside" | "cases":
                parts = [self._outcomes(part, known) for part in (code[3] if code[0] == "cases" else operands(code))]
                if code[0] == "override" and self.may_be_given(code[1]):
                    parts.append(self.offered(code[1]))
                return None if None in parts else frozenset[float]().union(*filter(None, parts))
        return None
