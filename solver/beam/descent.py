"""Sequential linear programming, with a limit on each size's move that shrinks when the size swings to and fro.

Each step picks its own constraints, so peaks may wander along the beam and load cases may take over from one another.
"""

from __future__ import annotations

from typing import NamedTuple

import numpy as np
from scipy.optimize import Bounds, LinearConstraint, milp

from .linearising import Linear, linearise
from .mesh import Mesh
from .model import Floats
from .profile import Profile
from .space import Space
from .survey import FINE, Survey

# The share of each limit that is left in hand, for rounding and for the error of any other analysis.
MARGIN = 3e-4
_COARSE, _FOR_SLOPES = (48, 4), (24, 2)
_SHRINK, _GROW, _LONGEST_MOVE, _SHORTEST_MOVE = 0.5, 1.3, 0.2, 1e-5
# What an excess over a limit is worth against the objective: in a step, and in comparing two designs.
_STEP_PENALTY, _MERIT_PENALTY = 100.0, 1.5
_WORST_EXCESS = 0.3


class Trial(NamedTuple):
    """`excess` is the logarithm of the highest utilisation."""

    vector: Floats
    cost: float
    excess: float
    survey: Survey

    def merit(self, margin: float) -> tuple[bool, float]:
        """Less is better. Far from the limits only the excess counts."""
        over = max(self.excess + margin, 0)
        return (True, over) if over > 0.02 else (False, self.cost + _MERIT_PENALTY * abs(self.cost) * over)


class Descent:
    """On a coarse mesh, or a `fine` one whose surveys give verdicts."""

    def __init__(self, space: Space, fine: bool = False, margin: float = MARGIN) -> None:
        self.space, self.fine, self.margin = space, fine, margin
        self.mesh: Mesh = space.girder.mesh(Profile(space.x), *(FINE if fine else _COARSE))
        self._slope_mesh = space.girder.mesh(Profile(space.x), *_FOR_SLOPES)

    def trial(self, vector: Floats) -> Trial:
        profile = self.space.profile(vector)
        survey = Survey(self.space.girder, profile, self.mesh, self.fine)
        return Trial(vector, float(self.space.cost(profile)[0]), float(np.log(max(survey.utilisation, 1e-9))), survey)

    def linear(self, trial: Trial, move: float) -> Linear:
        least = np.exp(min(trial.excess, 0) - 3 * move - 0.01)
        return linearise(self.space, trial.vector, trial.survey, self._slope_mesh, least)

    def run(
        self, start: Floats, move: float, steps: int, enough: float, bounds: tuple[Floats, Floats] | None = None
    ) -> Trial:
        """The best design met. It stops once the limits hold and a step promises less than the share `enough`."""
        lowest, highest = bounds or (self.space.lowest, self.space.highest)
        best = here = self.trial(start)
        if not np.isfinite(here.excess + here.cost):
            return best
        moves, last = np.full(len(start), move), np.zeros(len(start))
        linear, stalled = self.linear(here, move), 0
        for _ in range(steps):
            scale = self.space.scale(here.vector)
            low, high = (
                np.maximum(-moves, (lowest - here.vector) / scale),
                np.minimum(moves, (highest - here.vector) / scale),
            )
            step, left = _step(linear, low, high, self.margin)
            over = max(here.excess + self.margin, 0)
            settled = abs(linear.gain @ step) < enough and over < self.margin / 2
            if settled or (left > 0 and over - left < enough) or moves.max() < _SHORTEST_MOVE:
                break
            trial = self.trial(np.clip(here.vector + step * scale, lowest, highest))
            if not trial.excess < max(_WORST_EXCESS, here.excess) or not np.isfinite(trial.cost):
                moves *= _SHRINK
                continue
            onward = (step * last > 0) & (abs(step) > 0.9 * moves)
            moves = np.minimum(moves * np.where(step * last < 0, _SHRINK, np.where(onward, _GROW, 1)), _LONGEST_MOVE)
            stalled = 0 if trial.merit(self.margin) < best.merit(self.margin) else stalled + 1
            if stalled >= 3:
                moves *= 0.7
            here, last = trial, np.where(step != 0, step, last)
            best = best if stalled else trial
            linear = self.linear(here, float(abs(step).max()))
        return best


def _step(linear: Linear, low: Floats, high: Floats, margin: float) -> tuple[Floats, float]:
    """The best step within the move limits, and the excess over the limits that it cannot remove."""
    levels, slopes = linear.levels + margin, linear.slopes
    within_reach = levels + np.maximum(slopes * low, slopes * high).sum(axis=1) > 0
    matrix = np.column_stack([slopes[within_reach], -np.ones(within_reach.sum())])
    found = milp(
        np.append(linear.gain, _STEP_PENALTY),
        bounds=Bounds(np.append(low, 0), np.append(high, np.inf)),
        constraints=LinearConstraint(matrix, ub=-levels[within_reach]) if within_reach.any() else None,
        options={"presolve": False},
    )
    return (0 * low, np.inf) if found.x is None else (found.x[:-1], float(found.x[-1]))
