"""[for_all]: the worst point of a range, found by closing in on each peak."""

from __future__ import annotations

from collections.abc import Callable, Mapping
from typing import Any

import numpy as np

from eurorules import InputError
from eurorules.studies import MOST_THAT_PASSES, names_of

from .members import OUTRIGHT, Fate, Judged, Members
from .space import Floats, Indices, Space, texts_at
from .study import Study
from .variables import Variable, read_variable

MOST_LISTED = 2_000
_ROWS_AT_ONCE = 250_000
# A search screens its candidates quickly. One that would become the best is then examined closely.
_SCREENING_STATIONS, _SCREENING_PEAKS, _SCREENING_ROUNDS = 17, 3, 7
_CLOSE_STATIONS, _CLOSE_PEAKS, _CLOSE_ROUNDS = 2049, 16, 4
# Each round divides the gaps on either side of the highest point so far into so many parts.
_SCREENING_PARTS, _CLOSE_PARTS = 4, 64

# The heights of some curves, a row each, at shares of the range.
Heights = Callable[[Floats], Floats]


class Along:
    """A place in the range is a share of it, from 0 to 1; in a list or a grid, of its values.

    An end of a continuous range may be a name, such as `L`, whose value then differs between candidates.
    """

    def __init__(self, study: Study, members: Members, space: Space) -> None:
        self.members, self.space = members, space
        self.variable, self._named_ends = _read(study)
        self.name = self.variable.name
        self._listed = None if self.variable.continuous else Space([self.variable])
        self.stations = np.linspace(0, 1, _SCREENING_STATIONS if self.variable.continuous else self.variable.count)
        refining = _SCREENING_PEAKS * _SCREENING_ROUNDS * 2 * _SCREENING_PARTS if self.variable.continuous else 0
        self.cost = self.stations.size + refining // 3

    def places(self, points: Floats, shares: Floats) -> Floats:
        """The name's value at a row of shares for each point."""
        if self._listed:
            indices = np.rint(shares * (self.variable.count - 1)).astype(np.int64).reshape(-1, 1)
            return self._listed.points(indices).reshape(shares.shape)
        start, end = (
            self.members.numbers(self.space.columns(points), name)[:, None] if name else fixed
            for name, fixed in zip(self._named_ends, (self.variable.lowest, self.variable.highest), strict=True)
        )
        return np.asarray(start * (1 - shares) + end * shares)

    def columns(self, points: Floats, shares: Floats) -> dict[str, Any]:
        """The inputs for each point at each of its shares."""
        places = self.places(points, np.broadcast_to(shares, (len(points), shares.shape[-1]))).ravel()
        column = self.variable.given(places) if self.variable.numeric else texts_at(self.variable, places)
        return self.space.columns(np.repeat(points, shares.shape[-1], axis=0)) | {self.name: column}

    def value(self, point: Floats, share: float) -> Any:
        place = float(self.places(point[None], np.array([[share]]))[0, 0])
        return place if self.variable.numeric else self.variable.listed[int(place)]

    def judge(self, points: Floats) -> Judged:
        """Each point at its worst. Only those that pass at the stations are refined."""
        step = max(1, _ROWS_AT_ONCE // self.stations.size)
        parts = [self._screen(points[start : start + step]) for start in range(0, len(points), step)]
        return Judged(*map(np.concatenate, zip(*parts, strict=True)))

    def at(self, points: Floats, shares: Floats) -> Judged:
        judged = self.members.judge(self.columns(points, shares))
        return Judged(judged.fate.reshape(len(points), -1), judged.violation.reshape(len(points), -1))

    def _screen(self, points: Floats) -> Judged:
        fates, violations = self.at(points, self.stations)
        fate, violation = _worst_of(fates, violations)
        rows = np.flatnonzero(fate == Fate.FEASIBLE)
        if rows.size and self.variable.continuous:
            owners, stations = _peaks(violations[rows], _SCREENING_PEAKS)
            owners, chosen = rows[owners], points[rows[owners]]
            peaks = _close_in(
                lambda shares: self.at(chosen, shares).violation,
                self.stations,
                stations,
                _SCREENING_ROUNDS,
                _SCREENING_PARTS,
            )
            at_peaks = self.at(chosen, peaks[:, None])
            order = np.argsort(at_peaks.violation[:, 0], kind="stable")  # the highest is written last
            fate[owners[order]], violation[owners[order]] = at_peaks.fate[order, 0], at_peaks.violation[order, 0]
        return Judged(fate, violation)

    def peaks(self, point: Floats) -> Floats:
        """The shares at which some check or condition peaks."""
        stations = np.linspace(0, 1, _CLOSE_STATIONS)
        limits = self.members.limits(self.columns(point[None], stations))
        if not limits:
            return stations[:1]
        owners, found = _peaks(_finite(np.array(list(limits.values()))), _CLOSE_PEAKS)
        names = [list(limits)[owner] for owner in owners]

        def heights(shares: Floats) -> Floats:
            curves = self.members.limits(self.columns(point[None], shares.ravel()))
            absent = np.full(shares.size, -np.inf)
            return _finite(
                np.array([curves.get(name, absent).reshape(shares.shape)[i] for i, name in enumerate(names)])
            )

        return _close_in(heights, stations, found, _CLOSE_ROUNDS, _CLOSE_PARTS)

    def worst(self, point: Floats) -> float:
        """The share at which one candidate is at its worst; the first of equals."""
        shares = self.stations
        if self.variable.continuous:
            shares = np.unique(np.r_[np.linspace(0, 1, _CLOSE_STATIONS), self.peaks(point)])
        fates, violations = (row[0] for row in self.at(point[None], shares))
        violations = np.where(fates == _worst_of(fates[None], violations[None]).fate[0], violations, -np.inf)
        highest = violations.max()
        near = highest if highest > MOST_THAT_PASSES else highest - 1e-13 * abs(highest)
        return float(shares[np.argmax(violations >= near)])

    def stops_short(self, point: Floats) -> bool:
        """Whether the rules bound the name, as they do a place on a member, and the range leaves some of it out."""
        if not self.variable.continuous:
            return False
        possible = self.at(point[None], np.array([-1e-6, 1 + 1e-6, -1e6, 1e6])).fate[0] != Fate.IMPOSSIBLE
        return bool(possible[:2].any() and not possible[2:].any())


def _worst_of(fates: Any, violations: Floats) -> Judged:
    """As for one member, a check that plainly fails wins over one that is outside scope."""
    fate = np.zeros(len(fates), np.int8)
    for worse in (Fate.EXCLUDED, Fate.OUTSIDE_SCOPE, Fate.FAILING, Fate.IMPOSSIBLE):
        fate[(fates == worse).any(axis=1)] = worse
    figures = np.where(np.isinf(violations), 0, violations).max(axis=1)
    return Judged(fate, np.where((fate == Fate.IMPOSSIBLE) | (fate == Fate.OUTSIDE_SCOPE), np.inf, figures))


def _finite(heights: Floats) -> Floats:
    return np.nan_to_num(heights, nan=OUTRIGHT, posinf=OUTRIGHT, neginf=-OUTRIGHT)


def _peaks(heights: Floats, most: int) -> tuple[Indices, Indices]:
    """The rows and stations of each row's highest local maxima."""
    padded = np.pad(heights, ((0, 0), (1, 1)), constant_values=-np.inf)
    tops = np.where((heights > padded[:, :-2]) & (heights >= padded[:, 2:]), heights, -np.inf)
    highest = np.argsort(-tops, axis=1, kind="stable")[:, :most]
    rows, ranks = np.nonzero(np.take_along_axis(tops, highest, axis=1) > -np.inf)
    return rows, highest[rows, ranks]


def _close_in(heights: Heights, stations: Floats, peaks: Indices, rounds: int, parts: int) -> Floats:
    centres, reach = stations[peaks], float(stations[1])
    for _ in range(rounds):
        shares = np.clip(centres[:, None] + reach * np.linspace(-1, 1, 2 * parts + 1), 0, 1)
        centres = shares[np.arange(len(shares)), heights(shares).argmax(axis=1)]
        reach /= parts
    return centres


def _read(study: Study) -> tuple[Variable, list[str | None]]:
    table = study.tables["for_all"]
    if len(table) != 1:
        raise InputError('[for_all] takes one name, as in z = { from = "0 m", to = "12 m" }', ["for_all"])
    ((name, raw),) = table.items()
    about = study.name(name)
    if name in study.inputs or name in study.tables.get("vary", {}):
        raise InputError(f"{name} stands in [for_all], so it cannot also be given or varied", [name])
    ends = [raw.get(key) if isinstance(raw, Mapping) else None for key in ("from", "to")]
    named = [end if isinstance(end, str) and end in names_of(study.rulebook) else None for end in ends]
    if not any(named):
        variable = read_variable(about, raw)
    else:
        for end in map(study.name, filter(None, named)):
            if not end.same_kind(about) or end.depends_on(name):
                raise InputError(f"{end.name} cannot be an end of the range of {name}", [name])
        if set(raw) != {"from", "to"}:
            raise InputError(f"the range of {name} ends at a name, so it takes from and to, and nothing else", [name])
        variable = Variable(about, *(0.0 if one else about.number(end) for one, end in zip(named, ends, strict=True)))  # type: ignore[arg-type]
    if variable.segments is not None:
        raise InputError(f"{name} has segments, which only a [beam] takes", [name])
    if not variable.continuous and variable.count > MOST_LISTED:
        raise InputError(f"{name} is past the limit of {MOST_LISTED:,} values; leave out its step", [name])
    return variable, named
