"""Which rules and branches the expected values of the examples depend on."""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from dataclasses import dataclass, field
from typing import NamedTuple

from ..compiling.program import NOT_APPLICABLE, Program
from ..language import statements as st
from ..language import syntax as s
from ..language.printer import formula_text
from ..language.source import Span
from ..running.audit import Audit
from .examples import Case
from .members import place
from .obligations import is_columns_of

RULE, BRANCH = "rule", "branch"


class Key(NamedTuple):
    """A rule or a branch as it is written. In a `for` or a function it counts once, however often it is used."""

    file: str
    start: int
    end: int
    kind: str


class Item(NamedTuple):
    kind: str
    place: str
    clause: str
    text: str


@dataclass
class Coverage:
    items: dict[Key, Item] = field(default_factory=dict)
    reached: set[Key] = field(default_factory=set)

    def merge(self, other: Coverage) -> None:
        self.items = other.items | self.items
        self.reached |= other.reached

    def count(self, kind: str) -> tuple[int, int]:
        """How many are reached, and how many there are."""
        keys = [key for key in self.items if key.kind == kind]
        return len(self.reached.intersection(keys)), len(keys)

    @property
    def missed(self) -> list[Item]:
        return [self.items[key] for key in sorted(self.items.keys() - self.reached)]


def _key(span: Span, kind: str) -> Key:
    return Key(span.source.name, span.start, span.end, kind)


def is_rule(statement: st.Statement) -> bool:
    """Whether the statement has a formula on which a result can depend."""
    kind = st.keyword(statement)
    if isinstance(statement, st.Function):
        return not any(isinstance(node, s.With) for node in s.descend(statement.body))
    return kind not in (*st.FOR_VERIFY, "note") and bool(statement.formulas())


def cover(program: Program, cases: Iterable[Case]) -> Coverage:
    coverage = Coverage(dict(_items(program)))
    for case in cases:
        coverage.reached |= reached(Audit(case.answers().values.frame, dict.fromkeys(case.roots(), True)))
    return coverage


def reached(audit: Audit) -> set[Key]:
    program = audit.frame.functions.program
    computed = (slot for slot in audit.used if not audit.typed.get(slot) and audit.frame[slot] != NOT_APPLICABLE)
    statements = [program.nodes[slot].statement for slot in computed if not program.nodes[slot].gate_only]
    marks = (program.sites[site] for sites in audit.marks.values() for site in sites)
    statements += [mark.function for mark in marks if isinstance(mark, s.Marked) and mark.function]
    keys = {_key(statement.span, RULE) for statement in statements}
    for site, taken in audit.branches.items():
        if True in taken and isinstance(cases := program.sites[site], s.Cases):
            keys.add(_key(cases.branches[taken.index(True)].span, BRANCH))
    return keys


def _items(program: Program) -> Iterator[tuple[Key, Item]]:
    for statement in filter(is_rule, program.model.written.values()):
        clause = f"{statement.clause.layer} {statement.clause.number}".strip()
        name = statement.name or st.keyword(statement)
        label = (
            name if isinstance(statement, st.Definition) or not statement.name else f"{st.keyword(statement)} {name}"
        )
        yield _key(statement.span, RULE), Item(RULE, place(statement.span), clause, label)
        for formula in (statement.body,) if isinstance(statement, st.Function) else statement.formulas():
            for branch, text in _branches(formula):
                yield _key(branch.span, BRANCH), Item(BRANCH, place(branch.span), clause, f"{name}: {text}")


def _branches(formula: s.Expr) -> Iterator[tuple[s.Branch, str]]:
    """Each case, each arm of an `if`, and each cell of a table. A row that is split into columns is not one more."""
    for cases in (node for node in s.descend(formula) if isinstance(node, s.Cases)):
        for branch in cases.branches:
            inner = branch.value.operand if isinstance(branch.value, s.Marked) else branch.value
            if isinstance(inner, s.Cases) and is_columns_of(inner, cases):
                continue
            first = cases.branches[0].guard
            if branch.guard:
                yield branch, formula_text(branch.guard)
            else:
                yield branch, f"not ({formula_text(first)})" if first and cases.style == "if" else "otherwise"
