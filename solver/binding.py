"""What stops a design from being better."""

from __future__ import annotations

from collections.abc import Iterator

import numpy as np

from .ledger import TIE, Entry, Ledger
from .members import Fate
from .problem import Examined
from .space import Indices, Space

# A check this near its limit binds, whatever the neighbours say.
_NEARLY = 0.99
_CONTINUOUS_NUDGE = 2**13


def stoppers(examined: Examined) -> list[str]:
    """Why a candidate is not feasible."""
    result = examined.result
    if result.verdict == "outside scope":
        return [f"the scope of the rules: {reason}" for reason in result.reasons]
    return [*([result.governing or ""] if result.verdict == "fail" else []), *examined.broken]


def binding(ledger: Ledger, winner: Entry) -> list[str]:
    """The checks and conditions that are nearly used up, and whatever stops the better neighbours of the design."""
    problem = ledger.problem
    assert winner.examined
    checks = sorted(winner.examined.result.checks, key=lambda check: -(check.utilisation or 0))
    found = [check.name for check in checks if (check.utilisation or 0) >= _NEARLY]
    point, along = ledger.point(winner)[None], problem.along
    columns = along.columns(point, np.array([winner.examined.share])) if along else problem.space.columns(point)
    for condition in problem.members.conditions:
        if any(problem.members.numbers(columns, margin)[0] <= 1 - _NEARLY for margin in condition.margins):
            found.append(condition.text)
    for neighbours in _neighbours(problem.space, winner.indices):
        points = problem.space.points(neighbours)
        points = points[problem.scores(points) < winner.score - TIE * abs(winner.score)]
        if not len(points):
            continue
        fate, violation = problem.judge(points)
        # The nearest miss of each kind.
        for kind in (Fate.FAILING, Fate.EXCLUDED, *[Fate.OUTSIDE_SCOPE] * (len(points) == 1)):
            rows = np.flatnonzero(fate == kind)
            if rows.size:
                reasons = stoppers(problem.examine(points[rows[violation[rows].argmin()]]))
                found += reasons[:1] if kind == Fate.FAILING else reasons
    return list(dict.fromkeys(found))


def _neighbours(space: Space, indices: Indices) -> Iterator[Indices]:
    """For each variable: the values on either side of a number, or all the other texts."""
    for axis, variable in enumerate(space.variables):
        nudge = _CONTINUOUS_NUDGE if variable.continuous else 1
        places = np.arange(space.shape[axis]) if not variable.numeric else indices[axis] + np.array([-nudge, nudge])
        rows = np.tile(indices, (places.size, 1))
        rows[:, axis] = np.clip(places, 0, space.shape[axis] - 1)
        yield rows


def at_ends(space: Space, indices: Indices) -> list[str]:
    """The variables that stand at an end of their range, where a wider one might give a better design."""
    point = space.points(indices[None])[0]
    ends = space.points(np.array([[0] * len(indices), np.array(space.shape) - 1]))
    return [
        f"{variable.name} is at the {'lower' if point[axis] == ends[0, axis] else 'upper'} end of its range"
        for axis, variable in enumerate(space.variables)
        if not variable.listed and space.shape[axis] > 2 and point[axis] in ends[:, axis]
    ]
