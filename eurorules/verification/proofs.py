"""Proving that guards leave no gap and do not overlap.

A proof starts with every value free, which is quick and holds most often. As long as Z3 finds a fault that running
the rules does not confirm, more values are tied to their definitions.
"""

from __future__ import annotations

import time
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, field, replace
from functools import cache
from itertools import count, islice
from typing import Any

import z3

from ..language import statements as st
from ..language import syntax as s
from ..language.printer import formula_text
from ..running.engine import Engine
from .members import Inputs, as_input, place, variant_name, written
from .obligations import Facts, Obligation, holding, obligations
from .smt import Problem, every
from .witnesses import Witnesses

GAP, OVERLAP, UNDECIDED = "gap", "overlap", "undecided"
_MOST_REMEMBERED = 100_000
# The problems that were shown to have no solution. Annexes and editions share most of them.
_proved: set[str] = set()


@dataclass(frozen=True)
class Flaw:
    """A gap, an overlap, or a question left undecided. It is `confirmed` if running the rules shows it too."""

    kind: str
    place: str
    name: str
    rulebook: str
    message: str
    inputs: dict[str, str | float] = field(default_factory=dict)
    confirmed: bool = False

    @property
    def is_decided(self) -> bool:
        return self.kind != UNDECIDED


@dataclass
class Proofs:
    """`proved` tells, for each `cases` and table as written, whether it was proved wherever it is used."""

    proved: dict[tuple[str, int], bool] = field(default_factory=dict)
    flaws: dict[tuple[str, str], Flaw] = field(default_factory=dict)

    def merge(self, other: Proofs) -> None:
        self.proved |= {key: proved and self.proved.get(key, True) for key, proved in other.proved.items()}
        self.flaws = other.flaws | self.flaws


def prove(engine: Engine, members: Callable[[], Sequence[Inputs]], time_limit: float) -> Proofs:
    """`members` gives some to start a search from. The time limit is for each question, in seconds."""
    prover, proofs = _Prover(engine, cache(members), time_limit), Proofs()
    found: dict[tuple[int, str, str], Flaw] = {}
    for obligation in obligations(engine.program):
        key = (obligation.written.span.source.name, obligation.written.span.start)
        proofs.proved.setdefault(key, True)
        for kind in [GAP] * (not obligation.has_otherwise) + [OVERLAP] * (len(obligation.guards) > 1):
            # The columns of a table are the same in every row: one flaw in them is enough.
            question = (obligation.slot, place(obligation.span), kind)
            if flaw := found.get(question) or prover.decide(obligation, kind):
                found[question], proofs.proved[key] = flaw, False
                proofs.flaws.setdefault((flaw.place, kind + flaw.kind), flaw)
    # A function that nothing calls is not compiled, so it has no guards to prove things of.
    for function in _uncalled(engine, proofs):
        proofs.flaws[place(function.span), UNDECIDED] = Flaw(
            UNDECIDED, place(function.span), function.name, prover.rulebook, "nothing calls this function"
        )
    return proofs


def _uncalled(engine: Engine, proofs: Proofs) -> Iterator[st.Function]:
    for function in engine.program.model.statements.values():
        if isinstance(function, st.Function) and isinstance(function.body, s.Cases) and function.body.style != "if":
            key = (function.span.source.name, function.body.span.start)
            if key not in proofs.proved:
                yield function


class _Prover:
    def __init__(self, engine: Engine, members: Callable[[], Sequence[Inputs]], time_limit: float) -> None:
        self.engine, self.members, self.time_limit = engine, members, time_limit
        self.facts = Facts(engine.program)
        self._every_row: dict[tuple[s.Cases, str], bool] = {}
        self.rulebook = variant_name(engine.program.model)

    def _holds_in_every_row(self, columns: Obligation, kind: str) -> bool:
        """Most often it does not matter to a table's columns which row is taken, and one proof serves them all."""
        key = (columns.written, kind)
        if key not in self._every_row:
            problems = enumerate(islice(self._problems(replace(columns, path=columns.written_path), kind), 4))
            self._every_row[key] = any(self._solve(one, quickly=not stage)[0] == z3.unsat for stage, one in problems)
        return self._every_row[key]

    def decide(self, obligation: Obligation, kind: str) -> Flaw | None:
        if obligation.written is not obligation.cases and self._holds_in_every_row(obligation, kind):
            return None
        deadline = time.monotonic() + self.time_limit
        witnesses = Witnesses(self.engine, obligation, kind, self.facts.scope(obligation.slot))
        inputs = None
        for stage, problem in enumerate(self._problems(obligation, kind)):
            answer, model = self._solve(problem, quickly=not stage)
            if answer == z3.unsat:
                return None
            inputs = self._inputs(problem, model) if answer == z3.sat and stage else None
            if inputs is not None and (shown := witnesses.first(self._completed(inputs))) is not None:
                # For a computed value, Z3 picks any inputs at all. A member near a real one tells an engineer more.
                nearer = witnesses.search(self.members()[:5], deadline) if stage > 1 else None
                return self._flaw(obligation, kind, witnesses, nearer or shown)
            if time.monotonic() > deadline:
                break
        else:
            if inputs is not None and problem.exact:
                message = "the guards " + ("leave a gap" if kind == GAP else "overlap") + " in exact arithmetic"
                given = {name: value for name, value in inputs.items() if value is not None}
                return self._named(obligation, kind, message, written(self.engine, given))
        if (shown := witnesses.search(self.members(), time.monotonic() + self.time_limit)) is not None:
            return self._flaw(obligation, kind, witnesses, shown)
        cause = "in the time limit" if problem.exact else "with the functions that the guards depend on"
        return self._named(
            obligation, UNDECIDED, f"{'a gap' if kind == GAP else 'an overlap'} cannot be ruled out {cause}"
        )

    def _problems(self, obligation: Obligation, kind: str) -> Iterator[Problem]:
        """The question whether the fault can happen, with more and more of the rules taken into account."""
        problem = Problem(self.facts)
        _, ok, one, two = problem.tally(obligation.guards)
        problem.state(every([ok, f"(not {one})" if kind == GAP else two]))
        yield problem
        for code, truth in obligation.path:
            problem.state(problem.is_so(code, truth))
        problem.unfold(only_inputs=True)
        yield problem
        for slot in self.facts.scope(obligation.slot):
            # A `require` that needs this very value has none at a gap, and must not explain the gap away.
            needs_it = self.facts.cones[slot] >> obligation.slot & 1
            problem.state(
                f"(not {problem.is_so(holding(slot), False)})" if needs_it else problem.is_so(holding(slot), True)
            )
        problem.unfold()
        yield problem
        for slot in self.engine.program.validations:
            problem.state(f"(not {problem.is_so(holding(slot), False)})")
        for stage in count():
            for _ in range(max(1, 2 ** (stage - 3))):
                problem.unfold()
                if not problem.folded:
                    yield problem
                    return
            yield problem

    def _solve(self, problem: Problem, quickly: bool) -> tuple[Any, Any]:
        text = problem.text
        if text in _proved:
            return z3.unsat, None
        solver = z3.SimpleSolver() if quickly else z3.Solver()
        solver.set(timeout=max(1, int(self.time_limit * 1000 / 3)))
        solver.from_string(text)
        answer = solver.check()
        if answer == z3.unsat and len(_proved) < _MOST_REMEMBERED:
            _proved.add(text)
        if answer == z3.unknown and "keyboard" in solver.reason_unknown():
            raise KeyboardInterrupt
        return answer, solver.model() if answer == z3.sat else None

    def _inputs(self, problem: Problem, model: Any) -> Inputs:
        """What Z3's member gives, and None for what it leaves out."""
        inputs: Inputs = {}
        for home, term in sorted(problem.given.items()):
            name = self.engine.program.nodes[home].statement.name
            inputs[name] = None
            is_given = term.ok == "true" or z3.is_true(model.eval(z3.Bool(term.ok), True))
            if is_given and self.engine.door.field(name).sort != "entry":
                value = model.eval(z3.Real(term.value), True)
                number = (value.approx(40) if z3.is_algebraic_value(value) else value).as_fraction()
                inputs[name] = as_input(self.engine, name, float(max(min(number, 1e300), -1e300)))
        return inputs

    def _completed(self, inputs: Inputs) -> Iterator[Inputs]:
        """The inputs alone, then laid over whole members, for the sake of the `valid`s that Z3 has not yet seen."""
        given = {name: value for name, value in inputs.items() if value is not None}
        yield given
        if self.engine.program.validations:
            for member in self.members()[:10]:
                yield {name: value for name, value in member.items() if name not in inputs} | given

    def _flaw(self, obligation: Obligation, kind: str, witnesses: Witnesses, inputs: Inputs) -> Flaw:
        values, cases = witnesses.values(inputs), obligation.cases
        guards = [branch.guard for branch in cases.branches if branch.guard]
        part = "case" if cases.style == "cases" else "row" if cases is obligation.written else "column"
        truths = [values.frame.functions.of(guard)(values.frame) for guard in obligation.guards]
        both = [
            f"`{formula_text(guard)}` (line {guard.span.line})" for guard, so in zip(guards, truths, strict=True) if so
        ]
        message = f"no {part} applies" if kind == GAP else f"the {part}s {' and '.join(both[:2])} both apply"
        message += f" where {numbers}" if (numbers := values.listed(*guards)) else ""
        return self._named(obligation, kind, message, written(self.engine, witnesses.needed(inputs)), confirmed=True)

    def _named(
        self, obligation: Obligation, kind: str, message: str, inputs: Any = (), confirmed: bool = False
    ) -> Flaw:
        statement = self.engine.program.nodes[obligation.slot].statement
        name = statement.name or f"a {st.keyword(statement)}"
        return Flaw(kind, place(obligation.span), name, self.rulebook, message, dict(inputs), confirmed)
