"""Gathering the evidence on one rulebook. What comes back is plain data, so that it can cross between processes."""

from __future__ import annotations

import zlib
from collections.abc import Callable, Collection, Sequence
from dataclasses import dataclass, field, replace
from pathlib import Path
from typing import TYPE_CHECKING

from ..errors import InputError
from ..language import statements as st
from ..language import syntax as s
from ..language.header import read_header
from ..rulebook import load, read_sources
from ..running.audit import Audit
from ..running.engine import Engine
from .coverage import Coverage, cover
from .examples import Case, Comparison, Entry
from .members import Inputs, place
from .plan import Variant

if TYPE_CHECKING:
    from .mutants import Mutant
    from .mutation import Mutation
    from .proofs import Proofs
    from .properties import Tally

PARTS = ("examples", "proofs", "properties", "coverage")
_MOST_EXAMPLES_TRIED = 20


@dataclass(frozen=True)
class Job:
    """The entries are `shipped` if the user did not name them. `mutants` are those left for the properties."""

    variant: Variant
    entries: Sequence[Entry]
    shipped: bool
    parts: Collection[str]
    members: int
    seed: int
    time_limit: float
    mutants: Sequence[Mutant] = ()

    def engine(self) -> Engine:
        return load(*self.variant)._engine

    @property
    def own_files(self) -> set[str]:
        return {source.name for source in read_sources(self.variant.rules)}

    @property
    def own_seed(self) -> int:
        """Each rulebook meets other members, and the same ones whatever else is run."""
        return self.seed + zlib.crc32(f"{self.variant.code} {self.variant.annex}".encode())


@dataclass
class Evidence:
    """`changed` holds the values of shipped examples that a user's layer moves, as it is entitled to.

    `not_run` says why others are bad input under that layer.
    """

    comparisons: dict[Path, list[Comparison]] = field(default_factory=dict)
    changed: list[Comparison] = field(default_factory=list)
    not_run: list[str] = field(default_factory=list)
    errors: dict[Path, str] = field(default_factory=dict)
    proofs: Proofs | None = None
    tallies: list[Tally] = field(default_factory=list)
    set_aside: list[tuple[str, str]] = field(default_factory=list)
    coverage: Coverage = field(default_factory=Coverage)
    mutation: Mutation | None = None


def gather(job: Job, step_done: Callable[[], None] = lambda: None) -> Evidence:
    engine, evidence = job.engine(), Evidence()
    cases, met = _run_examples(job, engine, evidence)
    step_done()
    examples = _inputs(cases)
    if "proofs" in job.parts:
        from .proofs import prove

        evidence.proofs = prove(engine, lambda: _starting_points(job, engine, examples), job.time_limit)
    step_done()
    if "properties" in job.parts:
        from .properties import try_properties

        evidence.tallies = try_properties(engine, examples, job.members, job.own_seed)
        left_out = (one for one in engine.program.model.set_aside if st.keyword(one) == "property")
        evidence.set_aside = [(one.name, place(one.span)) for one in left_out]
    step_done()
    if "coverage" in job.parts:
        evidence.coverage = cover(engine.program, cases)
        if files := job.own_files:
            evidence.coverage.items = {key: one for key, one in evidence.coverage.items.items() if key.file in files}
    if "mutation" in job.parts:
        from .mutation import against_examples

        evidence.mutation = against_examples(engine, met, job.own_files)
    step_done()
    return evidence


def mutate_against_properties(job: Job, step_done: Callable[[], None] = lambda: None) -> Evidence:
    from .mutation import against_properties

    engine = job.engine()
    examples = _inputs(_run_examples(job, engine, Evidence())[0])
    return Evidence(mutation=against_properties(engine, examples, job.mutants, job.members, job.own_seed))


def _inputs(cases: Sequence[Case]) -> list[Inputs]:
    spread = cases[:: len(cases) // _MOST_EXAMPLES_TRIED + 1]
    return [case.engine.door.inputs_of(case.member) for case in spread]


def _starting_points(job: Job, engine: Engine, examples: list[Inputs]) -> list[Inputs]:
    from .sampling import Sampler

    return examples + Sampler(engine, examples).members(100, job.own_seed)


def _run_examples(job: Job, engine: Engine, evidence: Evidence) -> tuple[list[Case], list[Case]]:
    """The cases that could be run, and those of them that agree."""
    cases, met = [], []
    for entry in job.entries:
        try:
            case = entry.case(engine)
            comparisons = case.compare()
        except InputError as error:
            # A user's layer may ask for an input that the shipped examples do not have.
            if job.shipped and job.variant.rules:
                evidence.not_run.append(str(error))
            else:
                evidence.errors.setdefault(entry.file.path, str(error))
            continue
        cases.append(case)
        if all(one.agrees for one in comparisons):
            met.append(case)
        elif job.shipped and job.variant.rules:
            comparisons = _excused(job, case, comparisons, evidence)
        evidence.comparisons.setdefault(entry.file.path, []).extend(comparisons)
    return cases, met


def _excused(job: Job, case: Case, comparisons: list[Comparison], evidence: Evidence) -> list[Comparison]:
    """A layer that makes national choices or adds checks moves a source's figures without being wrong."""
    if not all(read_header(source).amends for source in read_sources(job.variant.rules)):
        return comparisons
    plain = case.entry.case(replace(job, variant=job.variant._replace(rules=())).engine()).compare()
    files, frame, program = job.own_files, case.answers().values.frame, case.engine.program
    found = []
    for expectation, layered, without in zip(case.expectations, comparisons, plain, strict=True):
        roots = case.roots() if expectation.slot is None else [expectation.slot]
        used = () if layered.agrees else Audit(frame, dict.fromkeys(roots, True)).used
        if (
            layered.agrees
            or not without.agrees
            or any(_rewrites(program.nodes[slot].statement, files) for slot in used)
        ):
            found.append(layered)
        else:
            found.append(without)
            evidence.changed.append(layered)
    return found


def _rewrites(statement: st.Statement, files: set[str]) -> bool:
    """Whether one of the files has replaced a formula of the standard here."""
    nodes = (node for formula in statement.formulas() for node in s.descend(formula))
    functions = [node.function for node in nodes if isinstance(node, s.Marked) and node.function]
    return any(
        one.replaces and one.span.source.name in files and st.keyword(one) in ("value", "function", "check")
        for one in (statement, *functions)
    )
