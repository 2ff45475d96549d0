"""Running mutants against the examples and the properties that reach them."""

from __future__ import annotations

from collections.abc import Collection, Iterable, Sequence
from dataclasses import dataclass, field

from ..compiling.codegen import Functions
from ..results.values import Values
from ..running.audit import Audit
from ..running.engine import Engine
from ..running.frame import Frame
from .examples import Case
from .expectations import Answers
from .formulas import Formulas, Trial
from .members import Inputs
from .mutants import Mutant, Mutator
from .obligations import Facts
from .properties import own_properties
from .sampling import Sampler

BY_EXAMPLE, BY_PROPERTY = "example", "property"
# A mutant that this many members have felt, and no property has noticed, is given up.
_MOST_MEMBERS = 40


@dataclass
class Mutation:
    """For each mutant, what caught it, or None."""

    caught: dict[Mutant, str | None] = field(default_factory=dict)

    def merge(self, other: Mutation) -> None:
        self.caught |= {mutant: self.caught.get(mutant) or by for mutant, by in other.caught.items()}

    @property
    def survivors(self) -> list[Mutant]:
        return sorted(mutant for mutant, by in self.caught.items() if by is None)


def changes_anything(frame: Frame, functions: Functions, slots: Iterable[int]) -> bool:
    """Whether a mutated node gives another value, from the values that the frame holds. If not, nothing else does."""
    pairs = ((frame[slot], functions[slot](frame)) for slot in slots if slot in frame)
    return any(old != new and (old == old or new == new) for old, new in pairs)


def reached_by(mutator: Mutator, frame: Frame, roots: Iterable[int]) -> set[Mutant]:
    audit = Audit(frame, dict.fromkeys(roots, True))
    return mutator.at(site for sites in audit.marks.values() for site in sites)


def against_examples(engine: Engine, cases: Sequence[Case], files: Collection[str]) -> Mutation:
    """`files` limits the mutants to those rule files, unless it is empty. The cases must be met by the plain rules."""
    mutator = Mutator(engine.program)
    reaching: dict[Mutant, list[tuple[Case, Frame]]] = {}
    for case in cases:
        frame = Frame(mutator.engine.scalar_functions, case.member.given)
        for mutant in reached_by(mutator, frame, case.roots()):
            reaching.setdefault(mutant, []).append((case, frame))
    mutation = Mutation({mutant: None for mutant in mutator.slots if not files or mutant.file in files})
    for mutant in mutation.caught.keys() & reaching.keys():
        functions, slots = mutator.functions(mutant), mutator.slots[mutant]
        for case, frame in reaching[mutant]:
            if changes_anything(frame, functions, slots):
                mutated = Frame(functions, frame.given)
                mutated.update((slot, value) for slot, value in frame.items() if slot < slots[0])
                if not case.is_met(Answers(Values(mutated, case.member))):
                    mutation.caught[mutant] = BY_EXAMPLE
                    break
    return mutation


def against_properties(
    engine: Engine, examples: Sequence[Inputs], mutants: Collection[Mutant], count: int, seed: int
) -> Mutation:
    mutator = Mutator(engine.program)
    formulas, cones = Formulas(mutator.engine), Facts(mutator.program).cones
    properties = own_properties(formulas)
    needs = [_cone(cones, one.uses) for one in properties]
    trials = []
    for inputs in Sampler(engine, examples).members(count, seed) if properties else ():
        trial = Trial(formulas, engine.door.member(inputs))
        if trial.is_valid:
            # What is broken even without a mutant tells nothing about one.
            trials.append((trial, [one.test(trial) is not False for one in properties]))
    mutation = Mutation()
    for mutant in filter(mutator.slots.__contains__, mutants):
        functions, slots = mutator.functions(mutant), mutator.slots[mutant]
        concerned = [index for index, need in enumerate(needs) if any(need >> slot & 1 for slot in slots)]
        felt = 0
        for trial, sound in trials if concerned else ():
            if changes_anything(trial, functions, slots):
                mutated, felt = Trial(formulas, trial.member, functions), felt + 1
                if mutated.is_valid and any(sound[i] and properties[i].test(mutated) is False for i in concerned):
                    mutation.caught[mutant] = BY_PROPERTY
                if mutant in mutation.caught or felt == _MOST_MEMBERS:
                    break
    return mutation


def _cone(cones: list[int], slots: Iterable[int]) -> int:
    bits = 0
    for slot in slots:
        bits |= cones[slot] if slot < len(cones) else 0
    return bits
