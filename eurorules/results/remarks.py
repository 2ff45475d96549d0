"""What a result must say besides its numbers: notes, unconfirmed rules, and national choices left open.

Each function takes a full audit, of one member or of many, and gives the rows that each remark is for.
"""

from __future__ import annotations

from collections.abc import Iterable
from functools import lru_cache

from ..compiling.program import NOT_APPLICABLE, Program
from ..language import statements as st
from ..language import syntax as s
from ..running.audit import Audit, Mask, both, either

_NO_REASON = "not confirmed by a source"


def _computed(audit: Audit, slot: int) -> Mask:
    """The rows that used a slot's rule, and not a value given in its place; for a check, those that it applies to."""
    rows = both(audit.used.get(slot, False), audit.typed.get(slot, False) ^ True)
    if rows is False or not isinstance(audit.frame.functions.program.nodes[slot].statement, st.Check):
        return rows
    return both(rows, audit.frame.value(slot) != NOT_APPLICABLE)


def doubts(audit: Audit, slot: int) -> dict[str, Mask]:
    """What is unconfirmed in the rule at a slot, as far as it was used."""
    program = audit.frame.functions.program
    statement, rows = program.nodes[slot].statement, _computed(audit, slot)
    if program.nodes[slot].gate_only:
        return {}
    marked: list[st.Statement | st.Clause] = [statement, statement.clause]
    keep = program.model.kept.get(statement.name) if isinstance(statement, st.Definition) else None
    layers = program.model.layers
    if keep and layers.index(statement.clause.layer) <= layers.index(keep.clause.layer):
        marked += [keep, keep.clause]
    reasons = [(one.unconfirmed, rows) for one in marked]
    for site, reached in audit.marks.get(slot, {}).items():
        mark = program.sites[site]
        assert isinstance(mark, s.Marked)
        reasons.append((mark.unconfirmed, reached))
    found: dict[str, Mask] = {}
    for reason, mask in reasons:
        if reason is not None and audit.runtime.any_row(mask):
            found[reason or _NO_REASON] = found.get(reason or _NO_REASON, False) | mask
    return found


def notes(audit: Audit) -> dict[str, Mask]:
    program, runtime = audit.frame.functions.program, audit.runtime
    model = program.model
    in_use: dict[st.Clause, Mask] = {}
    for slot, rows in audit.used.items():
        statement = program.nodes[slot].statement
        if not isinstance(statement, st.Assertion) and not program.nodes[slot].gate_only:
            rows = rows if st.keyword(statement) == "input" else _computed(audit, slot)
            for clause in model.scopes[statement]:
                in_use[clause] = either(in_use.get(clause, False), rows)
    found: dict[str, Mask] = {}
    for slot in program.notes:
        note = program.nodes[slot].statement
        clause = model.scopes[note][0]
        rows = in_use.get(clause, False) if clause.defines else True
        if runtime.any_row(rows) and runtime.any_row(rows := rows & (audit.frame.value(slot) == 1)):
            found[note.description] = found.get(note.description, False) | rows
    for slot in _idle_requires(program):
        if runtime.any_row(rows := both(audit.frame.value(slot) == 0, audit.used.get(slot, False) ^ True)):
            place = program.nodes[slot].statement.span.place
            text = f"the `require` at {place} is not met, but binds nothing, since no check can use its clause"
            found[f"{text}; in a clause of its own it would hold for every member"] = rows
    return found


@lru_cache(maxsize=64)
def _idle_requires(program: Program) -> list[int]:
    """Those of the top layers that no member can reach. Their author most likely meant them for all."""
    reached = {*program.checks, *program.scopes}
    for slot in reversed(range(len(program.nodes))):
        if slot in reached:
            reached.update(program.nodes[slot].uses)
    layers = program.model.layers
    newest = layers[layers.index(program.model.code) + 1 :] or layers[-1:]
    unreached = ((slot, node.statement) for slot, node in enumerate(program.nodes) if slot not in reached)
    return [slot for slot, one in unreached if st.keyword(one) == "require" and one.clause.layer in newest]


def open_choices(audit: Audit) -> dict[str, Mask]:
    """The national choices that were used, and of which the annex in force says nothing."""
    program = audit.frame.functions.program
    return {
        name: rows
        for name, slot in program.homes.items()
        if program.model.is_open_choice(program.model.values[name].definition)
        and audit.runtime.any_row(rows := _computed(audit, slot))
    }


def open_choices_text(annex: str, names: Iterable[str]) -> str:
    return (
        f"the {annex} annex file does not cover these national choices, so the recommended ones were used: "
        + ", ".join(names)
    )
