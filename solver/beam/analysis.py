"""Second-order elastic analysis of Euler-Bernoulli beams, many at once.

In a span, let u be the deflection from the tangent at its left end. Equilibrium in the deflected shape gives

    M(x) = M(0) + V x + m(x) + N u(x),   EI(x) u'' = -M,

where m is the moment of the loads and of the compression on the bow. This is integrated for a unit M(0), a unit V and
each kind of action, to fourth order. That gives each whole span's stiffness, so the equations that join the spans stay
few and well conditioned however fine the mesh is.
"""

from __future__ import annotations

import numpy as np

from .loading import BOW, Loading
from .mesh import Mesh
from .model import Floats, Mask, Stations

_UNITS = 2
_LEAST_STIFFNESS = 1e-11


class Analysis:
    """`stiffness` is EI at the mesh's points, as [beam, span, point]; `compression` has a value for each beam.

    A beam that is not `stable` is at or past its critical load, and its effects are NaN.
    """

    def __init__(self, loading: Loading, mesh: Mesh, stiffness: Floats, compression: Floats) -> None:
        self.loading, self.mesh, self.compression = loading, mesh, compression
        # Far past the critical load the integration overflows. Such beams are marked as unstable.
        with np.errstate(all="ignore"):
            self._integrate(stiffness)
            self.stable: Mask = self._spans_stable(stiffness)
            self._join(stiffness)

    def _moments(self, stations: Stations) -> tuple[Floats, Floats]:
        """The first-order moment and shear of each thing that is integrated: [beam, station, column]."""
        moment, shear = self.loading.statics(stations)
        ones = np.ones(len(stations))
        scale = np.ones((len(self.compression), 1, _UNITS + self.loading.kinds))
        scale[:, 0, _UNITS + BOW] = self.compression
        return scale * np.column_stack([ones, stations.x, moment]), scale * np.column_stack([0 * ones, ones, shear])

    def _integrate(self, stiffness: Floats) -> None:
        """Runge-Kutta-Nyström steps. `_u` and `_slope` are [node, beam, span, column]."""
        points = self.mesh.points
        spans = np.repeat(np.arange(len(points)), points.shape[1])
        moment = self._moments(Stations(spans, points.ravel(), np.ones(points.size, bool)))[0]
        self._end_moment = moment.reshape(*stiffness.shape, -1)[:, :, -1]
        flexibility = -1 / np.moveaxis(stiffness, 2, 0)[..., None]
        forcing = np.moveaxis(moment.reshape(*stiffness.shape, -1), 2, 0) * flexibility
        softening = self.compression[:, None, None] * flexibility
        steps = np.diff(self.mesh.nodes).T[..., None]
        u, slope = self._u, self._slope = np.zeros((2, len(steps) + 1, *forcing.shape[1:]))
        for node, h in enumerate(steps):
            at, turn = 2 * node, h * slope[node]
            first = forcing[at] + softening[at] * u[node]
            middle = forcing[at + 1] + softening[at + 1] * (u[node] + turn / 2 + h * h / 8 * first)
            last = forcing[at + 2] + softening[at + 2] * (u[node] + turn + h * h / 2 * middle)
            u[node + 1] = u[node] + turn + h * h / 6 * (first + 2 * middle)
            slope[node + 1] = slope[node] + h / 6 * (first + 4 * middle + last)

    def _spans_stable(self, stiffness: Floats) -> Mask:
        """Whether no span would buckle even with both ends clamped, which the joints' stiffness does not show."""
        u, slope = self._u[1:], self._slope[1:]
        clamped = u[..., 0] * slope[..., 1] - u[..., 1] * slope[..., 0]
        # A buckle about as short as a step would be missed.
        resolved = self.compression[:, None, None] * np.diff(self.mesh.nodes) ** 2 < 4 * stiffness[..., 1::2]
        stable: Mask = (clamped > 0).all(axis=(0, 2)) & resolved.all(axis=(1, 2))
        return stable

    def _join(self, stiffness: Floats) -> None:
        """Solves for the joints' deflections and rotations, and from them each span's state at its left end."""
        beam, acting = self.loading.beam, self.loading.acting
        count, (spans, _, actions) = len(stiffness), acting.shape
        lengths, force = np.array(beam.spans), self.compression[:, None, None]

        # Each quantity below is a row of factors on the span's (w, rotation) at both ends, and then on the actions.
        unit = np.eye(4 + actions)
        loads = np.concatenate([np.zeros((spans, self.loading.kinds, 4)), acting], axis=-1)
        u_end = unit[2] - unit[0] - lengths[:, None] * unit[1]
        reached = np.stack([self._u[-1], self._slope[-1]], axis=-2)
        wanted = np.stack([u_end, np.broadcast_to(unit[3] - unit[1], u_end.shape)], axis=-2)
        flexibility = np.where(self.stable[:, None, None, None], reached[..., :_UNITS], np.eye(2))
        start = np.linalg.solve(flexibility, wanted - reached[..., _UNITS:] @ loads)
        columns = np.concatenate([start, np.broadcast_to(loads, (count, *loads.shape))], axis=-2)
        end_moment = (self._end_moment[..., None, :] @ columns)[..., 0, :] + force * u_end
        vertical = start[..., 1, :] - force * unit[1]
        load_shear = self.loading.statics(Stations(np.arange(spans), lengths, np.ones(spans, bool)))[1]
        load_shear[:, BOW] = 0
        end_vertical = vertical + (load_shear[:, None, :] @ loads)[:, 0]
        ends = np.stack([-vertical, start[..., 0, :], end_vertical, -end_moment], axis=-2)

        matrix, held = np.zeros((count, 2 * spans + 2, 2 * spans + 2)), np.zeros((count, 2 * spans + 2, actions))
        for span in range(spans):
            own = slice(2 * span, 2 * span + 4)
            matrix[:, own, own] += ends[:, span, :, :4]
            held[:, own] += ends[:, span, :, 4:]
        free = []
        for joint, support in enumerate(beam.supports):
            free += [2 * joint] * (support.kind == "free") + [2 * joint + 1] * (support.kind != "fixed")
            if support.kind == "column":
                own_stiffness = stiffness[:, joint, 0] if joint < spans else stiffness[:, -1, -1]
                matrix[:, 2 * joint + 1, 2 * joint + 1] += 4 * own_stiffness / support.height
        moves = np.zeros_like(held)
        if free:
            typical = np.where(np.array(free) % 2, 1, lengths.mean()) * np.sqrt(lengths.mean() / stiffness[:, :1, 0])
            moves[:, free] = self._solve(matrix[:, free][:, :, free], -held[:, free], typical)
        moves[~self.stable] = np.nan

        own_moves = np.stack([moves[:, 2 * span : 2 * span + 4] for span in range(spans)], axis=1)
        self._columns = columns[..., :4] @ own_moves + columns[..., 4:]
        self._tangent = own_moves[:, :, :2]

    def _solve(self, matrix: Floats, forces: Floats, typical: Floats) -> Floats:
        """Also marks as unstable the beams whose stiffness is not positive definite. `typical` evens out the units."""
        scaled = matrix * typical[:, :, None] * typical[:, None, :]
        self.stable &= np.isfinite(scaled).all(axis=(1, 2))
        scaled[~self.stable] = np.eye(scaled.shape[1])
        self.stable &= np.linalg.eigvalsh(scaled + scaled.swapaxes(1, 2))[:, 0] > _LEAST_STIFFNESS
        scaled[~self.stable] = np.eye(scaled.shape[1])
        solved: Floats = typical[..., None] * np.linalg.solve(scaled, typical[..., None] * forces)
        return solved

    def effects(self, stations: Stations) -> tuple[Floats, Floats, Floats]:
        """Each action's moment, shear dM/dx and deflection from the bowed shape: [beam, station, action]."""
        span, step = stations.span, self.mesh.step_of(stations)
        left = self.mesh.nodes[span, step]
        h = (self.mesh.nodes[span, step + 1] - left)[:, None]
        t = (stations.x - left)[:, None] / h
        with np.errstate(all="ignore"):
            u_0, u_1, slope_0, slope_1 = (
                values[node, :, span].swapaxes(0, 1) for values in (self._u, self._slope) for node in (step, step + 1)
            )
            # The cubic through both ends of the step.
            chord = (u_1 - u_0) / h
            square, cube = 3 * chord - 2 * slope_0 - slope_1, slope_0 + slope_1 - 2 * chord
            u = u_0 + h * t * (slope_0 + t * (square + t * cube))
            slope = slope_0 + t * (2 * square + 3 * t * cube)
            moment, shear = self._moments(stations)
            force = self.compression[:, None, None]
            by_column = np.stack([moment + force * u, shear + force * slope, u])
            effects = np.empty((*by_column.shape[:-1], self._columns.shape[-1]))
            for one in range(len(self.mesh.nodes)):
                here = np.flatnonzero(span == one)
                effects[:, :, here] = by_column[:, :, here] @ self._columns[:, one]
                tangent = self._tangent[:, one, None]
                effects[2][:, here] += tangent[:, :, 0] + stations.x[here, None] * tangent[:, :, 1]
        return effects[0], effects[1], effects[2]


def critical_load(loading: Loading, mesh: Mesh, stiffness: Floats) -> float:
    """The least compression at which one beam buckles in its plane, to six digits."""
    # No beam outlasts its longest span, clamped at both ends and as stiff as its stiffest point.
    high = 1.01 * 4 * np.pi**2 * stiffness.max() / max(loading.beam.spans) ** 2
    low, trials = high * 1e-12, 17
    while high > low * (1 + 1e-7):
        forces = np.geomspace(low, high, trials)
        stable = Analysis(loading, mesh, np.broadcast_to(stiffness, (trials, *stiffness.shape)), forces).stable
        first = int(np.clip(np.argmin(stable), 1, trials - 1))
        low, high = forces[first - 1], forces[first]
    return float(low)
