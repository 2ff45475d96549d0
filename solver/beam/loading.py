"""The actions on a beam, and the load cases that are sums of them.

At a given compression the response is linear in the loads and in the bow, so each action is analysed once.
"""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

from .model import Beam, Floats, Indices, Load, Stations

# The kinds of action. A variable load that lifts is switched apart from one that presses down, as they could cancel.
PERMANENT, BOW, DOWNWARD, UPWARD = range(4)
_FIRST_SWITCH = 2
_MOST_CASES_IN_FULL = 64


class Switch(NamedTuple):
    """The variable load of one span and direction, which is on or off."""

    kind: int
    span: int


def _kind(load: Load) -> int:
    return PERMANENT if not load.variable else DOWNWARD if load.size > 0 else UPWARD


class Loading:
    """The actions are the permanent load, the bow, then each switch.

    `design` and `service` hold each action's factor in each case. A case's low bits say which switches are on.
    """

    def __init__(self, beam: Beam) -> None:
        self.beam = beam
        self.switches = switches(beam)
        self.kinds = max([BOW, *(switch.kind for switch in self.switches)]) + 1
        self.patterns = 2 ** len(self.switches)
        lifted = any(load.size < 0 for load in beam.loads) and not all(load.variable for load in beam.loads)
        self.gammas = list(dict.fromkeys([beam.gamma_G, beam.gamma_G_inf] if lifted else [beam.gamma_G]))
        bows = [1.0, -1.0] if beam.compression > 0 and np.isfinite(beam.bow) else [0.0]
        bases = np.repeat([(gamma, bow) for gamma in self.gammas for bow in bows], self.patterns, axis=0)
        on = (np.arange(len(bases))[:, None] >> np.arange(len(self.switches))) & 1
        self.design: Floats = np.column_stack([bases, beam.gamma_Q * on])
        self.service: Floats = np.column_stack([np.ones(len(bases)), bases[:, 1], on])
        # Which kind of action each action is in each span: [span, kind, action].
        self.acting = np.zeros((len(beam.spans), self.kinds, self.design.shape[1]))
        self.acting[:, PERMANENT, 0] = self.acting[:, BOW, 1] = 1
        for action, switch in enumerate(self.switches, _FIRST_SWITCH):
            self.acting[switch.span, switch.kind, action] = 1

    def __len__(self) -> int:
        return len(self.design)

    @property
    def few(self) -> bool:
        """Whether every case is checked at every station."""
        return len(self) <= _MOST_CASES_IN_FULL

    def statics(self, stations: Stations) -> tuple[Floats, Floats]:
        """The moment and shear of the loads to the left of each station in its span: [station, kind].

        Those of the bow are for a unit compression.
        """
        moment, shear = np.zeros((2, len(stations), self.kinds))
        for load in self.beam.loads:
            here = np.flatnonzero(stations.span == load.span)
            x = stations.x[here]
            if load.start == load.end:
                force = load.size * ((x > load.start) | ((x == load.start) & stations.after[here]))
                arm = x - load.start
            else:
                covered = np.clip(x, load.start, load.end) - load.start
                force, arm = load.size * covered, x - load.start - covered / 2
            moment[here, _kind(load)] -= force * arm
            shear[here, _kind(load)] -= force
        offset, shear[:, BOW] = self.beam.bow_shape(stations.span, stations.x)
        moment[:, BOW] = offset - self.beam.bow_shape(stations.span, 0 * stations.x)[0]
        return moment, shear

    def cases_to_check(self, moment: Floats, shear: Floats, deflection: Floats) -> Indices:
        """For each station, the cases that can govern there, given each action's effect as [station, action].

        Of many, these are the corners of the region that (M, V) can reach, the extremes of deflection, and the case
        with the least moment, in which compression weighs most.
        """
        if self.few:
            return np.broadcast_to(np.arange(len(self)), (len(moment), len(self)))
        m, v, w = (effect[:, None, _FIRST_SWITCH:] for effect in (moment, shear / _scale(shear), deflection))
        m = m / _scale(moment)
        edges = np.sort(np.arctan2(m, -v) % np.pi, axis=-1)
        between = ((edges + np.concatenate([edges[..., 1:], edges[..., :1] + np.pi], axis=-1)) / 2).swapaxes(1, 2)
        on = np.concatenate([np.cos(between) * m + np.sin(between) * v, w], axis=1) > 0
        patterns = np.concatenate([on, ~on], axis=1) @ (1 << np.arange(len(self.switches)))
        extremes = [patterns + first for first in range(0, len(self), self.patterns)]
        parts = np.array_split(moment, 1 + len(moment) // 256)
        least = np.concatenate([abs(part @ self.design.T).argmin(axis=1) for part in parts])
        return np.column_stack([*extremes, least])

    def describe(self, case: int) -> str:
        gamma, bow, *on = self.design[case]
        parts = []
        for kind, called in ((DOWNWARD, "variable load"), (UPWARD, "upward variable load")):
            spans = [
                str(one.span + 1) for one, factor in zip(self.switches, on, strict=True) if factor and one.kind == kind
            ]
            if spans:
                listed = f"s {', '.join(spans[:-1])} and {spans[-1]}" if spans[1:] else f" {spans[0]}"
                parts.append(f"{called} on span{listed}")
        parts = parts or ["no variable load"]
        if len(self.gammas) > 1:
            parts.append(f"permanent load times {gamma:g}")
        if bow:
            parts.append(f"first span bowed {'down' if bow > 0 else 'up'}")
        return ", ".join(parts)


def switches(beam: Beam) -> list[Switch]:
    return sorted({Switch(_kind(load), load.span) for load in beam.loads if load.variable})


def _scale(effect: Floats) -> float:
    return float(abs(effect).max()) or 1.0
