"""From a continuous design to one whose listed and stepped sizes are all on offer."""

from __future__ import annotations

import numpy as np
from scipy.optimize import Bounds, LinearConstraint, milp

from .descent import MARGIN, Descent, Trial
from .linearising import Linear
from .model import Floats
from .space import Space

_ROUNDS = 8
_PENALTY = 100.0
_FREE_MOVE = 0.1


def round_sizes(descent: Descent, trial: Trial) -> Floats:
    """Each size that holds throughout is tried both down and up, with the others free again. Then come the rest."""
    space = descent.space
    lowest, highest = space.lowest.copy(), space.highest.copy()
    for index, variable in enumerate(space.variables):
        own = space.owner == index
        if variable.continuous or variable.segments:
            continue
        options, tried = np.array(variable.options()), []
        above = int(np.searchsorted(options, trial.vector[own][0] * (1 - 1e-9)))
        for option in options[max(above - 1, 0) : above + 1]:
            lowest[own] = highest[own] = option
            tried.append(descent.run(np.where(own, option, trial.vector), 0.1, 15, (lowest, highest)))
        trial = min(tried, key=lambda one: one.rank)
        lowest[own] = highest[own] = trial.vector[own]
    if all(variable.continuous or not variable.segments for variable in space.variables):
        return trial.vector
    return _round_along(descent, trial, lowest, highest)


def continuous_bounds(space: Space, vector: Floats) -> tuple[Floats, Floats]:
    """Bounds that hold every listed or stepped size where it is."""
    free = np.array([variable.continuous for variable in space.variables])[space.owner]
    return np.where(free, space.lowest, vector), np.where(free, space.highest, vector)


def _round_along(descent: Descent, trial: Trial, lowest: Floats, highest: Floats) -> Floats:
    """An integer program moves each stepped size by at most one step, until the design holds and no move pays."""
    space = descent.space
    tried: list[Trial] = []
    margin = MARGIN
    for _ in range(_ROUNDS):
        vector = _integer_step(
            space, trial.vector, descent.linear(trial, 0.15, lowest < highest), lowest, highest, margin
        )
        if any(np.array_equal(vector, one.vector) for one in tried):
            break
        tried.append(descent.trial(vector))
        if not np.isfinite(tried[-1].excess):
            margin += 0.02
        elif tried[-1].excess > -MARGIN / 2:
            trial, margin = tried[-1], margin + min(tried[-1].excess + MARGIN, 0.01) / 2
        else:
            break
    return min(tried, key=lambda one: (max(one.excess + MARGIN / 2, 0), one.cost)).vector


def _integer_step(
    space: Space, vector: Floats, linear: Linear, lowest: Floats, highest: Floats, margin: float
) -> Floats:
    """Each size moves from a base by two unknowns between 0 and 1: one takes it down, the other up."""
    scale = space.scale(vector)
    base, down, up = vector.copy(), vector - _FREE_MOVE * scale, vector + _FREE_MOVE * scale
    stepped = np.zeros(len(vector), bool)
    for index, variable in enumerate(space.variables):
        if not variable.continuous:
            own, options = space.owner == index, np.array(variable.options())
            nearest = abs(vector[own, None] - options).argmin(axis=1)
            base[own], down[own], up[own] = (options.take(nearest + shift, mode="clip") for shift in (0, -1, 1))
            stepped[own] = True
    down, up = np.maximum(down, lowest), np.minimum(up, highest)
    moves = np.hstack([np.diag((down - base) / scale), np.diag((up - base) / scale)])
    levels = linear.levels + margin + linear.slopes @ ((base - vector) / scale)
    slopes = linear.slopes @ moves
    near = levels + slopes.clip(0).sum(axis=1) > 0
    count = len(vector)
    limits = np.block([[slopes[near], -np.ones((near.sum(), 1))], [np.eye(count), np.eye(count), np.zeros((count, 1))]])
    found = milp(
        np.append(linear.gain @ moves, _PENALTY),
        integrality=np.concatenate([stepped, stepped, [False]]),
        bounds=Bounds(0, np.append(np.ones(2 * count), np.inf)),
        constraints=LinearConstraint(limits, ub=np.append(-levels[near], np.ones(count))),
        options={"node_limit": 50, "mip_rel_gap": 0.1},
    )
    if found.x is None:
        return np.where(base < vector, up, base)
    lower, higher = found.x[:count], found.x[count:-1]
    chosen = np.where(lower > 0.5, down, np.where(higher > 0.5, up, base))
    return np.where(stepped, chosen, np.clip(base + lower * (down - base) + higher * (up - base), lowest, highest))
