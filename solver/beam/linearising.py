"""The limits that are nearly reached in a design, and how they change with its sizes."""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

from .girder import Rows
from .mesh import Mesh
from .model import Floats, Indices, Mask, Stations
from .space import Space
from .survey import Block, Survey, is_peak

_NUDGE = 1e-6
_CASES_AT_A_STATION = 3
# The right half of a mirrored beam repeats the left.
_HALF = 0.501
# No smooth limit changes so fast with one size: a nudge has crossed a jump in the rules.
_STEEPEST = 1e3


class Linear(NamedTuple):
    """For relative changes `d` of the sizes, the logarithms of the utilisations are about `levels + slopes @ d`.

    The objective changes by the share `gain @ d`.
    """

    gain: Floats
    levels: Floats
    slopes: Floats


def linearise(space: Space, vector: Floats, survey: Survey, mesh: Mesh, least: float) -> Linear:
    """Of the utilisations above `least`. The levels are the survey's own, and the slopes are found on `mesh`.

    The design and all its nudged copies go through one analysis, and one call of the rules.
    """
    girder = space.girder
    nudge = np.where(vector < space.highest, _NUDGE, -_NUDGE)
    profile = space.profile(np.vstack([vector, vector + np.diag(nudge * space.scale(vector))]))
    cost = space.cost(profile)
    with np.errstate(all="ignore"):
        gain = np.nan_to_num((cost[1:] - cost[0]) / nudge / (abs(cost[0]) or 1), posinf=0, neginf=0)

    picks = [_pick(space, block, mesh if block is survey.blocks[0] else None, least) for block in survey.blocks]
    rows = _rows_of(survey.blocks, [where for where, _ in picks])
    if not len(rows.stations):
        return Linear(gain, np.zeros(0), np.zeros((0, len(vector))))
    forces = girder.forces(rows, girder.respond(profile, mesh).effects(rows.stations))
    nudged = girder.conditions.utilisations(girder.judge(profile, rows.stations.span, forces))
    levels, slopes = [np.zeros(0)], [np.zeros((0, len(vector)))]
    for name in (name for name in survey.names if name in nudged):
        own = np.concatenate([found.get(name, np.zeros(len(where[0]))) for where, found in picks])
        with np.errstate(all="ignore"):
            logs = np.log(nudged[name][:, own > 0, 0])
            slope = (logs[1:] - logs[0]).T / nudge
        levels.append(np.log(own[own > 0]))
        slopes.append(np.where(abs(slope) < _STEEPEST, slope, 0))
    return Linear(gain, np.concatenate(levels), np.concatenate(slopes))


def _pick(
    space: Space, block: Block, mesh: Mesh | None, least: float
) -> tuple[tuple[Indices, Indices], dict[str, Floats]]:
    """Some stations and slots, and each check's utilisation at them, or 0 where it is not wanted.

    With a `mesh`, the block runs all along the beam, and only its peaks and that mesh's nodes are wanted.
    """
    stations, beam = block.rows.stations, space.girder.beam
    needed = (stations.along(beam) <= _HALF * beam.length) | (not space.mirrored)
    wanted = {name: (values > least) & needed[:, None] for name, values in block.checks.items()}
    if mesh is not None:
        order = np.argsort(block.rows.cases, axis=1, kind="stable")
        repeated = np.zeros(order.shape, bool)
        np.put_along_axis(repeated, order, np.diff(np.take_along_axis(block.rows.cases, order, 1), prepend=-1) == 0, 1)
        anchored = mesh.has_node_at(stations)[:, None]
        for name in (name for name in wanted if wanted[name].any()):
            values = np.where(repeated, -np.inf, block.checks[name])
            peak = is_peak(values.max(axis=1, keepdims=True), stations.span) | is_peak(values, stations.span)
            wanted[name] &= (anchored | peak) & _leading(values, block.checks[name])
    station, slot = np.nonzero(np.any(list(wanted.values()), axis=0))
    return (station, slot), {name: np.where(wanted[name], block.checks[name], 0)[station, slot] for name in wanted}


def _leading(distinct: Floats, values: Floats) -> Mask:
    """The few worst cases at each station, or just one where the case makes no difference."""
    rank = np.argsort(np.argsort(-distinct, axis=1, kind="stable"), axis=1)
    level = (values == values[:, :1]).all(axis=1, keepdims=True)
    leading: Mask = (rank < np.where(level, 1, _CASES_AT_A_STATION)) & np.isfinite(distinct)
    return leading


def _rows_of(blocks: list[Block], picked: list[tuple[Indices, Indices]]) -> Rows:
    pairs = [(block.rows, station, slot) for block, (station, slot) in zip(blocks, picked, strict=True)]
    return Rows(
        Stations.joined([rows.stations[station] for rows, station, _ in pairs]),
        np.concatenate([rows.cases[station, slot] for rows, station, slot in pairs])[:, None],
        np.concatenate([np.broadcast_to(rows.at_zero, len(rows.stations))[station] for rows, station, _ in pairs]),
    )
