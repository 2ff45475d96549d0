"""Faults, in an engineer's words."""

from __future__ import annotations

from collections.abc import Iterable

from ..compiling.program import Program
from ..errors import InputError
from ..language import statements as st
from ..language import syntax as s
from ..language.printer import formula_text
from ..linking.model import Model
from ..running.audit import Audit, Fault
from ..units.unit import pretty_unit
from .values import Values


def clause_label(model: Model, statement: st.Statement) -> str:
    """A clause's number, after its layer's name unless that is the code's."""
    layer, number, _ = model.cite(statement)
    return number if layer == model.code and number else f"{layer} {number}".strip()


def fault_text(program: Program, fault: Fault, values: Values | None = None) -> str:
    """Why a value is outside scope. With a member's `values`, it quotes those at fault."""
    statement = program.nodes[fault.subject if fault.kind == "require" else fault.slot].statement
    formulas, name = statement.formulas(), statement.name or st.keyword(statement)
    if fault.kind == "require":
        text = statement.description or f"the rules need {formula_text(formulas[-1])}"
    elif fault.kind == "undefined":
        text = f"{name} has no finite value, at {statement.span.place}"
    else:
        site = program.sites[fault.subject]
        if isinstance(site, s.Outside):
            text, formulas = site.reason, ()
        else:
            assert isinstance(site, s.Cases)
            formulas = tuple(branch.guard for branch in site.branches if branch.guard)
            count = "no case" if fault.kind == "gap" else "more than one case"
            text = f"{count} of {name} applies, at {site.span.place}"
    numbers = values.listed(*formulas) if values else ""
    return f"{text} ({'; '.join(filter(None, [clause_label(program.model, statement), numbers]))})"


def refuse_missing(program: Program, audit: Audit) -> None:
    """Raises if the audit met inputs that are needed and not given."""
    missing = [fault for fault in audit.faults if fault.kind == "missing"]
    if not missing:
        return
    lines, names = [], []
    for fault in {fault.subject: fault for fault in reversed(missing)}.values():
        definition = program.nodes[fault.subject].statement
        value = program.model.values[definition.name]
        names.append(definition.name)
        line = definition.name + (f" ({definition.description})" if definition.description else "")
        if value.kind.choices:
            more = ", …" * (len(value.kind.choices) > 8)
            line += f", one of {', '.join(value.kind.choices[:8])}{more}"
        elif value.unit.text:
            line += f", in {pretty_unit(value.unit.text)} or the like"
        if fault.slot != fault.subject:
            line += f", or else {program.nodes[fault.slot].statement.name}"
        lines.append(line + _needed_by(program, audit, fault.slot))
    entries = [name for name, value in program.model.values.items() if value.definition.catalogue]
    entries = [name for name in entries if program.homes[name] not in audit.frame.given]
    if entries and _catalogue_gives(program, entries[0], names):
        lines.append(f"or give {entries[0]}, a name from the catalogue")
    listed = f": {lines[0]}" if len(lines) == 1 else "s:" + "".join(f"\n  {line}" for line in lines)
    raise InputError(f"missing input{listed}", names)


def _needed_by(program: Program, audit: Audit, slot: int) -> str:
    users = (program.nodes[user] for user, reads in audit.reads.items() if slot in reads)
    names = (user.statement.name for user in users if isinstance(user.statement, st.Definition) and not user.gate_only)
    return next((f"; {name} needs it" for name in names), "")


def _catalogue_gives(program: Program, entry: str, names: Iterable[str]) -> bool:
    from ..linking.catalogues import catalogue

    table = catalogue(program.model.values[entry].definition.catalogue or "")
    return not set(names).isdisjoint(table.look_up(table.names()[0])[1])


def invalid(statement: st.Statement, values: Values) -> InputError:
    """The error for a `valid` that does not hold."""
    formulas = statement.formulas()
    nodes = (node for formula in reversed(formulas) for node in s.descend(formula))
    names = dict.fromkeys(node.name for node in nodes if isinstance(node, s.Name | s.Given))
    text = statement.description or f"the rules need {formula_text(formulas[-1])}"
    numbers = values.listed(formulas[-1])
    # Values from a catalogue are to be mended at the name that gave them.
    homes = values.program.homes
    for slot, entry in values.member.entries.items():
        if any(homes[name] in entry.given for name in names):
            names[values.program.nodes[slot].statement.name] = None
    return InputError(f"{text} ({numbers})" if numbers else text, names)
