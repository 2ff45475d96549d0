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
        # Each beam's factor on each column of `_statics`.
        self._sizes = np.ones((len(compression), _UNITS + loading.kinds))
        self._sizes[:, _UNITS + BOW] = compression
        # Far past the critical load the integration overflows. Such beams are marked as unstable.
        with np.errstate(all="ignore"):
            self._integrate(stiffness)
            self.stable: Mask = self._spans_stable(stiffness)
            self._join(stiffness)

    def _statics(self, stations: Stations) -> Floats:
        """The first-order moment and shear of each thing that is integrated: [effect, station, column]."""
        moment, shear = self.loading.statics(stations)
        ones = np.ones(len(stations))
        return np.array([np.column_stack([ones, stations.x, moment]), np.column_stack([0 * ones, ones, shear])])

    def _integrate(self, stiffness: Floats) -> None:
        """Runge-Kutta-Nyström steps. `_u` and `_slope` are [node, span, beam, column]."""
        points = self.mesh.points.T
        spans = np.tile(np.arange(points.shape[1]), len(points))
        statics = self._statics(Stations(spans, points.ravel(), np.ones(points.size, bool)))[0]
        moment = statics.reshape(*points.shape, 1, -1) * self._sizes
        self._end_moment = moment[-1].swapaxes(0, 1)
        # Spread to one shape, as numpy is slow to broadcast over short rows.
        flexibility = np.repeat(-1 / stiffness.T[..., None], moment.shape[-1], axis=-1)
        forcing, softening = moment * flexibility, self.compression[:, None] * flexibility
        steps = np.diff(self.mesh.nodes).T[..., None, None] * np.ones(moment.shape[1:])
        squares = steps * steps
        u, slope = self._u, self._slope = np.zeros((2, len(steps) + 1, *moment.shape[1:]))
        for node, (h, square) in enumerate(zip(steps, squares, strict=True)):
            at, onward = 2 * node, u[node] + h * slope[node]
            first = forcing[at] + softening[at] * u[node]
            middle = forcing[at + 1] + softening[at + 1] * ((u[node] + onward) / 2 + square / 8 * first)
            last = forcing[at + 2] + softening[at + 2] * (onward + square / 2 * middle)
            u[node + 1] = onward + square / 6 * (first + 2 * middle)
            slope[node + 1] = slope[node] + h / 6 * (first + 4 * middle + last)

    def _spans_stable(self, stiffness: Floats) -> Mask:
        """Whether no span would buckle even with both ends clamped, which the joints' stiffness does not show."""
        u, slope = self._u[1:], self._slope[1:]
        clamped = u[..., 0] * slope[..., 1] - u[..., 1] * slope[..., 0]
        # A buckle about as short as a step would be missed.
        resolved = self.compression[:, None, None] * np.diff(self.mesh.nodes) ** 2 < 4 * stiffness[..., 1::2]
        stable: Mask = (clamped > 0).all(axis=(0, 1)) & resolved.all(axis=(1, 2))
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
        reached = np.stack([self._u[-1], self._slope[-1]], axis=-2).swapaxes(0, 1)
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
        step, statics = self.mesh.step_of(stations), self._statics(stations)
        beams, spans, columns, actions = self._columns.shape
        effects = np.empty((3, beams, len(stations), actions))
        force = self.compression[:, None, None]
        for span in range(spans):
            here = np.flatnonzero(stations.span == span)
            node, x, weights = step[here], stations.x[here], self._columns[:, span]
            ends = np.stack([one[node + end, span] for end in (0, 1) for one in (self._u, self._slope)], axis=1)
            with np.errstate(all="ignore"):
                inner = _cubic(x, *self.mesh.nodes[span, [node, node + 1]]) @ ends.reshape(-1, 4, beams * columns)
                u, slope = inner.reshape(-1, 2, beams, columns).transpose(1, 2, 0, 3) @ weights
                moment, shear = statics[:, None, here] @ (self._sizes[..., None] * weights)
                tangent = np.column_stack([np.ones(len(x)), x]) @ self._tangent[:, span]
                effects[:, :, here] = moment + force * u, shear + force * slope, tangent + u
        return effects[0], effects[1], effects[2]


def _cubic(x: Floats, left: Floats, right: Floats) -> Floats:
    """The weights that give a value and a slope at x from those at both ends of its step: [station, 2, 4]."""
    h = right - left
    t = (x - left) / h
    s = 1 - t
    value = [s * s * (1 + 2 * t), h * t * s * s, t * t * (1 + 2 * s), -h * t * t * s]
    slope = [-6 * t * s / h, s * (1 - 3 * t), 6 * t * s / h, t * (1 - 3 * s)]
    return np.array([value, slope]).transpose(2, 0, 1)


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
