"""The steps of a trace as rows of a calculation sheet: the formula, the numbers put in, the result."""

from __future__ import annotations

import re
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import replace

from ..language import statements as st
from ..language import syntax as s
from ..language.printer import COMPARISON, SUM, binding
from ..results.result import Result
from ..results.trace import Step
from .breaking import broken
from .document import Bar, Block, Break, ClauseHeading, Inline, Quiet, Strong, Text, Verdict, Working
from .formulas import SIGNS, Typesetter, keyword, listed, value_node
from .maths import INDENT, Atom, Linked, Node, Operator, Row, relation, row, width, words
from .notation import Notation

# The width of the sheet's middle column, in em of its formulas and of its remarks.
ROOM, REMARK_ROOM = 34.0, 40.0
_WIDEST_LEAD = 8.0
_BROKEN = {"<=": ">", ">=": "<"}


def arranged(lead: Node, parts: Sequence[Node]) -> tuple[Node | None, list[Row]]:
    """On one line if they fit. Else each part starts a line, but for the last, which may end the one before."""
    if width(row(lead, *parts)) <= ROOM:
        return lead, [row(*parts)]
    beside = width(lead) <= _WIDEST_LEAD
    room = ROOM - width(lead if beside else INDENT)
    lines = [line for part in parts[:-1] for line in broken(part, room)]
    if len(parts) > 2 and width(row(lines[-1], parts[-1])) <= room:
        lines[-1] = row(lines[-1], parts[-1])
    else:
        lines += broken(parts[-1], room)
    return (lead, lines) if beside else (None, [row(lead), *(row(INDENT, line) for line in lines)])


def within_layer(ref: str, layer: str) -> str:
    """A reference without the name of its own standard, for where that stands beside it."""
    return re.sub(rf"{re.escape(layer.partition(':')[0])},? (?=[(0-9]|Table|Figure)", "", ref)


class Sheet:
    """One result's steps. `prefix` keeps its keys apart from those of other results in the same report."""

    def __init__(self, result: Result, prefix: str = "") -> None:
        self.result, self.prefix = result, prefix
        self.steps = {step.name: step for step in result.trace if step.kind not in ("check", "require")}
        nodes = result._engine.program.nodes
        checks = (check for slot, check in result._assessed.items() if isinstance(nodes[slot].statement, st.Check))
        self.checks = {check.name: check for check in checks}
        self.notation = Notation(result._engine.program.model)
        self._symbolic = Typesetter(self.symbol)

    def key(self, name: str, kind: str = "") -> str:
        return f"{self.prefix}check-{name}" if kind == "check" else self.prefix + name

    def symbol(self, name: str) -> Node:
        """With a link to its step, if it has one."""
        if name not in self.steps:
            return self.notation.symbol(name)
        step = self.steps[name]
        hint = ": ".join(filter(None, [f"{name} = {step.value_text}", step.description]))
        return Linked(self.notation.symbol(name), self.key(name), hint)

    def value(self, name: str, bold: bool = False, digits: int = 4) -> Node:
        """What the user typed keeps more digits than what was computed."""
        typed = self.result._engine.program.homes[name] in self.result._member.given
        values = self.result._values
        return value_node(values[name], values.unit(name), max(digits, 6 * typed), bold)

    def is_tabulated(self, step: Step) -> bool:
        """Whether the tables of inputs say all that there is to say of it."""
        if step.kind != "default":
            return step.kind in ("input", "catalogue")
        reads_values = any(s.names_in(condition) for condition in step._conditions)
        plain = isinstance(step._expression, s.Number | s.Choice | s.Name)
        return plain and not (reads_values or step.unconfirmed or step.ref)

    def blocks(self, steps: Iterable[Step], level: int) -> Iterator[Block]:
        heading = None
        for step in steps:
            file, _, line = step.source.rpartition(":")
            if (step.clause, step.clause_title, f"{step.layer} · {file}") != heading:
                heading = (step.clause, step.clause_title, f"{step.layer} · {file}")
                yield ClauseHeading(*heading, level)
            key = self.key(step.name, step.kind) if step.kind != "require" else ""
            yield replace(
                self.working(step), key=key, reference=within_layer(step.ref, step.layer), source=f"line {line}"
            )

    def working(self, step: Step) -> Working:
        if step.kind in ("check", "require"):
            working = self._check(step) if step.kind == "check" else self._scope(step)
        else:
            working = self._definition(step)
        notes, tone = list(working.notes), working.tone
        if step.unconfirmed:
            notes.append([Verdict("unconfirmed"), " ", *self.notation.prose(step.unconfirmed)])
            tone = tone if tone in ("fail", "outside scope") else "unconfirmed"
        return replace(
            working, remarks=self._case(step), notes=notes, reference=step.ref, source=step.source, tone=tone
        )

    def _definition(self, step: Step) -> Working:
        lead, result, expr = self.notation.symbol(step.name), self.value(step.name, bold=True), step._expression
        # "The web is slender" would read as a finding, even beside a no.
        asks = step.description and self.result._engine.program.model.values[step.name].kind.sort == "condition"
        description: list[Inline] = self.notation.prose(step.description + ("?" if asks else ""))
        if step.kind == "default":
            description.append(Quiet(" (assumed)"))
        if step.kind == "override":
            note: Text = [Verdict("overridden"), " Given in place of the rule."]
            return Working(description, *arranged(lead, [row(relation("="), result)]), notes=[note], tone="overridden")
        if expr is None or isinstance(expr, s.Choice | s.Truth) or self._is_literal(expr, step):
            parts = [row(relation("="), result)]
        elif binding(expr) <= COMPARISON and not isinstance(expr, s.Cases):
            # Conditions are not equations: chained with = they would read as one.
            parts = [row(Operator(":", 0.28), self._symbolic.node(expr))]
            numbers = self._numbers(step, expr) if self._compares_sizes(step, expr) else []
            parts += [row(relation("⇒"), part) for part in (*numbers, result)]
        else:
            shown = (self._symbolic.node(expr), *self._numbers(step, expr), result)
            parts = [row(relation("="), part) for part in shown]
        return Working(description, *arranged(lead, parts), tone="outside scope" * (step.value is None))

    @staticmethod
    def _is_literal(expr: s.Expr, step: Step) -> bool:
        expr = expr.operand if isinstance(expr, s.Unary) and expr.operator == "-" else expr
        if not isinstance(expr, s.Number) or not isinstance(step.value, int | float):
            return False
        return abs(expr.value) == abs(step.value) and float(f"{expr.value:.4g}") == expr.value

    def _numbers(self, step: Step, expr: s.Expr, digits: int = 4) -> list[Node]:
        """The formula with its numbers put in, unless that says nothing new."""

        def known(name: str) -> Node | None:
            return self.value(name, digits=digits) if self._knows(step, name) else None

        names = [node.name for node in s.descend(expr) if isinstance(node, s.Name | s.Given)]
        if isinstance(expr, s.Name | s.Given) or not any(self._knows(step, name) for name in names):
            return []
        return [Typesetter(self.symbol, known).node(expr)]

    def _compares_sizes(self, step: Step, condition: s.Expr) -> bool:
        """Whether its numbers would tell the reader anything. Choices put in read as `none = none and not no`."""
        compared = (name for part in s.descend(condition) if _is_ordering(part) for name in s.names_in(part))
        return any(self._knows(step, name) for name in compared)

    def _knows(self, step: Step, name: str) -> bool:
        return name in step.uses and self.result._values[name] is not None

    def _comparison(self, expr: s.Expr, numbers: Sequence[Node]) -> list[Row]:
        parts = [self._symbolic.node(expr), *numbers]
        together = row(parts[0], Operator("⇒", 0.6), *parts[1:]) if len(parts) > 1 else row(*parts)
        return [together] if width(together) <= ROOM else [line for part in parts for line in broken(part, ROOM)]

    def _check(self, step: Step) -> Working:
        check, expr = self.checks[step.name], step._expression
        assert isinstance(expr, s.Compare)
        if check.utilisation is None:
            lines = broken(self._symbolic.node(expr), ROOM)
            outcome: Text = [Verdict(check.verdict), " ", *self.notation.prose(check.reason)]
        else:
            # The numbers are shown as they are, never as a comparison that is not true.
            signs = (_BROKEN[expr.operators[0]],) if check.verdict == "fail" else expr.operators
            digits = 7 if check.verdict == "fail" and check.utilisation < 1.001 else 4
            lines = self._comparison(expr, self._numbers(step, s.Compare(expr.span, signs, expr.operands), digits))
            outcome = [Bar(check.utilisation, check.verdict), " ", Verdict(check.verdict)]
        return Working(
            [Strong(f"Check {check.name}"), Break(), *self.notation.prose(check.description)],
            None,
            lines,
            notes=[outcome],
            tone=check.verdict,
        )

    def _scope(self, step: Step) -> Working:
        expr = step._expression
        assert expr
        numbers = self._numbers(step, expr) if self._compares_sizes(step, expr) else []
        lines = self._comparison(expr, numbers)
        if step.value == "yes":
            holds = row(relation("⇒"), value_node("holds", bold=True))
            lines[-1:] = [row(lines[-1], holds)] if width(row(lines[-1], holds)) <= ROOM else [lines[-1], holds]
            return Working("Scope of this clause", None, lines)
        why = f"This does not hold: {step.description}" if step.value == "no" else "This cannot be decided."
        notes: list[Text] = [[Verdict("outside scope"), " ", why]]
        return Working("Scope of this clause", None, lines, notes=notes, tone="outside scope")

    def _case(self, step: Step) -> list[Row]:
        """Why this formula is the one that applies, with the values that decide it."""
        conditions = [part for condition in step._conditions for part in _conjuncts(condition)]
        if not conditions:
            return []
        quoted: set[str] = set()
        shown = list(dict.fromkeys(self._condition(step, one, quoted) for one in conditions))
        telling = (one for one in conditions if any(map(_is_ordering, s.descend(one))))
        names = dict.fromkeys(name for one in telling for name in s.names_in(one) if name not in quoted)
        values = [row(self.symbol(name), relation("="), self.value(name)) for name in names if self._knows(step, name)]
        reasons: list[Node] = [keyword("with", 0), listed(values, rank=1)] if values else []
        return broken(row(Atom("upright", "for"), Operator("", 0.2), listed(shown, ";", 0), *reasons), REMARK_ROOM)

    def _condition(self, step: Step, condition: s.Expr, quoted: set[str]) -> Node:
        """A name that is compared by size gets its value beside it."""
        if isinstance(condition, s.Choice):
            return words(condition.value)
        if not isinstance(condition, s.Compare) or not _is_ordering(condition):
            return self._symbolic.node(condition)
        parts: list[Node] = []
        for sign, operand in zip(("", *condition.operators), condition.operands, strict=True):
            parts += [relation(SIGNS[sign], COMPARISON)] if sign else []
            parts.append(self._symbolic.node(operand, SUM))
            if isinstance(operand, s.Name) and self._knows(step, operand.name) and operand.name not in quoted:
                quoted.add(operand.name)
                parts += [relation("="), self.value(operand.name)]
        return row(*parts)


def _is_ordering(expr: s.Expr) -> bool:
    return isinstance(expr, s.Compare) and not {"==", "!="}.issuperset(expr.operators)


def _conjuncts(condition: s.Expr) -> list[s.Expr]:
    if isinstance(condition, s.Binary) and condition.operator == "and":
        return _conjuncts(condition.left) + _conjuncts(condition.right)
    return [] if isinstance(condition, s.Truth) else [condition]
