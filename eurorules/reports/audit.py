"""A rulebook as a page to audit: every rule in force, by clause."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from itertools import groupby
from pathlib import PurePath

from ..compiling.program import Program
from ..language import statements as st
from ..linking.layers import Citation
from ..results.explanation import rules_about
from .document import Block, ClauseHeading, Columns, Document, Heading, Inline, Link, Notice, Paragraph, Table, joined
from .member import counted, record, rules_text
from .rules import Rules, doubts

_FEWEST_FOR_CONTENTS = 6


def rulebook_document(program: Program, subject: str | None = None) -> Document:
    """With a subject, only the rules of that name, clause or reference."""
    model, rules = program.model, Rules(program.model)
    statements = [
        model.statements[key] for key in (model.statements if subject is None else rules_about(model, subject))
    ]

    def place(statement: st.Statement) -> tuple[object, ...]:
        citation = model.cite(statement)
        layer = (citation.layer != model.code, model.layers.index(citation.layer))
        return (*layer, citation.sort_key(), statement.span.source.name, statement.clause.span.start)

    clauses: dict[Citation, list[st.Statement]] = {}
    for statement in sorted(statements, key=lambda one: (place(one), one.span.start)):
        clauses.setdefault(model.cite(statement), []).append(statement)
    targets = {citation: f"clause-{number}" for number, citation in enumerate(clauses, 1)}
    layers = dict.fromkeys(citation.layer for citation in clauses)

    blocks: list[Block] = [Paragraph(_census(statements)), record(program)]
    if len(clauses) >= _FEWEST_FOR_CONTENTS:
        for layer in layers:
            blocks += _contents(layer, {one: key for one, key in targets.items() if one.layer == layer})
    blocks += _lists(rules, [statement for group in clauses.values() for statement in group])
    for layer in layers:
        blocks.append(Heading(layer))
        for citation in (one for one in clauses if one.layer == layer):
            for file, group in groupby(clauses[citation], lambda one: PurePath(one.span.source.name).name):
                blocks.append(ClauseHeading(citation.clause, citation.title, f"{layer} · {file}", 2, targets[citation]))
                blocks += [block for statement in group for block in rules.blocks(statement)]
    return Document(f"Rules: {subject}" if subject else "The rules in force", blocks, rules_text(program), signed=False)


def _census(statements: Sequence[st.Statement]) -> str:
    kinds = [st.keyword(statement) for statement in statements]
    nouns = {"input": "input", "parameter": "national parameter", "value": "formula", "check": "check"}
    counts = [counted(kinds.count(kind), noun) for kind, noun in nouns.items() if kind in kinds]
    return f"{counted(len(statements), 'rule')}, set from the text that is run" + (
        f"; among them {', '.join(counts)}." if counts else "."
    )


def _contents(layer: str, targets: dict[Citation, str]) -> list[Block]:
    rows = [[Link(one.clause, key), Link(one.title, key)] for one, key in targets.items()]
    half = (len(rows) + 1) // 2
    return [Heading(f"Contents: {layer}"), Columns([Table([], rows[:half])], [Table([], rows[half:])])]


def _lists(rules: Rules, statements: Sequence[st.Statement]) -> Iterator[Block]:
    """What an auditor looks for first."""
    by_reason: dict[str, list[Inline]] = {}
    for statement in statements:
        for reason in doubts(rules.model, statement):
            by_reason.setdefault(reason, []).append(rules.mention(statement))
    if by_reason:
        yield Notice(
            "Unconfirmed rules (a raised ? marks a single value)",
            [[*joined(names), f": {reason}"] for reason, names in by_reason.items()],
        )
    for kind, heading in (("parameter", "National parameters"), ("check", "Checks")):
        if found := [rules.mention(one) for one in statements if st.keyword(one) == kind]:
            yield from (Heading(heading), Paragraph(joined(found)))
