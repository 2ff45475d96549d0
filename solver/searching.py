"""Choosing the search for a space, and the exhaustive one."""

from __future__ import annotations

import math

from eurorules import InputError

from .ledger import CHUNK, MOST_GROUPS, Ledger
from .problem import Problem
from .refining import Refinement
from .study import Progress

MOST_CANDIDATES = 10**12
# These two count member checks, of which a candidate with a [for_all] takes many.
MOST_EXHAUSTIVE = 40_000_000
MOST_COMBINATIONS = 2_000_000
_FIRST_LOOK = 40_000


def is_exhaustive(problem: Problem) -> bool:
    return not problem.space.continuous and problem.space.size * problem.cost <= MOST_EXHAUSTIVE


def refuse_too_large(problem: Problem) -> None:
    space = problem.space
    if space.size > MOST_CANDIDATES:
        message = f"the search has {space.size:.1e} candidates, past the limit of {MOST_CANDIDATES:.0e}"
        raise InputError(f"{message}; take larger steps or narrower ranges", ["vary"])
    if problem.group_axis is not None and space.shape[problem.group_axis] > MOST_GROUPS:
        raise InputError(f"group_by gives more than the limit of {MOST_GROUPS:,} groups", ["group_by"])
    fewest = space.count(space.strides_within(0, problem.whole_axes))
    if not is_exhaustive(problem) and fewest > (most := math.ceil(MOST_COMBINATIONS / problem.cost)):
        message = f"the lists and the ends of the ranges make {fewest:,} combinations, past the limit of {most:,}"
        raise InputError(f"{message}; shorten the lists", ["vary"])


def search(ledger: Ledger, progress: Progress) -> None:
    if is_exhaustive(ledger.problem):
        _try_all(ledger, progress)
    else:
        Refinement(ledger, progress).run()


def _try_all(ledger: Ledger, progress: Progress) -> None:
    space, cost = ledger.problem.space, ledger.problem.cost
    chunk = max(1, CHUNK // cost)
    if space.size > chunk:
        # A good design that is known early lets most others be skipped. These are met, and counted, again.
        for _ in ledger.search(space.lattice(space.strides_within(_FIRST_LOOK // cost), chunk)):
            progress(0, space.size)
        ledger.counts[:] = 0
    for _ in ledger.search(space.lattice([1] * len(space.shape), chunk)):
        progress(int(ledger.counts.sum()), space.size)
