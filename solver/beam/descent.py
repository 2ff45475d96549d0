"""Sequential linear programming, with a limit on each size's move that shrinks when the size swings to and fro.

Each step picks its own constraints, so peaks may wander along the beam and load cases may take over from one another.
"""

from __future__ import annotations

from typing import NamedTuple

import numpy as np
from scipy.optimize import Bounds, LinearConstraint, milp

from .linearising import Linear, linearise
from .model import Floats, Mask
from .profile import Profile
from .space import Space
from .survey import FINE, Survey

# The share of each limit that is left in hand, for rounding and for the error of any other analysis.
MARGIN = 3e-4
_COARSE, _FOR_SLOPES = (48, 4), (24, 2)
_SHRINK, _GROW, _LONGEST_MOVE, _SHORTEST_MOVE = 0.5, 1.3, 0.2, 1e-5
# What an excess over a limit is worth against the objective: in a step, and in comparing two designs.
_STEP_PENALTY, _MERIT_PENALTY = 100.0, 1.5
_MENDABLE = 1e-3
_ENLARGEMENTS = 0.002, 0.01, 0.025, 0.05, 0.1
# A step is taken back if it overshoots a limit by more than this share, plus this multiple of its length.
_SURPRISE, _CURVATURE = 0.01, 0.7
# The share of the objective that is not worth another step, on the coarse mesh and on the fine one.
_ENOUGH = {False: 1e-4, True: 3e-4}


class Trial(NamedTuple):
    """`excess` is the logarithm of the highest utilisation."""

    vector: Floats
    cost: float
    excess: float
    survey: Survey

    @property
    def merit(self) -> tuple[bool, float]:
        """Less is better. Far from the limits only the excess counts."""
        over = max(self.excess + MARGIN, 0)
        return (True, over) if over > 0.02 else (False, self.cost + _MERIT_PENALTY * abs(self.cost) * over)

    @property
    def rank(self) -> tuple[float, tuple[bool, float]]:
        """Less is better. A design that the fine mesh can mend comes before any that is further off."""
        return max(self.excess - _MENDABLE, 0), self.merit


class Descent:
    """On a coarse mesh or, with sizes rounded as they are shown, on the `fine` one whose surveys give verdicts."""

    def __init__(self, space: Space, fine: bool = False) -> None:
        self.space, self.fine = space, fine
        self._mesh = space.girder.mesh(Profile(space.x), *(FINE if fine else _COARSE))
        self._slope_mesh = space.girder.mesh(Profile(space.x), *_FOR_SLOPES)

    def trial(self, vector: Floats) -> Trial:
        vector = self.space.rounded(vector) if self.fine else vector
        profile = self.space.profile(vector)
        survey = Survey(self.space.girder, profile, self._mesh, self.fine)
        return Trial(vector, float(self.space.cost(profile)[0]), float(np.log(max(survey.utilisation, 1e-9))), survey)

    def linear(self, trial: Trial, move: float, free: Mask) -> Linear:
        """Leaves out the limits that hold and that no free size affects: they may lie within the margin."""
        least = np.exp(min(trial.excess, 0) - 3 * move - 0.01)
        gain, levels, slopes = linearise(self.space, trial.vector, trial.survey, self._slope_mesh, least)
        kept = (abs(slopes[:, free]) > 1e-7).any(axis=1) | (levels > 1e-12)
        return Linear(gain, levels[kept], slopes[kept])

    def run(self, start: Floats, move: float, steps: int, bounds: tuple[Floats, Floats] | None = None) -> Trial:
        """The best design met. It stops once the limits hold and a step promises next to nothing."""
        lowest, highest = bounds or (self.space.lowest, self.space.highest)
        leader = here = self.trial(start)
        if not np.isfinite(here.excess + here.cost):
            return here
        moves, last, stalled = np.full(len(start), move), np.zeros(len(start)), 0
        linear = self.linear(here, move, lowest < highest)
        best, best_rank = here, self._rank(here, linear)
        for _ in range(steps):
            scale = self.space.scale(here.vector)
            low = np.maximum(-moves, (lowest - here.vector) / scale)
            step, left = _step(linear, low, np.minimum(moves, (highest - here.vector) / scale))
            over = _over(linear)
            settled = abs(linear.gain @ step) < _ENOUGH[self.fine] and over < MARGIN / 2
            stuck = left > MARGIN / 2 and over - left < 1e-5 + 1e-3 * left
            if settled or stuck or moves.max() < _SHORTEST_MOVE:
                break
            trial = self.trial(np.clip(here.vector + step * scale, lowest, highest))
            expected = left + _SURPRISE + _CURVATURE * abs(step).max()
            if not trial.excess < expected or not np.isfinite(trial.cost):
                moves *= np.where(self._to_blame(trial, expected, step), _SHRINK**2, 1.0)
                moves = np.minimum(moves, np.where(np.isfinite(trial.excess), 0.9, _SHRINK) * moves.max())
                continue
            onward = (step * last > 0) & (abs(step) > 0.9 * moves)
            moves = np.minimum(moves * np.where(step * last < 0, _SHRINK, np.where(onward, _GROW, 1)), _LONGEST_MOVE)
            leader, stalled = (trial, 0) if trial.merit < leader.merit else (leader, stalled + 1)
            if stalled >= 3:
                moves *= 0.7
            here, last = trial, np.where(step != 0, step, last)
            linear = self.linear(here, float(abs(step).max()), lowest < highest)
            if (rank := self._rank(here, linear)) < best_rank:
                best, best_rank = here, rank
        return best

    def enlarged(self, trial: Trial, free: Mask) -> Trial | None:
        """The least enlargement of one size, all along the beam, that mends a design which steps could not."""
        for share in _ENLARGEMENTS:
            vectors = (
                trial.vector * (1 + share * (free & (self.space.owner == one)))
                for one in np.unique(self.space.owner[free])
            )
            if holding := [one for one in map(self.trial, vectors) if one.survey.feasible]:
                return min(holding, key=lambda one: one.cost)
        return None

    def _to_blame(self, trial: Trial, expected: float, step: Floats) -> Mask:
        """The sizes that moved where a limit rose far more than expected, as it does where a class changes."""
        survey = trial.survey
        places = [x[values > np.exp(expected)] for x, values in map(survey.along, survey.names)]
        local: Mask = self.space.reaching(np.concatenate([[], *places])) & (abs(step) > 0.02 * abs(step).max())
        return local if local.any() else ~local

    def _rank(self, trial: Trial, linear: Linear) -> tuple[object, ...]:
        if not self.fine:
            return trial.rank
        return (0.0, _over(linear) > MARGIN * 2 / 3, trial.cost) if trial.survey.feasible else (1 + trial.excess,)


def _over(linear: Linear) -> float:
    return float(np.max(linear.levels + MARGIN, initial=0))


def _step(linear: Linear, low: Floats, high: Floats) -> tuple[Floats, float]:
    """The best step within the move limits, and the excess over the limits that it cannot remove."""
    levels, slopes = linear.levels + MARGIN, linear.slopes
    within_reach = levels + np.maximum(slopes * low, slopes * high).sum(axis=1) > 0
    matrix = np.column_stack([slopes[within_reach], -np.ones(within_reach.sum())])
    found = milp(
        np.append(linear.gain, _STEP_PENALTY),
        bounds=Bounds(np.append(low, 0), np.append(high, np.inf)),
        constraints=LinearConstraint(matrix, ub=-levels[within_reach]) if within_reach.any() else None,
        options={"presolve": False},
    )
    return (0 * low, np.inf) if found.x is None else (found.x[:-1], float(found.x[-1]))
