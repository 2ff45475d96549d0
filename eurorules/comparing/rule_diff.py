"""The rules that differ between two rulebooks."""

from __future__ import annotations

from collections import Counter
from collections.abc import Hashable
from dataclasses import dataclass
from typing import Any, NamedTuple

from ..language import statements as st
from ..language import syntax as s
from ..language.printer import statement_text
from ..linking.model import Model
from ..rulebook import FilePath, Rulebook
from ..units.unit import parse_unit
from .variant import load_variant


class Rule(NamedTuple):
    """A rule as it stands in its file."""

    layer: str
    clause: str
    ref: str
    source: str
    text: str


@dataclass(frozen=True)
class RuleChange:
    """`change` is `added`, `removed` or `replaced`; `kind` is the statement's keyword, or `value`."""

    name: str
    kind: str
    change: str
    old: Rule | None
    new: Rule | None

    def to_dict(self) -> dict[str, Any]:
        return vars(self) | {"old": self.old and self.old._asdict(), "new": self.new and self.new._asdict()}


def diff(old: FilePath | Rulebook, new: FilePath | Rulebook) -> list[RuleChange]:
    """The rules replaced, added and removed between two variants. A new clause number alone is no difference."""
    before, after = (load_variant(variant)._engine.program.model for variant in (old, new))
    both = [(name, value, after.values[name]) for name, value in before.values.items() if name in after.values]
    shared = {name for name, first, second in both if first.definition.choices == second.definition.choices}
    old_rules, new_rules = _by_identity(before, shared), _by_identity(after, shared)
    changes = []
    for identity in old_rules | new_rules:
        first, second = old_rules.get(identity), new_rules.get(identity)
        if first and second and _content(first[0]) == _content(second[0]):
            continue
        statement = (first or new_rules[identity])[0]
        change = "replaced" if first and second else "removed" if first else "added"
        rules = (first and rule_of(before, first[1]), second and rule_of(after, second[1]))
        changes.append(RuleChange(statement.name, st.keyword(statement), change, *rules))
    return sorted(changes, key=lambda one: ("replaced", "added", "removed").index(one.change))


def rule_of(model: Model, statement: st.Statement) -> Rule:
    layer, clause, _ = model.cite(statement)
    return Rule(layer, clause, statement.ref, statement.span.place, statement_text(statement))


def _by_identity(model: Model, shared: set[str]) -> dict[Hashable, tuple[st.Statement, st.Statement]]:
    """Each statement as written and as linked. One with no name of its own is known by what it says, and how often.

    `bound`s and `read`s count only for the `shared` names: the others come and go with their values and choices.
    """
    found: dict[Hashable, tuple[st.Statement, st.Statement]] = {}
    unnamed = [(one, one) for one in model.directives if one.name in shared]
    for key, one in model.written.items():
        if one.name and key[0] != "jump":
            found[key] = (one, model.statements[key])
        else:
            unnamed.append((one, model.statements[key]))
    seen: Counter[Hashable] = Counter()
    for pair in unnamed:
        said = (pair[0].name, _content(pair[0]))
        seen[said] += 1
        found[said, seen[said]] = pair
    return found


def _content(statement: st.Statement) -> Hashable:
    """What a statement means, apart from its layout and its comments."""
    formulas = statement.formulas()
    more: tuple[Hashable, ...] = ()
    if isinstance(statement, st.Function):
        formulas, more = (statement.body,), statement.parameters
    elif isinstance(statement, st.Definition):
        dimension = None if statement.formula else parse_unit(statement.unit or "").dimension
        more = (statement.choices, dimension, *_limits(statement.limits))
    elif isinstance(statement, st.Bound):
        more = _limits(statement.limits)
    elif isinstance(statement, st.Spelling):
        more = (statement.patterns, statement.choice)
    elif isinstance(statement, st.Check):
        more = (len(statement.premises),)
    elif isinstance(statement, st.Assertion):
        more = (statement.kind, statement.description)
    nodes = (node for formula in formulas for node in s.descend(formula) if not isinstance(node, s.Marked))
    return (*more, *map(_meaning, nodes))


def _limits(limits: tuple[st.Limit, ...]) -> tuple[Hashable, ...]:
    return tuple((sign, number.value, number.unit) for sign, number in limits)


def _meaning(node: s.Expr) -> tuple[Any, ...]:
    fields = ("value", "unit", "name", "stated", "reason", "operator", "operators", "negated", "function")
    return (type(node), len(s.children(node)), *(getattr(node, field, None) for field in fields))
