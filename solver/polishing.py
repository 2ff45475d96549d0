"""scipy's SLSQP on the continuous variables, which follows a ridge of several limits better than a lattice can."""

from __future__ import annotations

import warnings
from functools import lru_cache

import numpy as np
from scipy.optimize import minimize

from .ledger import Candidates, Ledger
from .members import Fate
from .problem import Problem
from .space import Floats, Indices, Space

_MOST_STARTS = 32
_OTHER_STARTS = 4
_DIFFERENCE = 1e-7
_EXCHANGES = 4
# Ends that differ by less than this share of each range are one.
_SAME = 0.01
# Crowded at the ends, where a limit that is met exactly can be broken just beside them.
_NEAR_END = 2.0 ** -np.arange(6, 16, 2)
_STATIONS = np.unique(np.r_[np.linspace(0, 1, 33), _NEAR_END, 1 - _NEAR_END])


def polished(ledger: Ledger, front: Candidates, coarse: Candidates) -> Indices:
    """Where SLSQP ends, from the best designs and from others far apart. They are proposals, still to be checked."""
    space = ledger.problem.space
    entries = sorted(ledger.best.values(), key=lambda entry: entry.score) or [*filter(None, [ledger.miss])]
    starts = [entry.indices for entry in entries[:_MOST_STARTS]]
    starts += _best_of_each_choice(front, space.continuous)
    starts += _far_apart(coarse.indices, starts, np.array(space.shape))
    problem, along = ledger.problem, ledger.problem.along
    stations = None if along is None else _STATIONS if along.variable.continuous else along.stations
    same = [count * _SAME if axis in space.continuous else 0 for axis, count in enumerate(space.shape)]
    ends: list[Indices] = []
    for start in map(np.array, dict.fromkeys(map(tuple, starts))):
        point = _minimise(problem, space.points(start[None])[0], stations)
        if any((np.abs(_indices(space, start, point) - end) <= same).all() for end in ends):
            continue
        ends.append(_indices(space, start, _exchange(problem, point)))
    return np.array(ends, np.int64).reshape(-1, len(space.shape))


def _best_of_each_choice(front: Candidates, continuous: list[int]) -> list[Indices]:
    front = front.take(front.fate == Fate.FEASIBLE)
    indices = front.indices[np.argsort(front.score, kind="stable")]
    choices = indices.copy()
    choices[:, continuous] = 0
    return list(indices[np.sort(np.unique(choices, axis=0, return_index=True)[1])[:_OTHER_STARTS]])


def _far_apart(indices: Indices, taken: list[Indices], shape: Indices) -> list[Indices]:
    found: list[Indices] = []
    while len(indices) and taken and len(found) < _OTHER_STARTS - 1:
        distance = np.min([np.abs((indices - one) / shape).sum(axis=1) for one in (*taken, *found)], axis=0)
        found.append(indices[distance.argmax()])
    return found


def _indices(space: Space, start: Indices, point: Floats) -> Indices:
    indices = start.copy()
    indices[space.continuous] = [space.nearest(axis, point[axis]) for axis in space.continuous]
    return indices


def _exchange(problem: Problem, point: Floats) -> Floats:
    """A limit may peak between the stations, so each peak becomes a station too."""
    along, stations = problem.along, _STATIONS
    for _ in range(_EXCHANGES if along and along.variable.continuous else 0):
        assert along
        peaks = along.peaks(point)
        fresh = peaks[np.abs(peaks[:, None] - stations).min(axis=1) > 1e-4]
        if not fresh.size:
            break
        stations = np.unique(np.r_[stations, fresh])
        point = _minimise(problem, point, stations)
    return point


def _minimise(problem: Problem, start: Floats, stations: Floats | None) -> Floats:
    space, axes = problem.space, problem.space.continuous
    lowest = np.array([space.variables[axis].lowest for axis in axes])
    width = np.array([space.variables[axis].highest for axis in axes]) - lowest
    names: list[str] = []

    def points_at(shares: Floats) -> Floats:
        points = np.tile(start, (len(shares), 1))
        points[:, axes] = lowest + np.clip(shares, 0, 1) * width
        return points

    @lru_cache(maxsize=4)
    def linearised(*at: float) -> tuple[Floats, Floats]:
        """The score and then each limit's reserve, and their slopes, from one batch."""
        steps = np.where(np.array(at) > 0.5, -_DIFFERENCE, _DIFFERENCE)
        points = points_at(np.array(at) + np.vstack([0 * steps, np.diag(steps)]))
        along = problem.along
        columns = along.columns(points, stations) if along and stations is not None else space.columns(points)
        limits = problem.members.limits(columns)
        names[:] = names or limits
        absent = np.full(len(points) * (1 if stations is None else stations.size), -np.inf)
        reserves = [1 + 1e-12 - limits.get(name, absent).reshape(len(points), -1) for name in names]
        values = np.nan_to_num(np.column_stack([problem.scores(points), *reserves]), nan=-1, posinf=1, neginf=-1)
        return values[0], ((values[1:] - values[0]) / steps[:, None]).T

    shares = (start[axes] - lowest) / width
    scale = float(np.abs(linearised(*shares)[1][0]).max()) or 1.0
    with warnings.catch_warnings():
        warnings.simplefilter("ignore")  # of steps past the bounds, which it clips
        found = minimize(
            lambda at: linearised(*at)[0][0] / scale,
            shares,
            jac=lambda at: linearised(*at)[1][0] / scale,
            method="SLSQP",
            bounds=[(0, 1)] * len(axes),
            constraints={
                "type": "ineq",
                "fun": lambda at: linearised(*at)[0][1:],
                "jac": lambda at: linearised(*at)[1][1:].copy(),
            },
            options={"maxiter": 30, "ftol": 1e-10},
        )
    return np.asarray(points_at(found.x[None])[0]) if np.isfinite(found.x).all() else start
