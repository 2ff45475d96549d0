"""Building a trace from what an audit found to be used."""

from __future__ import annotations

from ..language import statements as st
from ..language import syntax as s
from ..language.printer import formula_text
from ..linking.model import Model
from ..running.audit import Audit
from .ordering import by_clause
from .remarks import doubts
from .trace import Step, Trace
from .values import Shown, Values

_OPPOSITE = {"<": ">=", "<=": ">", ">": "<=", ">=": "<", "==": "!=", "!=": "=="}


def build_trace(values: Values, audit: Audit, roots: list[int]) -> Trace:
    program, model = values.program, values.program.model
    taken = {program.sites[site]: rows.index(True) for site, rows in audit.branches.items() if True in rows}
    reads = {slot: list(used) for slot, used in audit.reads.items()}
    # A given value waits for nothing. One read with `stated`, and the catalogue name behind it, are shown too.
    gates = [used for slot in values.member.given.keys() & reads.keys() for used in reads[slot]]
    reads |= {slot: [] for slot in values.member.given.keys() & reads.keys()}
    for home in sorted(audit.asked.keys() & values.member.given.keys()):
        reads.setdefault(home, [])
        for slot in audit.asked[home]:
            reads[slot].append(home)
    for home, entry in values.member.entries.items():
        for slot in entry.given.keys() & reads.keys() - values.member.own.keys():
            reads.setdefault(home, [])
            reads[slot].append(home)
    # What excuses a member from a check belongs to its calculation, where that is a limit which the rules cite.
    excuses = [used for slot in program.checks for used in reads.get(slot, ()) if _is_cited_limit(values, used)]
    order = by_clause(
        [*roots, *gates, *excuses], reads, lambda slot: model.cite(_author(model, program.nodes[slot].statement, taken))
    )
    steps = (
        _StepBuilder(values, audit, taken).step(slot, reads[slot])
        for slot in order
        if not program.nodes[slot].gate_only
    )
    return Trace(step for step in steps if step)


def _author(model: Model, statement: st.Statement, taken: dict[s.Expr, int]) -> st.Statement:
    """What gave a step its formula: its own statement, or a function that a later layer replaced."""
    candidates, pending = [statement], list(statement.formulas()[-1:])
    while pending:
        expr = pending.pop()
        if isinstance(expr, s.Marked) and expr.function and expr.function.replaces:
            candidates.append(expr.function)
        if not isinstance(expr, s.Cases):
            pending += s.children(expr)
        elif expr in taken:
            pending.append(expr.branches[taken[expr]].value)
    return max(candidates, key=lambda one: model.layers.index(one.clause.layer))


def _is_cited_limit(values: Values, slot: int) -> bool:
    statement = values.program.nodes[slot].statement
    if not isinstance(statement, st.Definition) or not statement.ref:
        return False
    return values.program.model.values[statement.name].kind.sort == "condition"


class _StepBuilder:
    def __init__(self, values: Values, audit: Audit, taken: dict[s.Expr, int]) -> None:
        self.values, self.audit, self.taken = values, audit, taken
        self.conditions: list[s.Expr] = []
        self.refs: list[str] = []

    def step(self, slot: int, reads: list[int]) -> Step | None:
        program, member = self.values.program, self.values.member
        statement = program.nodes[slot].statement
        kind, unit = st.keyword(statement), ""
        formula: s.Expr | None = statement.formulas()[-1] if statement.formulas() else None
        value: Shown
        if isinstance(statement, st.Definition):
            value, unit = self.values[statement.name], self.values.unit(statement.name)
            if slot in member.given:
                own = "input" if kind == "input" else "override"
                kind, formula = own if slot in member.own else "catalogue", None
            elif kind == "input":
                kind = "default"
        elif kind == "check":
            value = self.values.frame[slot] if abs(self.values.frame[slot]) < float("inf") else None
        elif kind == "require" and self._applies(slot, statement):
            value = {1.0: "yes", 0.0: "no"}.get(self.values.frame[slot])
        else:
            return None
        expression = formula and self._resolved(formula)
        author = _author(program.model, statement, self.taken) if formula else statement
        layer, clause, title = program.model.cite(author)
        used = (program.nodes[used].statement for used in reads)
        uses = tuple(dict.fromkeys(one.name for one in used if isinstance(one, st.Definition)))
        written = formula_text(expression) if expression else "from the catalogue" if kind == "catalogue" else "given"
        return Step(
            name=statement.name or "scope",
            kind=kind,
            description=statement.description,
            clause=clause,
            clause_title=title,
            ref=", ".join(dict.fromkeys(filter(None, [statement.ref, *self.refs]))),
            formula=written,
            substituted=self.values.put_in(expression, uses) if expression else self.values.text(statement.name),
            case=self._case(uses),
            value=value,
            unit=unit,
            layer=layer,
            source=author.span.place,
            unconfirmed="; ".join(doubts(self.audit, slot)) or None,
            uses=uses,
            _expression=expression,
            _conditions=tuple(self.conditions),
        )

    def _applies(self, slot: int, require: st.Statement) -> bool:
        assert isinstance(require, st.Assertion)
        frame = self.values.frame
        return not require.when or bool(frame.functions.of(self.values.program.nodes[slot].code[2][0])(frame))

    def _resolved(self, expr: s.Expr) -> s.Expr:
        """The formula with each `cases` replaced by the case that applied."""
        if isinstance(expr, s.Marked):
            self.refs.append(expr.ref)
            return self._resolved(expr.operand)
        if isinstance(expr, s.Cases) and expr in self.taken:
            branch = expr.branches[self.taken[expr]]
            others = [other.guard for other in expr.branches if other.guard]
            if branch.guard or len(others) <= 3:
                for condition in [branch.guard] if branch.guard else map(_opposite, others):
                    self.conditions.append(self._resolved(condition))
            else:
                self.conditions.append(s.Choice(branch.span, "no other case applies"))
            return self._resolved(branch.value)
        return expr if isinstance(expr, s.Cases) else s.rebuild(expr, self._resolved)

    def _case(self, uses: tuple[str, ...]) -> str:
        texts = [c.value if isinstance(c, s.Choice) else formula_text(c) for c in self.conditions]
        case = "; ".join(dict.fromkeys(texts))
        # A condition such as `shape == "I"` says all that matters of its value.
        telling = [node for one in self.conditions for node in _worth_quoting(one)]
        numbers = self.values.listed(*telling, among=uses)
        return f"{case}, as {numbers}" if numbers else case


def _worth_quoting(condition: s.Expr) -> list[s.Expr]:
    match condition:
        case s.Binary(operator="and"):
            return _worth_quoting(condition.left) + _worth_quoting(condition.right)
        case s.Compare(operators=("==",), operands=(s.Name(), s.Choice() | s.Number())):
            return []
        case s.Compare(operators=("!=",), operands=(s.Name(), s.Choice())) | s.Among(operand=s.Name()):
            return []
        case s.Name() | s.Given() | s.Unary(operator="not", operand=s.Name() | s.Given()):
            return []
    return [condition]


def _opposite(guard: s.Expr) -> s.Expr:
    match guard:
        case s.Compare(operators=(sign,)):
            return s.Compare(guard.span, (_OPPOSITE[sign],), guard.operands)
        case s.Among():
            return s.Among(guard.span, guard.operand, guard.options, not guard.negated)
        case s.Unary(operator="not"):
            return guard.operand
    return s.Unary(guard.span, "not", guard)
