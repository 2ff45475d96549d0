"""Every check of one beam, all along it and in every load case."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property
from typing import Any, NamedTuple

import numpy as np

from eurorules import Results
from eurorules.studies import MOST_THAT_PASSES

from .girder import Forces, Girder, Response, Rows
from .mesh import Mesh
from .model import Floats, Indices, Mask, Stations
from .profile import Profile

# The steps in a span, and the fewest in a linear piece, of the mesh that gives a verdict.
FINE = 240, 16
_PASS, _FAIL, _BAD_INPUT, _OUTSIDE_SCOPE = range(4)
_PEAKS_REFINED, _NEAR_PEAK = 40, 0.95
_ZOOMS, _ZOOM_POINTS = 4, 9


@dataclass(frozen=True)
class Block:
    """Some rows, and what the rules make of them. The arrays are [station, slot]."""

    rows: Rows
    forces: Forces
    results: Results
    checks: dict[str, Floats]

    @property
    def status(self) -> Any:
        return self.results.status[0]


class Point(NamedTuple):
    """One station in one case."""

    block: Block
    station: int
    slot: int

    @property
    def span(self) -> int:
        return int(self.block.rows.stations.span[self.station])

    @property
    def case(self) -> int:
        return int(self.block.rows.cases[self.station, self.slot])

    @property
    def forces(self) -> Forces:
        x, *effects = self.block.forces
        return Forces(x[:, [self.station]], *(one[:, [self.station]][..., [self.slot]] for one in effects))


class Survey:
    """The rows are the mesh's stations, the places where a moment is zero and, if `refined`, the peaks between them.

    There are no `blocks` if the beam is past its critical load, or the rules give it no stiffness.
    """

    def __init__(self, girder: Girder, profile: Profile, mesh: Mesh, refined: bool = False) -> None:
        self.girder, self.profile, self.mesh = girder, profile, mesh
        self.response: Response = girder.respond(profile, mesh)
        self.blocks: list[Block] = []
        if not self.response.stable[0]:
            return
        effects = self.response.effects(mesh.stations)
        cases = girder.loading.cases_to_check(*(effect[0] for effect in effects))
        self.blocks.append(self._judged(Rows(mesh.stations, cases), effects))
        if girder.beam.compression and (zeros := self._zeros(effects[0][0])):
            self.blocks.append(self._judged(zeros))
        if refined:
            self.blocks += self._between_stations()

    @classmethod
    def final(cls, girder: Girder, profile: Profile) -> Survey:
        return cls(girder, profile, girder.mesh(profile, *FINE), refined=True)

    def _judged(self, rows: Rows, effects: tuple[Floats, Floats, Floats] | None = None) -> Block:
        forces = self.girder.forces(rows, effects or self.response.effects(rows.stations))
        results = self.girder.judge(self.profile, rows.stations.span, forces)
        checks = self.girder.conditions.utilisations(results)
        return Block(rows, forces, results, {name: values[0] for name, values in checks.items()})

    def _zeros(self, moment: Floats) -> Rows | None:
        """Where each case's moment is zero: compression alone acts there, and that peak is too sharp for any mesh.

        Of the zeros in one step, the first and the last stand for those between.
        """
        stations, design = self.mesh.stations, self.girder.loading.design
        steps, cases, shares = [], [], []
        for span in range(len(self.mesh.nodes)):
            here = np.flatnonzero(stations.span == span)
            moments = moment[here] @ design.T
            sign = np.sign(moments) * (abs(moments) > 1e-9 * abs(moments).max())
            step, case = np.nonzero(sign[:-1] * sign[1:] < 0)
            share = moments[step, case] / (moments[step, case] - moments[step + 1, case])
            order = np.lexsort((share, step))
            ends = np.diff(step[order], prepend=-1, append=-1) != 0
            kept = order[ends[:-1] | ends[1:]]
            steps.append(here[step[kept]])
            cases.append(case[kept])
            shares.append(share[kept])
        step, case, share = np.concatenate(steps), np.concatenate(cases), np.concatenate(shares)
        if not step.size:
            return None
        x = stations.x[step] + share * (stations.x[step + 1] - stations.x[step])
        return Rows(Stations(stations.span[step], x, np.ones(len(x), bool)), case[:, None], np.ones(len(x), bool))

    def _between_stations(self) -> list[Block]:
        """Closes in on the highest peaks of each check."""
        grid, stations = self.blocks[0], self.mesh.stations
        peaks = []
        for name, values in grid.checks.items():
            envelope = np.nan_to_num(values, nan=-np.inf, posinf=np.inf, neginf=-np.inf)
            highest = envelope.max(axis=1)
            if np.isfinite(highest.max()):
                found = np.flatnonzero(is_peak(highest, stations.span) & (highest >= _NEAR_PEAK * highest.max()))
                found = found[np.argsort(-highest[found], kind="stable")[:_PEAKS_REFINED]]
                peaks += [(name, station, grid.rows.cases[station, envelope[station].argmax()]) for station in found]
        if not peaks:
            return []
        names, station, case = (np.array(column) for column in zip(*peaks, strict=True))
        span, x = stations.span[station], stations.x[station]
        reach, length = np.diff(self.mesh.nodes).max(axis=1)[span], np.array(self.girder.beam.spans)[span]
        each = np.repeat(np.arange(len(x)), _ZOOM_POINTS)
        for _ in range(_ZOOMS):
            tried = np.clip(x[:, None] + reach[:, None] * np.linspace(-1, 1, _ZOOM_POINTS), 0, length[:, None])
            block = self._judged(_rows_at(span[each], tried.ravel(), case[each], length[each]))
            heights = np.full(tried.shape, -np.inf)
            for name, values in block.checks.items():
                heights[names == name] = values.reshape(tried.shape)[names == name]
            # A NaN counts as the highest, so that a stretch which is outside scope is not stepped over.
            x, reach = tried[np.arange(len(x)), heights.argmax(axis=1)], reach * 2 / (_ZOOM_POINTS - 1)
        return [self._judged(_rows_at(span, x, case, length))]

    @cached_property
    def utilisation(self) -> float:
        """The largest of any check or condition; infinity if the beam is unstable or anywhere has none."""
        if not self.blocks or any((block.status > _FAIL).any() for block in self.blocks):
            return np.inf
        largest = np.max([values.max() for block in self.blocks for values in block.checks.values()])
        return float(largest) if np.isfinite(largest) else np.inf

    @property
    def feasible(self) -> bool:
        if not self.utilisation <= MOST_THAT_PASSES:
            return False
        return not any(name in self.girder.conditions.texts and self.worst_of(name)[0] > 1 for name in self.names)

    @property
    def names(self) -> list[str]:
        return list(dict.fromkeys(name for block in self.blocks for name in block.checks))

    def worst_of(self, name: str) -> tuple[float, Point]:
        """A check's highest utilisation and its point. A failure comes first, and then a point with no utilisation."""
        blocks = [block for block in self.blocks if name in block.checks]
        ranks = [np.nan_to_num(block.checks[name], nan=MOST_THAT_PASSES, neginf=-1e300) for block in blocks]
        point = _first_highest(blocks, ranks)
        return float(point.block.checks[name][point.station, point.slot]), point

    def governing(self) -> Point:
        """The point whose verdict is the beam's."""
        for status in (_BAD_INPUT, _FAIL, _OUTSIDE_SCOPE, _PASS):
            if any((block.status == status).any() for block in self.blocks):
                break
        ranks = [
            np.where(block.status == status, np.nan_to_num(block.results.utilisation[0], nan=0.0), -np.inf)
            for block in self.blocks
        ]
        return _first_highest(self.blocks, ranks)

    def along(self, name: str) -> tuple[Floats, Floats]:
        """The places of all rows in order, and a check's highest utilisation at each station."""
        x, values = map(np.concatenate, zip(*self._envelopes(name), strict=True))
        order = np.argsort(x, kind="stable")
        return x[order], values[order]

    def _envelopes(self, name: str) -> Iterator[tuple[Floats, Floats]]:
        grid, joints = self.blocks[0], self.girder.beam.joints
        x = joints[grid.rows.stations.span] + grid.forces.x[0]
        envelope = np.fmax.reduce(grid.checks[name], axis=1) if name in grid.checks else np.full(len(x), -np.inf)
        yield x, envelope
        # The other rows hold one case each, so they count only where they stand above the stations' envelope.
        for block in (block for block in self.blocks[1:] if name in block.checks):
            own_x, values = joints[block.rows.stations.span] + block.forces.x[0], block.checks[name][:, 0]
            above = values > np.interp(own_x, x, np.nan_to_num(envelope, neginf=0, posinf=0))
            yield own_x[above], values[above]


def is_peak(values: Floats, span: Indices) -> Mask:
    """The highest points along the first axis, within each span. A level stretch counts at its start."""
    apart = (span[1:] != span[:-1]).reshape(-1, *[1] * (values.ndim - 1))
    rises = values[1:] > values[:-1] * (1 + 1e-12)
    edge = np.ones_like(rises[:1])
    peak: Mask = np.concatenate([edge, rises | apart]) & np.concatenate([~rises | apart, edge])
    return peak


def _rows_at(span: Indices, x: Floats, case: Indices, length: Floats) -> Rows:
    return Rows(Stations(span, x, x < length), case[:, None])


def _first_highest(blocks: list[Block], ranks: list[Floats]) -> Point:
    """Of points that differ by rounding alone, as mirror images do, the first."""
    highest = max(rank.max() for rank in ranks)
    least = highest - 1e-13 * abs(highest)
    block, rank = next((block, rank) for block, rank in zip(blocks, ranks, strict=True) if rank.max() >= least)
    station, slot = np.argwhere(rank >= least)[0]
    return Point(block, int(station), int(slot))
