"""The result for one member."""

from __future__ import annotations

import os
from collections.abc import Iterable, Mapping
from functools import cached_property
from typing import Any

from ..errors import InputError
from ..language import statements as st
from ..running.audit import Audit
from ..running.engine import Engine
from ..running.frame import Frame
from ..running.inputs import Member
from ..running.shortcut import Figures
from . import remarks
from .assessment import OUTSIDE_SCOPE, CheckResult, assess, rank, summarise, why_lacking
from .trace import Trace
from .values import Values, quantity

FORMAT = 1


class Result:
    """A member's verdict: `pass`, `fail` or `outside scope`. All else is worked out when it is asked for.

    `utilisation` is the largest of the checks', and `governing` that check's name. Either is None where it
    has no meaning. `result[name]` is any value of the rulebook.
    """

    verdict: str
    utilisation: float | None
    governing: str | None
    title = ""
    _shown: tuple[str, ...] = ()
    # Notes on what was given and left aside before the member reached the rules.
    _asides: tuple[str, ...] = ()
    # Without this, Python would iterate by asking for result[0].
    __iter__ = None

    def __init__(self, engine: Engine, inputs: Mapping[str, object], figures: Figures | None = None) -> None:
        self._engine, self._inputs = engine, inputs
        self.verdict, self.utilisation, self.governing = rank(*figures) if figures else summarise(self.checks)

    @property
    def code(self) -> str:
        return self._engine.program.model.code

    @property
    def annex(self) -> str:
        return self._engine.program.model.annex

    @cached_property
    def _member(self) -> Member:
        return self._engine.door.member(self._inputs)

    @cached_property
    def _values(self) -> Values:
        return Values(Frame(self._engine.scalar_functions, self._member.given), self._member)

    @cached_property
    def _assessed(self) -> dict[int, CheckResult]:
        return assess(self._values)

    @cached_property
    def _roots(self) -> list[int]:
        program = self._engine.program
        return list(dict.fromkeys([*self._assessed, *program.scopes, *(program.slots[name] for name in self._shown)]))

    @cached_property
    def _audit(self) -> Audit:
        # Checks that do not apply are audited too, since an unconfirmed rule may be what excuses them.
        return Audit(self._values.frame, dict.fromkeys([*self._roots, *self._engine.program.checks], True))

    @property
    def checks(self) -> list[CheckResult]:
        """The checks that apply."""
        return list(self._assessed.values())

    def __getitem__(self, name: str) -> Any:
        """A pint quantity, or a choice's string. Raises InputError if the rules give it no value."""
        field, values = self._engine.door.field(name), self._values
        slot = self._engine.program.slots[name]
        value = values[name]
        if field.slot not in self._member.given and (number := values.frame.value(slot)) != number:
            raise InputError(f"{name} is outside scope: {why_lacking(values, slot)}", [name])
        return value if isinstance(value, str) else quantity(value, values.unit(name))

    def showing(self, names: Iterable[str] | str) -> Result:
        """The same result with these names in its trace and values too, even where no check needs them."""
        shown = Result(self._engine, self._inputs)
        shown.title, shown._asides = self.title, self._asides
        shown._shown = (*self._shown, *([names] if isinstance(names, str) else names))
        for name in shown._shown:
            slot = self._engine.program.slots[self._engine.door.field(name).name]
            why_lacking(shown._values, slot)
        return shown

    @cached_property
    def trace(self) -> Trace:
        from .tracing import build_trace

        program = self._engine.program
        doubted = [slot for slot in self._audit.used if remarks.doubts(self._audit, slot)]
        return build_trace(self._values, self._audit, [*self._roots, *(s for s in doubted if s not in program.checks)])

    @property
    def reasons(self) -> list[str]:
        """Why checks are outside scope."""
        return list(dict.fromkeys(check.reason for check in self.checks if check.verdict == OUTSIDE_SCOPE))

    @property
    def notes(self) -> list[str]:
        """The rules' remarks on this member, and the national choices that its annex leaves open."""
        notes = list(remarks.notes(self._audit))
        if names := remarks.open_choices(self._audit):
            notes.append(remarks.open_choices_text(self.annex, names))
        notes += self._asides
        for name in self._shown:
            if self._values[name] is None:
                notes.append(f"{name} has no value: {why_lacking(self._values, self._engine.program.slots[name])}")
        return notes

    @property
    def unconfirmed(self) -> dict[str, str]:
        """The unconfirmed rules that the result depends on, and what is in doubt about each."""
        nodes = self._engine.program.nodes
        found = {slot: remarks.doubts(self._audit, slot) for slot in sorted(self._audit.used)}
        return {nodes[slot].statement.name or "scope": "; ".join(why) for slot, why in found.items() if why}

    @property
    def overridden(self) -> list[str]:
        """The names given in place of a rule or of the catalogue."""
        member, nodes = self._member, self._engine.program.nodes
        supplied = {slot: value for entry in member.entries.values() for slot, value in entry.given.items()}
        return [
            nodes[slot].statement.name
            for slot, value in member.own.items()
            if st.keyword(nodes[slot].statement) != "input" or supplied.get(slot, value) != value
        ]

    @property
    def assumed(self) -> list[str]:
        """The inputs whose defaults were used."""
        program, given = self._engine.program, self._member.given
        inputs = (name for name, value in program.model.values.items() if value.definition.kind == "input")
        used = [name for name in inputs if program.homes[name] in self._audit.used.keys() - given.keys()]
        return [name for name in used if self._values[name] is not None]

    @property
    def unused(self) -> list[str]:
        """The names that were given, and that no check needed."""
        seen = self._audit.used.keys() | self._audit.asked.keys() | self._member.entries.keys()
        return [self._engine.program.nodes[slot].statement.name for slot in self._member.own if slot not in seen]

    def to_dict(self, trace: bool = True) -> dict[str, Any]:
        """The result as JSON holds it."""
        program, values = self._engine.program, self._values
        statements = (program.nodes[slot].statement for slot in (*self._member.own, *sorted(self._audit.used)))
        names = dict.fromkeys(one.name for one in statements if isinstance(one, st.Definition))
        record = {
            "format": FORMAT,
            "title": self.title,
            "code": self.code,
            "annex": self.annex,
            "layers": list(program.model.layers),
            "rules": program.digest,
            "verdict": self.verdict,
            "utilisation": self.utilisation,
            "governing": self.governing,
            "reasons": self.reasons,
            "checks": [dict(vars(check)) for check in self.checks],
            "values": {name: {"value": values[name], "unit": values.unit(name)} for name in names},
            "overridden": self.overridden,
            "assumed": self.assumed,
            "unconfirmed": [{"name": name, "reason": reason} for name, reason in self.unconfirmed.items()],
            "notes": self.notes,
        }
        return record | {"trace": [step.to_dict() for step in self.trace]} if trace else record

    def report(self, path: str | os.PathLike[str]) -> None:
        """Writes the calculation as .html, .pdf or .md, as the name ends. Raises InputError."""
        from ..reports.member import member_document, rule_files
        from ..reports.writing import write_report

        write_report(path, member_document(self), rule_files(self._engine.program))

    def _repr_html_(self) -> str:
        from ..reports.html import fragment
        from ..reports.member import member_document

        return fragment(member_document(self))

    def __str__(self) -> str:
        from .summary_text import summary_lines

        return "\n".join(summary_lines(self))

    def __repr__(self) -> str:
        return f"Result(verdict={self.verdict!r}, utilisation={self.utilisation!r}, governing={self.governing!r})"

    def __bool__(self) -> bool:
        raise TypeError('a result is neither true nor false; ask whether result.verdict == "pass"')

    def __reduce__(self) -> tuple[Any, ...]:
        return _unpickled, (self._engine, self._member, self.title, self._shown, self._asides)


def _unpickled(engine: Engine, member: Member, title: str, shown: tuple[str, ...], asides: tuple[str, ...]) -> Result:
    result = Result(engine, engine.door.inputs_of(member))
    result.title, result._shown, result._asides = title, shown, asides
    return result
