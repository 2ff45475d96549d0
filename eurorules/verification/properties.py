"""Testing a rulebook's properties on many members."""

from __future__ import annotations

import math
import random
import re
from collections import Counter
from collections.abc import Callable, Sequence
from contextlib import suppress
from dataclasses import dataclass, field
from typing import Protocol

import hypothesis
import hypothesis.configuration
import hypothesis.strategies

from ..compiling.cache import cache_folder
from ..errors import InputError
from ..language import statements as st
from ..language import syntax as s
from ..language.printer import formula_text
from ..linking.library import NO_ANNEX
from ..results.values import Values
from ..running.engine import Engine
from ..units.numbers import quantity_text
from ..units.unit import base_unit, parse_unit
from .expectations import BAD_INPUT
from .formulas import Formulas, Trial
from .members import Inputs, place, to_digits, toml_lines, variant_name, written
from .sampling import Sampler

HOLDS, BROKEN, NOT_EXERCISED = "holds", "broken", "not exercised"


@dataclass(frozen=True)
class Counterexample:
    """`member` is the text of a member file."""

    rulebook: str
    values: str
    member: str


@dataclass
class Tally:
    """How one property fared. `jumps` counts the members that each known jump excused, by its place and reason."""

    name: str
    place: str
    statement: str
    members: int = 0
    jumps: Counter[tuple[str, str]] = field(default_factory=Counter)
    counterexample: Counterexample | None = None

    @property
    def status(self) -> str:
        return BROKEN if self.counterexample else HOLDS if self.members else NOT_EXERCISED

    def merge(self, other: Tally) -> None:
        self.members += other.members
        self.jumps.update(other.jumps)
        self.counterexample = self.counterexample or other.counterexample


class Claim(Protocol):
    def tally(self) -> Tally:
        """A new one, with nothing counted."""

    def test(self, trial: Trial) -> bool | tuple[str, str] | None:
        """Whether it holds; or the jump that excuses it; or None if it says nothing of this member."""

    def values(self, trial: Trial) -> str:
        """What shows that it is broken."""


class Property:
    def __init__(self, formulas: Formulas, statement: st.Assertion) -> None:
        assert statement.condition
        self.statement, self.condition = statement, statement.condition
        program, model = formulas.program, formulas.program.model
        formulas.uses = set()
        self._holds = formulas.compile(statement.condition)
        self._when = statement.when and formulas.compile(statement.when)
        self.uses = formulas.uses
        formulas.uses = set()
        self._jumps = {
            (place(jump.span), jump.description): list(map(formulas.compile, jump.formulas()))
            for jump in model.assertions("jump")
            if jump.name == statement.name
        }
        own = (one for one in model.assertions("require") if model.scopes[one][0] is statement.clause)
        requires = set(own)
        self._scope = [slot for slot, node in enumerate(program.nodes) if node.statement in requires] + program.scopes

    def tally(self) -> Tally:
        statement = self.statement
        text = statement.description or formula_text(self.condition)
        return Tally(statement.name, place(statement.span), text, jumps=Counter(dict.fromkeys(self._jumps, 0)))

    def test(self, trial: Trial) -> bool | tuple[str, str] | None:
        if (self._when and self._when(trial) != 1) or any(trial.value(slot) == 0 for slot in self._scope):
            return None
        truth = self._holds(trial)
        if truth != 0:
            return True if truth == 1 else None
        return next((jump for jump, tests in self._jumps.items() if all(test(trial) == 1 for test in tests)), False)

    def values(self, trial: Trial) -> str:
        values, found = Values(trial, trial.member), {}
        stack = [self.condition]
        while stack:
            expr = named = stack.pop()
            while isinstance(named, s.With | s.Marked):
                named = named.operand
            if not isinstance(named, s.Name):
                stack += [] if isinstance(expr, s.With) else reversed(s.children(expr))
                continue
            number = trial.formulas.compile(expr)(trial)
            known = trial.formulas.program.model.values.get(named.name)
            if known and known.kind.sort == "number":
                text = quantity_text(number / known.unit.factor, values.unit(named.name))
            elif known and known.kind.sort == "choice":
                text = trial.formulas.program.choices[int(number)] if number == number else "?"
            else:
                text = (
                    quantity_text(number, "") if named.name == "utilisation" else {0: "no", 1: "yes"}.get(number, "?")
                )
            label = expr.span.text if isinstance(expr, s.Marked) and expr.function else formula_text(expr)
            found[label] = f"{label} = {text}"
        return ", ".join(found.values())


class SameInAnyUnits:
    """The one property that no rule file can state, since a rule never sees the units that a member was given in."""

    def tally(self) -> Tally:
        return Tally("same_in_any_units", "built in", "the result is the same in inches and kips")

    def _in_other_units(self, trial: Trial) -> Trial:
        door = trial.formulas.engine.door
        inputs = door.inputs_of(trial.member)
        for name, value in inputs.items():
            if isinstance(value, float):
                text = base_unit(door.field(name).value.unit.dimension).text
                text = re.sub(r"\bN\b", "kip", re.sub(r"\bmm\b", "in", text))
                inputs[name] = f"{value / parse_unit(text).factor:.15e} {text}"
        return Trial(trial.formulas, door.member(inputs))

    def test(self, trial: Trial) -> bool | None:
        first = trial.answers.summary
        if first["verdict"] == BAD_INPUT:
            return None
        try:
            second = self._in_other_units(trial).answers.summary
        except InputError:
            return False
        a, b = first["utilisation"], second["utilisation"]
        close = a == b if isinstance(a, str) or isinstance(b, str) else math.isclose(a, b, rel_tol=1e-6, abs_tol=1e-9)
        return close and first["verdict"] == second["verdict"]

    def values(self, trial: Trial) -> str:
        try:
            other = str(self._in_other_units(trial).answers.summary["utilisation"])
        except InputError as error:
            other = str(error)
        return f"utilisation = {trial.answers.summary['utilisation']}, but in inches and kips: {other}"


def own_properties(formulas: Formulas) -> list[Property]:
    return [Property(formulas, statement) for statement in formulas.program.model.assertions("property")]


def try_properties(engine: Engine, examples: Sequence[Inputs], count: int, seed: int) -> list[Tally]:
    """Tries every property on `count` sampled members and on the `examples`."""
    sampler, formulas = Sampler(engine, examples), Formulas(engine)
    claims: list[Claim] = [*own_properties(formulas), *([SameInAnyUnits()] if engine.program.checks else [])]
    tallies = [claim.tally() for claim in claims]
    broken: dict[int, Inputs] = {}

    def attempt(inputs: Inputs) -> bool:
        trial = Trial(formulas, engine.door.member(inputs))
        for index, claim in enumerate(claims if trial.is_valid else ()):
            outcome = claim.test(trial)
            tallies[index].members += outcome is not None
            if outcome is False:
                broken.setdefault(index, inputs)
            elif isinstance(outcome, tuple):
                tallies[index].jumps[outcome] += 1
        return False

    def breaks(claim: Claim) -> Callable[[Inputs], bool]:
        return lambda inputs: (
            (trial := Trial(formulas, engine.door.member(inputs))).is_valid and claim.test(trial) is False
        )

    if claims:
        _find(sampler, attempt, count, seed)
        sampled = set(broken)
        values = engine.program.model.values
        for inputs in examples:
            # An overridden value does not follow a change of the others, so no property can answer for it.
            if all(values[name].definition.kind == "input" for name in inputs):
                attempt(inputs)
    for index, inputs in broken.items():
        # The same seed meets the same member again, and now Hypothesis shrinks it.
        shrunk = _find(sampler, breaks(claims[index]), count, seed) if index in sampled else None
        inputs = _simplest(engine, inputs if shrunk is None else shrunk, breaks(claims[index]))
        tallies[index].counterexample = _counterexample(formulas, claims[index], inputs)
    return tallies


def _find(sampler: Sampler, wanted: Callable[[Inputs], bool], count: int, seed: int) -> Inputs | None:
    settings = hypothesis.settings(
        hypothesis.settings.get_profile("default"),
        max_examples=count,
        database=None,
        deadline=None,
        derandomize=False,
        phases=[hypothesis.Phase.generate, hypothesis.Phase.shrink],
        verbosity=hypothesis.Verbosity.quiet,
    )
    # Hypothesis keeps notes of its own, by default in the folder that the user happens to be in.
    hypothesis.configuration.set_hypothesis_home_dir(cache_folder() / "hypothesis")
    genes = hypothesis.strategies.binary(min_size=sampler.size, max_size=sampler.size)
    with suppress(hypothesis.errors.NoSuchExample):
        found = hypothesis.find(
            genes, lambda one: wanted(sampler.member(one)), settings=settings, random=random.Random(seed)
        )
        return sampler.member(found)
    return None


def _simplest(engine: Engine, inputs: Inputs, breaks: Callable[[Inputs], bool]) -> Inputs:
    """Leaves out what the counterexample does not need, as long as it can still be checked, and rounds the rest."""

    def can_be_checked(member: Inputs) -> bool:
        return Trial(Formulas(engine), engine.door.member(member)).answers.summary["verdict"] != BAD_INPUT

    for name in reversed(list(inputs)) if can_be_checked(inputs) else ():
        fewer = {other: value for other, value in inputs.items() if other != name}
        if breaks(fewer) and can_be_checked(fewer):
            inputs = fewer
    for name, value in list(inputs.items()):
        if isinstance(value, float):
            field, shorter = engine.door.field(name), (to_digits(engine, name, value, digits) for digits in (1, 2))
            rounded = (inputs | {name: number} for number in shorter if field.lowest <= number <= field.highest)
            inputs = next(filter(breaks, rounded), inputs)
    return inputs


def _counterexample(formulas: Formulas, claim: Claim, inputs: Inputs) -> Counterexample:
    engine, model = formulas.engine, formulas.program.model
    head = {"title": f"Counterexample to {claim.tally().name}", "code": model.code}
    head |= {} if model.annex == NO_ANNEX else {"annex": model.annex}
    text = "\n".join(toml_lines(head | written(engine, inputs))) + "\n"
    return Counterexample(variant_name(model), claim.values(Trial(formulas, engine.door.member(inputs))), text)
