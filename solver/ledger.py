"""What a search has found so far: the best of each group, the nearest miss, and the counts."""

from __future__ import annotations

import os
from collections import deque
from collections.abc import Iterable, Iterator
from concurrent.futures import Future, ThreadPoolExecutor
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from eurorules import InputError

from .members import Fate
from .problem import Examined, Problem
from .space import Floats, Indices

MOST_GROUPS = 2_000
CHUNK = 131_072
# Objectives that agree as closely as this are equal.
TIE = 1e-11
# Each chunk is pruned by all chunks but the last few before it, however many threads there are.
_IN_FLIGHT = 3


class Candidates(NamedTuple):
    """Checked candidates, an array element or a row for each."""

    indices: Indices
    score: Floats
    group: Floats
    fate: NDArray[np.int8]
    violation: Floats

    def take(self, rows: NDArray[np.intp] | NDArray[np.bool_]) -> Candidates:
        return Candidates(*(column[rows] for column in self))  # type: ignore[arg-type]


def joined(parts: Iterable[Candidates]) -> Candidates:
    return Candidates(*map(np.concatenate, zip(*parts, strict=True)))


class Entry(NamedTuple):
    indices: Indices
    score: float
    violation: float
    examined: Examined | None = None


class Cutoffs(NamedTuple):
    """The highest score that is worth a check: in each of some groups, in any other, and in any at all."""

    groups: Floats
    scores: Floats
    others: float
    highest: float

    def of(self, groups: Floats) -> Floats:
        if not self.groups.size:
            return np.full(groups.size, self.others)
        places = np.minimum(np.searchsorted(self.groups, groups), self.groups.size - 1)
        return np.where(self.groups[places] == groups, self.scores[places], self.others)


class Ledger:
    """A candidate enters `best` only once the plain member check has passed it.

    For a diagram, `examining` is off and nothing is looked at above the score `ceiling`.
    """

    def __init__(self, problem: Problem, examining: bool = True, ceiling: float = np.inf) -> None:
        self.problem, self.examining, self.ceiling = problem, examining, ceiling
        self.best: dict[float, Entry] = {}
        self.miss: Entry | None = None
        self.counts = np.zeros(len(Fate), np.int64)

    @property
    def winner(self) -> Entry | None:
        winner = None
        for group in sorted(self.best):
            winner = self.best[group] if _beats(self.best[group], winner) else winner
        return winner

    def cutoffs(self, slack: float = 0.0) -> Cutoffs:
        """`slack` lets through candidates that are worse than the best by that share."""
        groups = np.array(sorted(self.best))
        scores = np.array([self.best[group].score for group in groups.tolist()])
        scores = np.minimum(scores + (slack + TIE) * np.abs(scores), self.ceiling)
        possible = self.problem.possible_groups
        complete = scores.size and possible is not None and possible <= self.best.keys()
        return Cutoffs(groups, scores, self.ceiling, scores.max() if complete else self.ceiling)

    def check(self, indices: Indices, cutoffs: Cutoffs) -> Candidates:
        """The candidates that may beat the cutoffs, with their verdicts. Several threads can run it at once."""
        problem = self.problem
        points = problem.space.points(indices)
        score = problem.scores(points) if len(points) else np.zeros(0)
        rows = np.flatnonzero(~(score > cutoffs.highest))
        group = problem.groups(points[rows]) if rows.size else score[:0]
        worth = ~(score[rows] > cutoffs.of(group))
        rows, group = rows[worth], group[worth]
        if not rows.size:
            return Candidates(indices[:0], group, group, np.zeros(0, np.int8), group)
        points, score = points[rows], score[rows]
        fate, violation = problem.judge(points)
        if (nameless := (fate == Fate.FEASIBLE) & np.isnan(score + group)).any():
            problem.refuse_missing(points[nameless])
            fate[nameless], violation[nameless] = Fate.OUTSIDE_SCOPE, np.inf
        return Candidates(indices[rows], score, group, fate, violation)

    def search(self, chunks: Iterable[Indices], slack: float = 0.0) -> Iterator[tuple[int, Candidates]]:
        """Checks and records the chunks. Yields the size of each, and those of its candidates that were checked."""
        waiting: deque[tuple[int, Future[Candidates]]] = deque()

        def oldest() -> tuple[int, Candidates]:
            size, future = waiting.popleft()
            self.record(future.result(), size)
            return size, future.result()

        threads = ThreadPoolExecutor(min(os.cpu_count() or 1, 2))
        try:
            for indices in chunks:
                waiting.append((len(indices), threads.submit(self.check, indices, self.cutoffs(slack))))
                if len(waiting) == _IN_FLIGHT:
                    yield oldest()
            while waiting:
                yield oldest()
        finally:
            threads.shutdown(cancel_futures=True)

    def record(self, checked: Candidates, offered: int) -> None:
        promising = (checked.fate == Fate.FEASIBLE) & (checked.score <= self.cutoffs().of(checked.group))
        rows = np.flatnonzero(promising)
        rows = rows[np.lexsort((checked.score[rows], checked.group[rows]))]
        groups, starts = np.unique(checked.group[rows], return_index=True)
        if self.examining and len(self.best.keys() | set(groups.tolist())) > MOST_GROUPS:
            raise InputError(f"group_by gives more than the limit of {MOST_GROUPS:,} groups", ["group_by"])
        for group, members in zip(groups.tolist(), np.split(rows, starts[1:]), strict=False):
            self._challenge(group, checked, members)
        self.counts += np.bincount(checked.fate, minlength=len(Fate))
        self.counts[Fate.SKIPPED] += offered - len(checked.fate)
        if not self.best and checked.fate.size:
            self._note_miss(checked)

    def _challenge(self, group: float, checked: Candidates, rows: NDArray[np.intp]) -> None:
        """`rows` are in order of score."""
        while rows.size:
            least = checked.score[rows[0]]
            tied = rows[: np.searchsorted(checked.score[rows], least + TIE * abs(least), "right")]
            tied = tied[checked.violation[tied] <= checked.violation[tied].min() + TIE]
            row = tied[np.lexsort(checked.indices[tied].T[::-1])[0]]
            entry = Entry(checked.indices[row].copy(), float(checked.score[row]), float(checked.violation[row]))
            if not _beats(entry, self.best.get(group)):
                return
            examined = self.problem.examine(self.point(entry)) if self.examining else None
            if examined is None or examined.feasible:
                self.best[group] = entry._replace(examined=examined)
                return
            checked.fate[row] = Fate.OUTSIDE_SCOPE if examined.result.verdict == "outside scope" else Fate.FAILING
            checked.violation[row] = max(examined.result.utilisation or np.inf, 1 + 1e-9)
            rows = rows[rows != row]
            if (along := self.problem.along) and rows.size:
                # The screening missed this place, so it will have missed it in others too.
                there = along.at(self.problem.space.points(checked.indices[rows]), np.array([examined.share]))
                out = there.fate[:, 0] != Fate.FEASIBLE
                checked.fate[rows[out]], checked.violation[rows[out]] = there.fate[out, 0], there.violation[out, 0]
                rows = rows[~out]

    def _note_miss(self, checked: Candidates) -> None:
        # With no verdict anywhere, a candidate that is outside scope says more than one that is impossible.
        rank = np.where(checked.fate == Fate.OUTSIDE_SCOPE, 1e300, checked.violation)
        rows = np.flatnonzero(rank == rank.min())
        row = rows[np.argsort(checked.score[rows], kind="stable")[0]]
        if self.miss is None or (rank[row], checked.score[row]) < (self.miss.violation, self.miss.score):
            self.miss = Entry(checked.indices[row].copy(), float(checked.score[row]), float(rank[row]))

    def point(self, entry: Entry) -> Floats:
        return np.asarray(self.problem.space.points(entry.indices[None])[0])


def _beats(entry: Entry, other: Entry | None) -> bool:
    """Of equal optima the lowest utilisation wins, and then the first in the study's order."""
    if other is None or abs(entry.score - other.score) > TIE * abs(other.score):
        return other is None or entry.score < other.score
    if abs(entry.violation - other.violation) > TIE:
        return entry.violation < other.violation
    return bool(entry.indices.tolist() < other.indices.tolist())
