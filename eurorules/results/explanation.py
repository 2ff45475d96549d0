"""What a rulebook says of a name, a clause or a reference."""

from __future__ import annotations

from typing import NamedTuple

from ..errors import InputError, shorten, suggestion
from ..language import statements as st
from ..language import syntax as s
from ..language.printer import formula_text, statement_text
from ..linking.layers import Key
from ..linking.library import plain
from ..linking.model import Model


class Explanation(NamedTuple):
    """`text` is the rule as it stands in its file, and `scope` holds the `require`s that bind it."""

    name: str
    kind: str
    description: str
    layer: str
    clause: str
    clause_title: str
    ref: str
    source: str
    text: str
    uses: list[str]
    used_by: list[str]
    scope: list[str]


def explain(model: Model, subject: str) -> list[Explanation]:
    uses = {key: _uses(statement) for key, statement in model.statements.items()}
    return [_explanation(model, key, uses) for key in rules_about(model, subject)]


def rules_about(model: Model, subject: str) -> list[Key]:
    keys = _matching(model, subject.strip())
    if not keys:
        known = [key[1] for key, one in model.statements.items() if one.name]
        hint = suggestion(subject, [*known, *(citation.clause for citation in model.citations.values())])
        raise InputError(f"{model.code} has no name, clause or reference '{shorten(subject)}'{hint}")
    return keys


def _matching(model: Model, subject: str) -> list[Key]:
    statements, wanted = model.statements, plain(subject)

    def in_clause(statement: st.Statement) -> bool:
        layer, number, _ = model.cite(statement)
        spellings = (number, layer + number, layer.partition(":")[0] + number)
        return bool(number) and any((plain(one) + ".").startswith((wanted + ".", wanted + "(")) for one in spellings)

    def cites(statement: st.Statement) -> bool:
        marks = (node for formula in statement.formulas() for node in s.descend(formula) if isinstance(node, s.Marked))
        refs = {plain(ref) for ref in (statement.ref, *(mark.ref for mark in marks)) if ref}
        return wanted in refs or f"({wanted})" in refs

    named = [key for key, one in statements.items() if one.name and one.name == subject]
    return (
        named
        or [k for k, one in statements.items() if in_clause(one)]
        or [k for k, v in statements.items() if cites(v)]
    )


def _uses(statement: st.Statement) -> list[str]:
    if isinstance(statement, st.Function):
        return [name for name in s.names_in(statement.body) if name not in statement.parameters]
    nodes = [node for formula in statement.formulas() for node in s.descend(formula)]
    functions = [node.function.name for node in nodes if isinstance(node, s.Marked) and node.function]
    return list(dict.fromkeys([*functions, *(node.name for node in nodes if isinstance(node, s.Name | s.Given))]))


def _explanation(model: Model, key: Key, uses: dict[Key, list[str]]) -> Explanation:
    statement = model.statements[key]
    layer, clause, title = model.cite(statement)
    users = [other for other, names in uses.items() if key[0] == "value" and statement.name in names]
    clauses = () if isinstance(statement, st.Assertion) else model.scopes.get(statement, ())
    requires = [one for one in model.assertions("require") if model.scopes[one][0] in clauses]
    return Explanation(
        name=statement.name,
        kind=st.keyword(statement),
        description=statement.description,
        layer=layer,
        clause=clause,
        clause_title=title,
        ref=statement.ref,
        source=statement.span.place,
        text=statement_text(statement),
        uses=uses[key],
        used_by=[
            name if space == "value" else f"{space} {name}"
            for space, name in users
            if model.statements[space, name].name
        ],
        scope=[
            formula_text(one.formulas()[-1]) + (f" when {formula_text(one.when)}" if one.when else "")
            for one in requires
        ],
    )
