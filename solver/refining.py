"""The search from coarse to fine, for spaces that are too large to try whole.

A coarse lattice covers the space. Then the lattice is halved again and again, around a broad front of the most
promising candidates of each group. Nothing rests on gradients, so a jump in the rules does no harm.
"""

from __future__ import annotations

import itertools
from collections.abc import Iterable, Sequence

import numpy as np
from numpy.typing import NDArray

from .ledger import CHUNK, Candidates, Ledger, joined
from .members import Fate
from .space import Floats, Indices
from .study import Progress

# Member checks: in the coarse lattice, and in all the finer ones together.
_GRID_EFFORT = 1_500_000, 9_000_000
_CONTINUOUS_EFFORT = 300_000, 1_500_000
_SLACK = 0.1
_MOST_REPEATS = 12
_LEAST_FRONT = 9
# At this stride on a continuous range, scipy's designs join the front.
_POLISHING_STRIDE = 2048
# In a group that has a feasible design, a candidate this far over the limit leads nowhere.
_HOPELESS = 1.5


class Refinement:
    def __init__(self, ledger: Ledger, progress: Progress) -> None:
        self.ledger, self.progress, self.space = ledger, progress, ledger.problem.space
        problem, space = ledger.problem, self.space
        effort = _CONTINUOUS_EFFORT if space.continuous else _GRID_EFFORT
        self.coarse, self.fine = (max(1, checks // problem.cost) for checks in effort)
        self.chunk = max(1, CHUNK // problem.cost)
        self.strides = space.strides_within(self.coarse, problem.whole_axes)
        moving = [axis for axis, one in enumerate(space.variables) if one.numeric and axis not in problem.whole_axes]
        self.moves = _moves(len(space.shape), moving)
        self.levels = max(self.strides).bit_length()
        self.width = self.fine // (self.levels * len(self.moves))
        self._weights = np.random.default_rng(0).integers(1, 2**63, len(space.shape), np.int64) | 1
        self._seen = np.zeros(0, np.int64)
        self._done = 0

    def run(self) -> None:
        space = self.space
        for _ in self.ledger.search(space.lattice(space.strides_within(self.coarse // 32), self.chunk)):
            pass
        self.ledger.counts[:] = 0
        front = self._advance(None, space.lattice(self.strides, self.chunk))
        coarse, strides = front, self.strides
        if space.continuous and self.ledger.examining:
            from .polishing import polished

            front, strides = self._descend(front, strides, _POLISHING_STRIDE)
            front = self._advance(front, [polished(self.ledger, front, coarse)])
        self._descend(front, strides, 1)

    def _descend(self, front: Candidates, strides: Sequence[int], finest: int) -> tuple[Candidates, list[int]]:
        while True:
            last = max(strides) <= finest
            strides = [max(1, stride // 2) for stride in strides]
            # On one lattice, go on for as long as the best designs move.
            for _ in range(_MOST_REPEATS if last else 2):
                before = self._standing()
                front = self._advance(front, self._around(front.indices, strides))
                if self._standing() == before:
                    break
            if last:
                return front, strides

    def _standing(self) -> list[float]:
        ledger = self.ledger
        return [entry.score for entry in ledger.best.values()] or [ledger.miss.violation if ledger.miss else np.inf]

    def _around(self, centres: Indices, strides: Sequence[int]) -> Iterable[Indices]:
        """The neighbours that have not been tried."""
        found = (centres[:, None, :] + self.moves * strides).reshape(-1, len(strides))
        np.clip(found, 0, np.array(self.space.shape) - 1, out=found)
        keys, first = np.unique(found @ self._weights, return_index=True)
        fresh = ~np.isin(keys, self._seen, assume_unique=True)
        self._seen = np.concatenate([self._seen, keys[fresh]])
        rows = np.sort(first[fresh])
        return (found[rows[start : start + self.chunk]] for start in range(0, rows.size, self.chunk))

    def _advance(self, front: Candidates | None, chunks: Iterable[Indices]) -> Candidates:
        parts = [] if front is None else [front]
        for size, checked in self.ledger.search(chunks, _SLACK):
            hopeless = (checked.violation > _HOPELESS) & np.isin(checked.group, list(self.ledger.best))
            parts.append(checked.take(np.isfinite(checked.violation + checked.score + checked.group) & ~hopeless))
            self._done += size
            self.progress(self._done, self._done + max(self.coarse + self.fine // 2 - self._done, self.fine // 20))
        found = joined(parts)
        order = np.argsort(found.group, kind="stable")
        groups = np.split(order, np.unique(found.group[order], return_index=True)[1][1:])
        each = max(_LEAST_FRONT, self.width // len(groups))
        chosen = np.concatenate([rows[_promising(found.take(rows), each)] for rows in groups])
        chosen = chosen[np.unique(found.indices[chosen] @ self._weights, return_index=True)[1]]
        return found.take(np.sort(chosen))


def _moves(dimensions: int, moving: list[int]) -> Indices:
    """Steps to all neighbours or, among many variables, to those that differ in one or two."""
    steps = np.array(list(itertools.product((-1, 0, 1), repeat=len(moving))), np.int64).reshape(3 ** len(moving), -1)
    steps = steps if len(moving) <= 5 else steps[np.count_nonzero(steps, axis=1) <= 2]
    moves = np.zeros((len(steps), dimensions), np.int64)
    moves[:, moving] = steps
    return moves


def _promising(group: Candidates, count: int) -> NDArray[np.intp]:
    """The best feasible candidates, the better ones that fail by least, and the best when scaled to just pass."""
    score, violation, feasible = group.score, group.violation, group.fate == Fate.FEASIBLE
    if not feasible.any():
        return _lowest(violation, count)
    best = score[feasible].min()
    # What the objective gains for each unit of utilisation.
    slope = (best - score[violation <= 1.05].min()) / 0.05
    scaled = score + slope * (violation - 1 + 0.25 * np.abs(violation - 1))
    lists = (
        _lowest(np.where(feasible, score, np.inf), count // 3),
        _lowest(np.where(score < best, violation, np.inf), count // 3),
        _lowest(scaled, count // 2),
    )
    return np.unique(np.concatenate(lists))


def _lowest(values: Floats, count: int) -> NDArray[np.intp]:
    most = np.partition(values, count)[count] if values.size > count else np.inf
    rows = np.flatnonzero((values <= most) & (values < np.inf))
    return rows[np.argsort(values[rows], kind="stable")[:count]]
