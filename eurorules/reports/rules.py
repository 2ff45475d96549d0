"""Rules as rows of a sheet, with every case, and with functions written out as they run."""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from dataclasses import replace

from ..errors import printable
from ..language import statements as st
from ..language import syntax as s
from ..linking.model import Model, Value
from ..units.unit import pretty_unit
from .breaking import broken
from .document import Block, Break, Inline, Link, Maths, Quiet, Small, Strong, Table, Text, Verdict, Working, joined
from .formulas import SIGNS, Typesetter, keyword, listed, value_node
from .maths import INDENT, Atom, Fenced, Linked, Node, Operator, Row, relation, row, width, words
from .notation import Notation
from .steps import REMARK_ROOM, ROOM, arranged

_PAGE = 48.0  # em
_MOST_USERS = 12
_OUTSIDE = Atom("upright", "outside")
_NO_REASON = "not confirmed by a source"
_ASSERTIONS = {"require": "Outside scope unless this holds", "valid": "Bad input unless this holds", "note": "Note"}


def doubts(model: Model, statement: st.Statement) -> list[str]:
    """All that is unconfirmed in a rule, whichever case a member may take."""
    marks = (node for formula in statement.formulas() for node in s.descend(formula) if isinstance(node, s.Marked))
    keep = model.kept.get(statement.name) if isinstance(statement, st.Definition) else None
    marked: list[st.Statement | st.Clause | s.Marked] = [statement, statement.clause, *marks]
    marked += [keep, keep.clause] if keep else []
    return list(dict.fromkeys(one.unconfirmed or _NO_REASON for one in marked if one.unconfirmed is not None))


def key_of(statement: st.Statement) -> str:
    if isinstance(statement, st.Definition | st.Function):
        return statement.name
    return f"{st.keyword(statement)}-{statement.name or f'{statement.span.place}-{statement.span.start}'}"


class Rules:
    def __init__(self, model: Model) -> None:
        self.model, self.notation = model, Notation(model)
        self._set = Typesetter(self.symbol).node
        self._users: dict[str, list[st.Statement]] = {}
        for statement in model.statements.values():
            if isinstance(statement, st.Definition | st.Check):
                for name in dict.fromkeys(_names(statement)):
                    self._users.setdefault(name, []).append(statement)

    def symbol(self, name: str) -> Node:
        value = self.model.values.get(name)
        hint = ": ".join(filter(None, [name, value.definition.description if value else ""]))
        return Linked(self.notation.symbol(name), name, hint)

    def mention(self, statement: st.Statement) -> Inline:
        if isinstance(statement, st.Definition):
            return Maths(self.symbol(statement.name))
        return Link(f"{st.keyword(statement)} {statement.name}".strip(), key_of(statement))

    def blocks(self, statement: st.Statement) -> list[Block]:
        table = None
        if isinstance(statement, st.Definition):
            table = self._table(statement)
            working = self._definition(self.model.values[statement.name], tabled=bool(table))
        elif isinstance(statement, st.Check):
            working = self._check(statement)
        elif isinstance(statement, st.Assertion):
            working = self._assertion(statement)
        else:
            assert isinstance(statement, st.Function)
            call = f"{statement.name}({', '.join(statement.parameters)})"
            working = Working("Function", None, [], notes=[[call, Quiet(" is written out where it is used.")]])
        notes, reasons = list(working.notes), doubts(self.model, statement)
        notes += [[Verdict("unconfirmed"), " ", *self.notation.prose(reason)] for reason in reasons]
        if isinstance(statement, st.Definition | st.Function) and (users := self._users.get(statement.name)):
            more = f" and {len(users) - _MOST_USERS} more" * (len(users) > _MOST_USERS)
            notes.append(Small(["Used by ", *joined(map(self.mention, users[:_MOST_USERS])), more]))
        refs = dict.fromkeys(filter(None, [statement.ref, *_unbranched_refs(statement.formulas()[-1:])]))
        tone = "unconfirmed" * bool(reasons)
        cited = replace(
            working, notes=notes, reference=", ".join(refs), source=f"line {statement.span.line}", tone=tone
        )
        return [replace(cited, key=key_of(statement)), *filter(None, [table])]

    def _definition(self, value: Value, tabled: bool) -> Working:
        definition = value.definition
        lead, is_input = self.notation.symbol(definition.name), definition.kind == "input"
        first: Node | None
        if definition.formula is None or tabled:
            unit = f", in {pretty_unit(definition.unit)}" if definition.unit else ""
            side = f"by the table below{unit}" if tabled else "has no default"
            first, lines = lead, [row(Operator("", 0.3), words(side))]
        else:
            joint = Operator(":", 0.28) if value.kind.sort == "condition" else relation("=")
            first, lines = self._formula(lead, joint, definition.formula)
        label = {"input": "Input", "parameter": "National choice"}.get(definition.kind, "")
        description: list[Inline] = [Strong(label), Break()] if label else []
        description += self.notation.prose(definition.description)
        description.append(Quiet(f" [{pretty_unit(value.unit.text)}]" if value.unit.text else ""))
        notes: list[Text] = [Small(_spelling(one)) for one in value.spellings]
        if definition.catalogue:
            notes.append(Small([f"A name from the catalogue of {definition.catalogue}."]))
        if definition.name in self.model.kept:
            notes.append(Small([f"The {self.model.kept[definition.name].clause.layer} annex keeps this value."]))
        elif self.model.is_open_choice(definition):
            notes.append([Strong(f"The {self.model.annex} annex file does not cover this choice.")])
        remarks = [words("this is the default")] * (is_input and definition.formula is not None) + self._range(value)
        small = broken(listed(remarks, ";", 0), REMARK_ROOM) if remarks else []
        return Working(description, first, lines, small, notes)

    def _range(self, value: Value) -> list[Row]:
        limits = [row(relation(SIGNS[sign]), self._set(limit)) for sign, limit in value.limits]
        if value.definition.choices:
            limits.append(row(relation("∈"), Fenced(listed(map(value_node, value.definition.choices)), "{}")))
        return [row(words("a given value must be"), listed(limits))] if limits else []

    def _formula(self, lead: Node, joint: Operator, formula: s.Expr) -> tuple[Node | None, list[Row]]:
        cases = _core(formula)
        if not isinstance(cases, s.Cases):
            return arranged(lead, [row(joint, self._set(formula))])
        if width(lead) > 6 or any(isinstance(_core(branch.value), s.Cases) for branch in cases.branches):
            return None, [row(lead, joint), *self._nested(cases, ROOM)]
        lines = (
            row(joint, self._set(_core(one.value), 1), Operator("", 0.3), self._if(one), *_remarks(one.value))
            for one in cases.branches
        )
        return lead, [part for line in lines for part in broken(line, ROOM - width(lead))]

    def _nested(self, cases: s.Cases, room: float) -> Iterator[Row]:
        """Guards first, and the cases within a case set in beneath its guard."""
        room -= width(INDENT)
        for branch in cases.branches:
            guard, value = row(self._if(branch), Operator(":", 0.2)), _core(branch.value)
            if isinstance(value, s.Cases) and room > ROOM / 2:
                lines = [*broken(row(guard, *_remarks(branch.value)), room), *self._nested(value, room)]
            else:
                lines = broken(row(guard, Operator("", 0.2, 0), self._set(value), *_remarks(branch.value)), room)
            yield from (row(INDENT, line) for line in lines)

    def _if(self, branch: s.Branch) -> Row:
        return row(keyword("if", 0), self._set(branch.guard)) if branch.guard else row(keyword("otherwise", 0))

    def _table(self, definition: st.Definition) -> Table | None:
        """A table as rows and columns, if it fits the page so."""
        table = definition.formula and _core(definition.formula)
        if not isinstance(table, s.Cases) or table.style != "table":
            return None
        columns = next(filter(None, map(_columns, table.branches)), ())
        header = [self._guard(one) for one in columns] or [self.notation.symbol(definition.name)]
        rows: list[list[Node]] = [[Row(()), *header]]
        for branch in table.branches:
            guard, value = row(self._guard(branch), *_remarks(branch.value)), _core(branch.value)
            if isinstance(value, s.Outside) and value.span.text != "-":
                guard = row(guard, Operator("", 0.3, 0), words(f"({printable(value.reason)})"))
                rows.append([guard, *[_OUTSIDE] * len(header)])
            else:
                cells = [one.value for one in _columns(branch)] or [value] * len(header)
                rows.append([guard, *(self._cell(cell, definition.unit) for cell in cells)])
        rooms = [max(width(cells[i]) for cells in rows if i < len(cells)) for i in range(1, len(header) + 1)]
        rooms = [min(room, (_PAGE - 9) / len(header) - 1 if len(header) > 3 else 30 / len(header)) for room in rooms]
        rooms.insert(0, _PAGE - sum(rooms) - len(rooms))
        lines = [[broken(cell, room) for cell, room in zip(cells, rooms, strict=False)] for cells in rows]
        if any(width(line) > rooms[i] + 1 for cells in lines for i, cell in enumerate(cells) for line in cell):
            return None
        head, *body = ([joined(map(Maths, cell), Break()) for cell in cells] for cells in lines)
        return Table(head, body)

    def _guard(self, branch: s.Branch) -> Node:
        return self._set(branch.guard) if branch.guard else words("otherwise")

    def _cell(self, value: s.Expr, unit: str | None) -> Node:
        """A plain number stands without the table's unit, as it does in its file."""

        def plain(expr: s.Expr) -> s.Expr:
            if isinstance(expr, s.Number) and expr.unit == unit:
                return replace(expr, unit=None)
            return s.rebuild(expr, plain) if isinstance(expr, s.Marked) else expr

        return _OUTSIDE if isinstance(value, s.Outside) and value.span.text == "-" else self._set(plain(value))

    def _when(self, statement: st.Check | st.Assertion) -> list[Row]:
        return broken(row(keyword("when"), self._set(statement.when)), ROOM) if statement.when else []

    def _check(self, check: st.Check) -> Working:
        lines = [*broken(self._set(check.comparison), ROOM), *self._when(check)]
        for premise in check.premises:
            lines += broken(row(keyword("fails unless"), self._set(premise.condition)), ROOM)
            lines += broken(row(INDENT, words(f"(if not: {printable(premise.reason)})")), ROOM)
        return Working([Strong(f"Check {check.name}"), Break(), *self.notation.prose(check.description)], None, lines)

    def _assertion(self, assertion: st.Assertion) -> Working:
        lines = broken(self._set(assertion.condition), ROOM) if assertion.condition else []
        label = _ASSERTIONS.get(assertion.kind, f"{assertion.kind.title()}, for verify")
        message = (
            assertion.description if assertion.kind not in ("require", "valid") else f"If not: {assertion.description}"
        )
        notes = [self.notation.prose(message)] * bool(assertion.description)
        return Working(
            [Strong(label), Break(), Quiet(assertion.name)], None, lines + self._when(assertion), notes=notes
        )


def _names(statement: st.Statement) -> Iterator[str]:
    for node in (node for formula in statement.formulas() for node in s.descend(formula)):
        if isinstance(node, s.Name | s.Given) and node.name != statement.name:
            yield node.name
        elif isinstance(node, s.Marked) and node.function:
            yield node.function.name


def _core(expr: s.Expr) -> s.Expr:
    return _core(expr.operand) if isinstance(expr, s.Marked) else expr


def _columns(table_row: s.Branch) -> tuple[s.Branch, ...]:
    """A row's cells, where the table's header holds conditions. A function's own table is written elsewhere."""
    value, span = _core(table_row.value), table_row.span
    within = value.span.source == span.source and span.start <= value.span.start < span.end
    return value.branches if isinstance(value, s.Cases) and value.style == "table" and within else ()


def _unbranched_refs(formulas: Iterable[s.Expr]) -> Iterator[str]:
    """The references in formulas, but for those of cases, which stand beside their own."""
    for formula in formulas:
        if isinstance(formula, s.Marked):
            yield formula.ref
        if not isinstance(formula, s.Cases):
            yield from _unbranched_refs(s.children(formula))


def _remarks(value: s.Expr) -> list[Node]:
    """What a case says of itself: its references, and whether it is unconfirmed."""
    found: list[Node] = []
    if refs := ", ".join(dict.fromkeys(filter(None, _unbranched_refs([value])))):
        found += [Operator("", 0.5, 0), words(f"— {refs}")]
    while isinstance(value, s.Marked) and value.unconfirmed is None:
        value = value.operand
    return [*found, Operator("", 0.5, 0), Atom("result", "unconfirmed")] if isinstance(value, s.Marked) else found


def _spelling(spelling: st.Spelling) -> list[Inline]:
    outcome = f"is refused: {spelling.description}" if spelling.choice is None else f"is read as {spelling.choice}"
    return [f"{', '.join(spelling.patterns)} {outcome}"]
