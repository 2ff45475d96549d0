"""Beams of one size throughout, many at once."""

from __future__ import annotations

import itertools
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from ..study import Progress
from .girder import Rows
from .model import Floats
from .profile import Profile
from .space import Space
from .survey import Survey

_MESH = 12, 4
_ROWS_AT_ONCE = 100_000
_CANDIDATES_AT_ONCE = 64
_SEEDS = 150
# The coarse mesh errs by far less than this, so what it rejects would fail on the fine one too.
_SURELY_FAILS = 1.01


class Verified(NamedTuple):
    """A design, and its survey on the mesh that gives a verdict."""

    space: Space
    vector: Floats
    cost: float
    survey: Survey

    @property
    def rank(self) -> tuple[bool, float, float]:
        """Less is better: the feasible by their cost, and then the others by how far they miss."""
        feasible, utilisation = self.survey.feasible, self.survey.utilisation
        return (False, float(f"{self.cost:.12g}"), utilisation) if feasible else (True, utilisation, -self.cost)


def verify(space: Space, vector: Floats) -> Verified:
    profile = space.profile(vector)
    return Verified(space, vector, float(space.cost(profile)[0]), Survey.final(space.girder, profile))


def screen(space: Space, vectors: Floats) -> Floats:
    """Each design's highest utilisation on a coarse mesh; infinity if it buckles, NaN if the rules give none."""
    girder = space.girder
    mesh = girder.mesh(Profile(space.x), *_MESH)
    at_once = max(1, _ROWS_AT_ONCE // (len(mesh.stations) * min(len(girder.loading), 64)))
    highest = []
    for first in range(0, len(vectors), at_once):
        profile = space.profile(vectors[first : first + at_once])
        response = girder.respond(profile, mesh)
        effects = response.effects(mesh.stations)
        typical = int(np.argmax(response.stable))
        rows = Rows(mesh.stations, girder.loading.cases_to_check(*(np.nan_to_num(one[typical]) for one in effects)))
        results = girder.judge(profile, mesh.stations.span, girder.forces(rows, effects))
        checks = [values.max(axis=(1, 2)) for values in girder.conditions.utilisations(results).values()]
        largest = np.where((results.status <= 1).all(axis=(1, 2)), np.max([np.zeros(len(profile)), *checks], 0), np.nan)
        buckled = ~response.stable & np.isfinite(response.stiffness).all(axis=(1, 2))
        highest.append(np.where(buckled, np.inf, largest))
    return np.concatenate(highest)


def seeds(space: Space, count: int) -> Floats:
    """The most promising points of a coarse grid over a uniform space."""
    side = int(_SEEDS ** (1 / len(space)))
    shares = np.linspace(0, 1, 9)[:, None].repeat(len(space), axis=1)
    if side > 1:
        shares = np.array(list(itertools.product(np.linspace(0, 1, min(side, 24)), repeat=len(space))))
    vectors = space.lowest + shares * (space.highest - space.lowest)
    utilisation, cost = screen(space, vectors), space.cost(space.profile(vectors))
    # If none can be judged, the largest is the one to say why.
    tie_break = np.where(np.isfinite(utilisation), cost, -shares.sum(axis=1))
    best: Floats = vectors[np.lexsort((tie_break, np.maximum(utilisation, 1)))[:count]]
    return best


def try_all(spaces: Sequence[Space], progress: Progress) -> tuple[Verified, Verified | None, dict[str, int]]:
    """The best of all the listed designs, or the nearest miss; the nearest miss of those cheaper; and counts."""
    grid = np.array(list(itertools.product(*(variable.options() for variable in spaces[0].variables))), float)
    costs = np.concatenate([space.cost(space.profile(grid)) for space in spaces])
    order = np.argsort(costs, kind="stable")
    at_once = _CANDIDATES_AT_ONCE if len(grid) > 1 else 1
    utilisation = np.full(len(costs), np.inf)
    best: Verified | None = None
    done = 0

    def beaten(candidate: int) -> bool:
        return best is not None and costs[candidate] > best.cost + 1e-12 * abs(best.cost)

    while done < len(order) and not beaten(order[done]):
        chunk = order[done : done + at_once]
        for space in np.unique(chunk // len(grid)):
            own = chunk[chunk // len(grid) == space]
            utilisation[own] = screen(spaces[space], grid[own % len(grid)])
        for candidate in chunk:
            if utilisation[candidate] <= _SURELY_FAILS and not beaten(candidate):
                found = verify(spaces[candidate // len(grid)], grid[candidate % len(grid)])
                utilisation[candidate] = found.survey.utilisation
                if found.survey.feasible and (best is None or found.rank < best.rank):
                    best = found
        done += len(chunk)
        progress(done, len(order))
    counts = {"candidates": len(order), "analysed": done}
    counts["outside_scope_or_impossible"] = int(np.isnan(utilisation).sum())
    misses = np.lexsort((np.where(np.isfinite(costs), -costs, np.inf), utilisation))
    misses = misses if best is None else misses[costs[misses] < best.cost - 1e-12 * abs(best.cost)]
    nearest = verify(spaces[misses[0] // len(grid)], grid[misses[0] % len(grid)]) if misses.size else None
    if best is None:
        assert nearest is not None
        return nearest, None, counts
    return best, nearest, counts
