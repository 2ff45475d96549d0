"""The steps that each span is integrated in, whose ends are also the stations that are checked."""

from __future__ import annotations

import math
from itertools import pairwise

import numpy as np

from .model import Beam, Floats, Indices, Mask, Stations

_SAME_PLACE = 1e-9


class Mesh:
    """At least `per_span` steps in a span and `per_piece` between `kinks`, the places where a size changes its slope.

    Every kink and every end of a load is a node. `nodes` has a row for each span, padded by repeating its end.
    """

    def __init__(self, beam: Beam, kinks: Floats, per_span: int, per_piece: int) -> None:
        self.beam = beam
        self._spans = [_span_nodes(beam, span, kinks, per_span, per_piece) for span in range(len(beam.spans))]
        most = max(map(len, self._spans))
        self.nodes = np.array([np.pad(nodes, (0, most - len(nodes)), mode="edge") for nodes in self._spans])
        # The nodes and the middles of the steps, in turn.
        self.points = np.repeat(self.nodes, 2, axis=1)[:, :-1]
        self.points[:, 1::2] = (self.nodes[:, :-1] + self.nodes[:, 1:]) / 2
        self.along = beam.joints[:-1, None] + self.points
        self.stations = Stations.joined([self._span_stations(span) for span in range(len(beam.spans))])

    def _span_stations(self, span: int) -> Stations:
        nodes = self._spans[span]
        forces = {load.start for load in self.beam.loads if load.span == span and load.start == load.end}
        twice = [x for x in forces if 0 < x < nodes[-1]]
        x = np.concatenate([twice, nodes])
        after = np.concatenate([np.zeros(len(twice), bool), nodes < nodes[-1]])
        order = np.lexsort((after, x))
        return Stations(np.full(len(x), span), x[order], after[order])

    def step_of(self, stations: Stations) -> Indices:
        step = np.zeros(len(stations), np.intp)
        for span, nodes in enumerate(self._spans):
            here = stations.span == span
            step[here] = np.clip(np.searchsorted(nodes, stations.x[here]) - 1, 0, len(nodes) - 2)
        return step

    def has_node_at(self, stations: Stations) -> Mask:
        step = self.step_of(stations)
        ends = self.nodes[stations.span, step], self.nodes[stations.span, step + 1]
        distance: Floats = np.minimum(abs(stations.x - ends[0]), abs(stations.x - ends[1]))
        return distance < _SAME_PLACE * self.beam.length

    def mean(self, values: Floats) -> Floats:
        """The mean along the beam of values at `points`, by Simpson's rule."""
        steps = values[..., :-1:2] + 4 * values[..., 1::2] + values[..., 2::2]
        mean: Floats = (steps * np.diff(self.nodes)).sum(axis=(-2, -1)) / (6 * self.beam.length)
        return mean


def _span_nodes(beam: Beam, span: int, kinks: Floats, per_span: int, per_piece: int) -> Floats:
    length = beam.spans[span]
    near = _SAME_PLACE * length
    local = kinks - beam.joints[span]
    corners = [0.0, *local[(local > near) & (local < length - near)], length]
    pieces = [
        np.linspace(left, right, 1 + max(per_piece, math.ceil(per_span * (right - left) / length - 1e-6)))
        for left, right in pairwise(corners)
    ]
    # Rules change at the quarter points more often than anywhere else.
    regular = np.sort(np.concatenate([*pieces, np.linspace(0, length, 5)]))
    regular = regular[np.diff(regular, prepend=-length) > near]
    exact = np.unique([0, length, *(x for load in beam.loads if load.span == span for x in (load.start, load.end))])
    return np.union1d(exact, regular[abs(regular[:, None] - exact).min(axis=1) > near])
