"""The designs that a study leaves open, as vectors of sizes."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from typing import Any

import numpy as np

from eurorules import InputError
from eurorules.studies import names_of

from ..study import Goal
from ..variables import Variable
from .girder import SUPPLIED, Girder
from .model import Floats, Indices, Mask
from .profile import Profile

VOLUME = "volume"
MOST_SEGMENTS = 24
MOST_SIZES = 200
_DIGITS = 4


class Space:
    """A vector holds each numeric variable's size at each of its nodes, or its one size. `choices` are fixed.

    A beam that is its own mirror image gets sizes that are too, so the vector holds only those of its left half.
    """

    def __init__(self, girder: Girder, variables: Sequence[Variable], choices: Mapping[str, Any], goal: Goal) -> None:
        self.girder, self.variables, self.choices, self.goal = girder, tuple(variables), choices, goal
        joints = girder.beam.joints
        nodes = [_nodes(joints, variable.segments or 0) for variable in variables]
        x = np.sort(np.concatenate([joints, girder.fixed.x, *nodes]))
        self.x = x[np.diff(x, prepend=-np.inf) > 1e-9 * joints[-1]]
        self.mirrored = girder.beam.symmetric and not girder.fixed.sizes
        self._spread = [_spread(own, self.x, self.mirrored) for own in nodes]
        self.owner: Indices = np.repeat(np.arange(len(variables)), [len(spread) for spread in self._spread])
        self.lowest = np.array([variable.lowest for variable in variables])[self.owner]
        highest = [variable.highest if variable.continuous else variable.options()[-1] for variable in variables]
        self.highest = np.array(highest)[self.owner]
        self._fixed = girder.fixed.at(self.x)
        self.objective_mesh = girder.mesh(Profile(self.x), 1, 2)

    def __len__(self) -> int:
        return len(self.owner)

    @property
    def uniform(self) -> bool:
        return len(self) == len(self.variables)

    def profile(self, vectors: Floats) -> Profile:
        vectors = np.atleast_2d(vectors)
        sizes = {name: np.repeat(values, len(vectors), axis=0) for name, values in self._fixed.items()}
        for index, variable in enumerate(self.variables):
            sizes[variable.name] = vectors[:, self.owner == index] @ self._spread[index]
        return Profile(self.x, sizes, self.choices)

    def objective(self, profile: Profile) -> Floats:
        """Each beam's volume, or the mean of another name along it."""
        volume = self.goal.name == VOLUME
        values = self.girder.section_values(profile, self.objective_mesh, ["A" if volume else self.goal.name])[0]
        return self.objective_mesh.mean(values) * (self.girder.beam.length if volume else 1)

    def cost(self, profile: Profile) -> Floats:
        """The objective, such that less is better; infinity where it has no value."""
        return np.nan_to_num(self.objective(profile) * (-1 if self.goal.maximise else 1), nan=np.inf)

    def reaching(self, along: Floats) -> Mask:
        """The sizes that shape the beam at any of these places."""
        return np.array([np.interp(along, self.x, row).any() for spread in self._spread for row in spread])

    def shaped_like(self, along: Floats, shares: Floats) -> Floats:
        """Sizes at about these shares of their ranges, which are given at places along the beam."""
        at_places = np.interp(self.x, along, shares)
        own = np.array([row @ at_places / row.sum() for spread in self._spread for row in spread])
        vector: Floats = self.lowest + own * (self.highest - self.lowest)
        return vector

    def scale(self, vector: Floats) -> Floats:
        """What a change in each size is measured against."""
        scale: Floats = np.maximum(abs(vector), 0.02 * (self.highest - self.lowest))
        return np.where(scale > 0, scale, 1.0)

    def rounded(self, vector: Floats) -> Floats:
        """Continuous sizes to the five digits that are shown, so that what is verified is what the user reads."""
        result = vector.copy()
        for index, variable in enumerate(self.variables):
            own = self.owner == index
            if variable.continuous and (largest := abs(vector[own]).max()):
                result[own] = vector[own].round(_DIGITS - int(np.floor(np.log10(largest))))
        return np.clip(result, self.lowest, self.highest)


def refuse_bad_study(girder: Girder, variables: Sequence[Variable], goal: Goal) -> None:
    if goal.method:
        raise InputError(f'a [beam] has a search of its own, and takes no method = "{goal.method}"', ["method"])
    if goal.name != VOLUME or "A" not in names_of(girder.study.rulebook):
        name = "A" if goal.name == VOLUME else goal.name
        if name not in girder.known or name in SUPPLIED or girder.study.name(name).sort != "number":
            raise InputError(f'the goal of a [beam] is "volume" or a number of its section, not {name}', ["goal"])
    if goal.group_by and not any(one.name == goal.group_by and one.listed and not one.segments for one in variables):
        raise InputError("for a [beam], group_by must name a list in [vary]", ["group_by"])
    for variable in (one for one in variables if (one.segments or 0) > MOST_SEGMENTS):
        message = f"{variable.name} has {variable.segments} segments, past the limit of {MOST_SEGMENTS} in a span"
        raise InputError(message, [variable.name])
    count = sum((one.segments or 0) * len(girder.beam.spans) + 1 for one in variables)
    if count > MOST_SIZES:
        raise InputError(
            f"the beam has {count} free sizes, past the limit of {MOST_SIZES}; use fewer segments", ["vary"]
        )


def _nodes(joints: Floats, segments: int) -> Floats:
    if not segments:
        return joints[:1]
    return np.append(np.linspace(joints[:-1], joints[1:], segments + 1)[:-1].T.ravel(), joints[-1])


def _spread(nodes: Floats, x: Floats, mirrored: bool) -> Floats:
    """What each free size adds to the size at each place."""
    own = np.arange(len(nodes))
    free = np.minimum(own, own[::-1]) if mirrored else own
    spread = np.array([np.interp(x, nodes, 1.0 * (free == one)) for one in range(free.max() + 1)])
    return np.where(abs(spread - spread.round()) < 1e-9, spread.round(), spread)
